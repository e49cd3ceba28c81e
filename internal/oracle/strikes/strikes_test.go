package strikes

import (
	"context"
	"errors"
	"math/big"
	"slices"
	"testing"

	"github.com/summa/summa/internal/engine"
	"github.com/summa/summa/internal/grid"
	"github.com/summa/summa/internal/oracle/residue"
	"github.com/summa/summa/internal/refusal"
)

// residues returns every row of some blocks, which it asks for in reverse order too.
func residues(t *testing.T, spec Spec, first, last int64, m *residue.Modulus) []uint64 {
	t.Helper()
	p, err := Parse(spec)
	if err == nil && spec.Input != nil {
		err = p.ReadInput(t.Context(), spec.Input, last)
	}
	if err != nil {
		t.Fatal(err)
	}
	g, err := p.Grid(t.Context(), grid.Range{Name: "m", First: first, Last: last})
	if err != nil {
		t.Fatal(err)
	}
	points := slices.Collect(g.Points(0, g.Rows()))
	out, again := make([]uint64, len(points)), make([]uint64, len(points))
	cursor := p.Cursor(m)
	err = cursor(t.Context(), out, points)
	slices.Reverse(points)
	err = errors.Join(err, cursor(t.Context(), again, points))
	slices.Reverse(again)
	if err != nil || !slices.Equal(out, again) {
		t.Fatalf("%+v: forward %v, backward %v, %v", spec, out, again, err)
	}
	return out
}

func negatives(_ context.Context, entries int64) (engine.Stream, error) {
	return func(yield func(*big.Int, error) bool) {
		for t := range entries {
			if !yield(big.NewInt(-t-1), nil) {
				return
			}
		}
	}, nil
}

func TestTheorems(t *testing.T) {
	for _, c := range []struct {
		spec Spec
		want []uint64 // modulo 1000
	}{
		{Spec{Blocks: "3"}, []uint64{1, 8, 27}},
		{Spec{Blocks: "m"}, []uint64{1, 2, 6}},
		{Spec{Blocks: "m*(m+1)/2"}, []uint64{1, 2, 12}},
		{Spec{Blocks: "3", Start: "1"}, []uint64{1, 4, 9}},
		{Spec{Blocks: "1", Start: "(-2)^t"}, []uint64{998, 4, 992}},
		{Spec{Blocks: "3", Start: "-t"}, []uint64{999, 992, 973}},
		{Spec{Blocks: "3", Input: negatives}, []uint64{999, 992, 973}},
		{Spec{Blocks: "2", Start: "t + 0/(t-7)"}, []uint64{1, 4, 9}},
		{Spec{Blocks: "m", Struck: true}, []uint64{1, 2, 3, 6, 11, 6}},
		{Spec{Blocks: "2", Struck: true}, []uint64{1, 2, 4, 4, 9, 6}},
	} {
		if got := residues(t, c.spec, 1, 3, residue.New(1000)); !slices.Equal(got, c.want) {
			t.Errorf("%+v: got %v, want %v", c.spec, got, c.want)
		}
	}
}

func TestJumps(t *testing.T) {
	for _, m := range []*residue.Modulus{residue.Random(), residue.New(360), residue.New(1 << 40)} {
		for i, got := range residues(t, Spec{Blocks: "5"}, 1e18, 1e18+20, m) {
			if want := m.Pow(1e18+uint64(i), 5); got != want {
				t.Errorf("block 1e18+%d mod %d: got %d, want %d", i, m.Value(), got, want)
			}
		}
		for _, start := range []string{"t^3+1", "t*(t+1)/2", "9-t*t"} {
			for _, isStruck := range []bool{false, true} {
				// max hides that the stream is a polynomial, so that every block is struck.
				jumped := residues(t, Spec{Blocks: "4", Start: start, Struck: isStruck}, 5, 40, m)
				struck := residues(t, Spec{Blocks: "4", Start: "max(-1e9, " + start + ")", Struck: isStruck}, 5, 40, m)
				if !slices.Equal(jumped, struck) {
					t.Errorf("%s mod %d: a jump gives %v, and striking %v", start, m.Value(), jumped, struck)
				}
			}
		}
	}
}

func TestFarBlocksAreRefusedOnlyWhenAskedFor(t *testing.T) {
	for _, spec := range []Spec{{Blocks: "m"}, {Blocks: "3", Start: "t%2"}} {
		p, err := Parse(spec)
		if err != nil {
			t.Fatal(err)
		}
		cursor, out := p.Cursor(residue.Random()), make([]uint64, 1)
		if err := cursor(t.Context(), out, []grid.Point{{1e15}}); !errors.Is(err, refusal.Err) {
			t.Errorf("%+v at m=1e15: %v", spec, err)
		}
		if err := cursor(t.Context(), out, []grid.Point{{1}}); err != nil || out[0] != 1 {
			t.Errorf("%+v at m=1: got %d, %v", spec, out[0], err)
		}
	}
}
