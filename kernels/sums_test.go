package kernels

import (
	"errors"
	"math/big"
	"testing"
)

// These are the rows of the table in docs/families.md.
func TestThePapersSumsAreTheFamilies(t *testing.T) {
	for _, c := range []struct {
		sum    SumSpec
		n, x   string
		family string
		at     func(n, x int64) Point
	}{
		{SumSpec{"0..x", "0", "i + i/j", "1"}, "0..9", "0..9", "power", func(n, x int64) Point { return Point{n, x + 1} }},
		{SumSpec{"0..x", "0", "i + i/j", "i == 0 ? 3 : 2"}, "1..9", "0..9", "long", func(n, x int64) Point { return Point{3, 2, n - 1, x} }},
		{SumSpec{"0..x", "0", "j", "1"}, "0..30", "0", "factorial", func(n, _ int64) Point { return Point{n} }},
		{SumSpec{"0..x", "0", "(j+1)*x", "1"}, "0..9", "0..9", "multifactorial", func(n, x int64) Point { return Point{x, n + 1} }},
		{SumSpec{"0..x-1", "0", "x+j-1", "1"}, "0..9", "0..9", "rising", func(n, x int64) Point { return Point{x, n} }},
		{SumSpec{"0..x-1", "0", "x-j-1", "1"}, "0..9", "0..9", "falling", func(n, x int64) Point { return Point{x, n} }},
		{SumSpec{"0..x", "0", "i", "1"}, "0..9", "0..9", "binomial", func(n, x int64) Point { return Point{x + n, n} }},
		{SumSpec{"1..x", "1", "i", "1"}, "0..9", "0..9", "multiset", func(n, x int64) Point { return Point{x, n} }},
		{SumSpec{"0..x", "0", "i+1", "1"}, "0..60", "0", "catalan", func(n, _ int64) Point { return Point{n} }},
		{SumSpec{"0..x", "0", "i+3", "1"}, "0..9", "0..9", "fuss-catalan", func(n, x int64) Point { return Point{4, x + 1, n} }},
		{SumSpec{"0..x", "0", "1-i", "1"}, "0..99", "0", "fibonacci", func(n, _ int64) Point { return Point{n + 1} }},
		{SumSpec{"0..x", "0", "n-1-j-i", "1"}, "1..40", "0", "zigzag", func(n, _ int64) Point { return Point{n - 1} }},
		{SumSpec{"0..3*x", "0", "0", "i/3"}, "1", "0..40", "polygonal", func(_, x int64) Point { return Point{5, x} }},
	} {
		table, err := Sum(c.sum, []string{"n=" + c.n, "x=" + c.x}, Config{Scheme: "auto"})
		if err != nil {
			t.Fatal(err)
		}
		batch, rows := Batch{Kind: Digits}, table.Grid().Rows()
		if err := errors.Join(table.Prepare(t.Context()), table.Filler().Fill(t.Context(), &batch, 0, rows), batch.Finish()); err != nil {
			t.Fatal(err)
		}
		for row := range rows {
			p := table.Grid().Point(row)
			if got, want := batch.Value(new(big.Int), int(row)), closedForms[c.family].value(c.at(p[0], p[1])); got.Cmp(want) != 0 {
				t.Errorf("%s at %v: got %v, want %v", c.family, p, got, want)
			}
		}
	}
}
