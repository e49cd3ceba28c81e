package oracle

import (
	"math/big"
	"slices"
	"testing"

	"github.com/summa/summa/internal/grid"
)

func processOracle(t *testing.T, spec ProcessSpec, first, last int64, mod uint64) *Oracle {
	t.Helper()
	o, err := Process(t.Context(), spec, grid.Range{Name: "m", First: first, Last: last}, mod)
	if err != nil {
		t.Fatal(err)
	}
	return o
}

func TestProcessTheorems(t *testing.T) {
	for _, c := range []struct {
		spec ProcessSpec
		want []uint64
	}{
		{ProcessSpec{Blocks: "3"}, []uint64{1, 8, 27}},
		{ProcessSpec{Blocks: "m"}, []uint64{1, 2, 6}},
		{ProcessSpec{Blocks: "m*(m+1)/2"}, []uint64{1, 2, 12}},
		{ProcessSpec{Blocks: "3", Start: "1"}, []uint64{1, 4, 9}},
		{ProcessSpec{Blocks: "m", Struck: true}, []uint64{1, 2, 3, 6, 11, 6}},
		{ProcessSpec{Blocks: "2", Struck: true}, []uint64{1, 2, 4, 4, 9, 6}},
		{ProcessSpec{Blocks: "2", Inverse: true}, []uint64{1, 2, 3}},
	} {
		if _, got := allRows(t, processOracle(t, c.spec, 1, 3, 0)); !slices.Equal(got, c.want) {
			t.Errorf("%+v: got %v, want %v", c.spec, got, c.want)
		}
	}
}

func TestProcessJumps(t *testing.T) {
	for _, mod := range testModuli {
		o := processOracle(t, ProcessSpec{Blocks: "5"}, 1e18, 1e18+1, mod)
		points, got := allRows(t, o)
		for i, p := range points {
			if want := bigMod(bigProduct(big.NewInt(p[0]), 0, 5), o.Modulus); got[i] != want {
				t.Errorf("%d^5 mod %d: got %d, want %d", p[0], mod, got[i], want)
			}
		}
		// abs hides that the stream is a polynomial, so that every block is struck.
		_, jumped := allRows(t, processOracle(t, ProcessSpec{Blocks: "4", Start: "t^3+1", Struck: true}, 5000, 5001, max(mod, 3)))
		_, struck := allRows(t, processOracle(t, ProcessSpec{Blocks: "4", Start: "abs(t^3+1)", Struck: true}, 5000, 5001, max(mod, 3)))
		if !slices.Equal(jumped, struck) {
			t.Errorf("mod %d: a jump gives %v, and striking %v", mod, jumped, struck)
		}
	}
}
