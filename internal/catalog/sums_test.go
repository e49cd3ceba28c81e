package catalog

import (
	"errors"
	"math/big"
	"testing"

	"github.com/summa/summa/internal/batch"
	"github.com/summa/summa/internal/definition"
	"github.com/summa/summa/internal/engine"
	"github.com/summa/summa/internal/grid"
)

// These are the rows of the table in docs/families.md.
func TestThePapersSumsAreTheFamilies(t *testing.T) {
	for _, c := range []struct {
		sum    nestedSum
		n, x   string
		family string
		at     func(n, x int64) grid.Point
	}{
		{
			nestedSum{"0..x", "0", "i + i/j", "1"}, "0..9", "0..9", "power",
			func(n, x int64) grid.Point { return grid.Point{n, x + 1} },
		},
		{
			nestedSum{"0..x", "0", "i + i/j", "i == 0 ? 3 : 2"}, "1..9", "0..9", "long",
			func(n, x int64) grid.Point { return grid.Point{3, 2, n - 1, x} },
		},
		{
			nestedSum{"0..x", "0", "j", "1"}, "0..30", "0", "factorial",
			func(n, _ int64) grid.Point { return grid.Point{n} },
		},
		{
			nestedSum{"0..x", "0", "(j+1)*x", "1"}, "0..9", "0..9", "multifactorial",
			func(n, x int64) grid.Point { return grid.Point{x, n + 1} },
		},
		{
			nestedSum{"0..x-1", "0", "x+j-1", "1"}, "0..9", "0..9", "rising",
			func(n, x int64) grid.Point { return grid.Point{x, n} },
		},
		{
			nestedSum{"0..x-1", "0", "x-j-1", "1"}, "0..9", "0..9", "falling",
			func(n, x int64) grid.Point { return grid.Point{x, n} },
		},
		{
			nestedSum{"0..x", "0", "i", "1"}, "0..9", "0..9", "binomial",
			func(n, x int64) grid.Point { return grid.Point{x + n, n} },
		},
		{
			nestedSum{"1..x", "1", "i", "1"}, "0..9", "0..9", "multiset",
			func(n, x int64) grid.Point { return grid.Point{x, n} },
		},
		{
			nestedSum{"0..x", "0", "i+1", "1"}, "0..60", "0", "catalan",
			func(n, _ int64) grid.Point { return grid.Point{n} },
		},
		{
			nestedSum{"0..x", "0", "i+3", "1"}, "0..9", "0..9", "fuss-catalan",
			func(n, x int64) grid.Point { return grid.Point{4, x + 1, n} },
		},
		{
			nestedSum{"0..x", "0", "1-i", "1"}, "0..99", "0", "fibonacci",
			func(n, _ int64) grid.Point { return grid.Point{n + 1} },
		},
		{
			nestedSum{"0..x", "0", "n-1-j-i", "1"}, "1..40", "0", "zigzag",
			func(n, _ int64) grid.Point { return grid.Point{n - 1} },
		},
		{
			nestedSum{"0..3*x", "0", "0", "i/3"}, "1", "0..40", "polygonal",
			func(_, x int64) grid.Point { return grid.Point{5, x} },
		},
	} {
		table, err := definition.Table(c.sum, []string{"n=" + c.n, "x=" + c.x}, engine.Config{Scheme: "auto"})
		if err != nil {
			t.Fatal(err)
		}
		out, rows := batch.Batch{Kind: batch.Text}, table.Grid().Rows()
		err = errors.Join(table.Prepare(t.Context()), table.Filler().Fill(t.Context(), &out, 0, rows), out.Finish())
		if err != nil {
			t.Fatal(err)
		}
		for row := range rows {
			p := table.Grid().Point(row)
			got, want := out.Value(new(big.Int), int(row)), closedForms[c.family].value(c.at(p[0], p[1]))
			if got.Cmp(want) != 0 {
				t.Errorf("%s at %v: got %v, want %v", c.family, p, got, want)
			}
		}
	}
}
