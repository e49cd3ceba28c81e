package oracle

import (
	"context"
	"errors"
	"slices"
	"testing"

	"github.com/summa/summa/internal/grid"
	"github.com/summa/summa/internal/progress"
)

func TestInverseIsTheEntriesThemselves(t *testing.T) {
	spec := ProcessSpec{Blocks: "3", Inverse: true}
	entries, err := InverseRange(spec, grid.Range{Name: "m", First: 2, Last: 3})
	if err != nil {
		t.Fatal(err)
	}
	o, err := Process(t.Context(), spec, entries, 7)
	if err != nil {
		t.Fatal(err)
	}
	got := make([]uint64, o.Grid.Rows())
	err = o.Cursor()(t.Context(), got, slices.Collect(o.Grid.Points(0, o.Grid.Rows())))
	if want := []uint64{4, 5, 6, 0, 1, 2}; err != nil || !slices.Equal(got, want) {
		t.Errorf("got %v, %v; want %v", got, err, want)
	}
}

// Each of these would take minutes. The first report of progress cancels it.
func TestLongChecksReportProgressAndStop(t *testing.T) {
	const mod = 1<<61 - 1
	at := func(values ...int64) (ranges []grid.Range) {
		for i, value := range values {
			ranges = append(ranges, grid.Range{Name: string(rune('a' + i)), First: value, Last: value})
		}
		return ranges
	}
	for name, open := range map[string]func() (*Oracle, error){
		"factorial":      func() (*Oracle, error) { return Family("factorial", at(1e11), mod) },
		"superfactorial": func() (*Oracle, error) { return Family("superfactorial", at(1e11), mod) },
		"catalan":        func() (*Oracle, error) { return Family("catalan", at(3e10), 2*mod) },
		"zigzag":         func() (*Oracle, error) { return Family("zigzag", at(5e5), 1000) },
		"product":        func() (*Oracle, error) { return Sum(SumSpec{Upper: "j"}, at(1e10, 0), mod) },
		"listing": func() (*Oracle, error) {
			return Sum(SumSpec{Upper: "0", Term: "isqrt(i)"}, at(1, 5e10), mod)
		},
		"polynomials": func() (*Oracle, error) { return Sum(SumSpec{Upper: "2*i+1"}, at(5000, 1), mod) },
		"process": func() (*Oracle, error) {
			return Process(t.Context(), ProcessSpec{Blocks: "3", Start: "t%2"}, at(1e10)[0], mod)
		},
	} {
		o, err := open()
		if err != nil {
			t.Fatal(err)
		}
		ctx, cancel := context.WithCancel(t.Context())
		ctx = progress.WithListener(ctx, func(string, float64) { cancel() })
		if err := o.Cursor()(ctx, make([]uint64, 1), []grid.Point{o.Grid.Point(0)}); !errors.Is(err, context.Canceled) {
			t.Errorf("%s: %v", name, err)
		}
		cancel()
	}
}
