package lanes

import (
	"math/big"
	"testing"

	"github.com/summa/summa/internal/batch"
	"github.com/summa/summa/internal/formula/problem"
	"github.com/summa/summa/internal/formula/syntax"
	"github.com/summa/summa/internal/grid"
)

// Package formula tests random tables against the evaluator. This one is long enough to
// cross many blocks of woven pieces, in pages that do not line up with them.
func TestPiecesAreWovenAcrossBlocks(t *testing.T) {
	const low, rows, page = -7000, 20_000, 777
	value := func(n int64) int64 { return n*n/3 - n }
	formula, _ := syntax.Parse("floor(n^2/3) - n")
	points, _ := grid.New([]grid.Range{{Name: "n", First: low, Last: low + rows - 1}})
	p := &problem.Problem{Formula: formula, Grid: points, Low: grid.Point{low}, High: grid.Point{low + rows - 1}}
	p.Sample = func(first int64, count int) (values []*big.Int) {
		for i := range int64(count) {
			values = append(values, big.NewInt(value(first+i)))
		}
		return values
	}
	filler := Fit(p).Filler()
	var out batch.Batch
	for first := int64(0); first < rows; first += page {
		if err := filler.Fill(t.Context(), &out, first, min(page, rows-first)); err != nil {
			t.Fatal(err)
		}
	}
	for row := range int64(rows) {
		if got := int64(out.Words[row]); got != value(low+row) {
			t.Fatalf("n=%d: got %d", low+row, got)
		}
	}
}
