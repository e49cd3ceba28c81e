package split

import (
	"context"
	"errors"
	"math"
	"testing"

	"github.com/summa/summa/internal/engine"
	"github.com/summa/summa/internal/grid"
	"github.com/summa/summa/internal/refusal"
)

// A shape is a table that has only what a split may use. Any other method panics.
type shape struct {
	engine.Table
	points *grid.Grid
	digits engine.FrozenDigits
}

func (s shape) Grid() *grid.Grid { return s.points }

func (s shape) Split1(context.Context) (engine.FrozenDigits, error) {
	if s.digits == nil {
		return nil, errors.New("the table was weighed")
	}
	return s.digits, nil
}

func cut(t *testing.T, rows int64, parts int, digits engine.FrozenDigits) (counts []int64) {
	t.Helper()
	points, err := grid.New([]grid.Range{{Name: "n", First: 1, Last: rows}})
	if err != nil {
		t.Fatal(err)
	}
	s, err := New(t.Context(), 1, shape{points: points, digits: digits}, parts)
	if err != nil {
		t.Fatal(err)
	}
	var next int64
	for part := 1; part <= parts; part++ {
		first, count := s.Rows(part, part)
		if first != next || count < min(1, rows-first) {
			t.Fatalf("part %d of %d has %d rows from row %d of %d", part, parts, count, first, rows)
		}
		next += count
		counts = append(counts, count)
	}
	if next != rows {
		t.Fatalf("%d parts hold %d rows of %d", parts, next, rows)
	}
	return counts
}

func TestPartsCoverTheTable(t *testing.T) {
	steep := func(first, _ int64) int64 { return min(first, 3000) * min(first, 3000) }
	for _, rows := range []int64{1, 2, 7, 8, 1023, 1025, 1e6, math.MaxInt64} {
		for _, parts := range []int{2, 7, 1500} {
			cut(t, rows, parts, steep)
		}
	}
}

func TestPartsWeighAlike(t *testing.T) {
	// Rows of the second half weigh three times as much, so a part there has a third as many.
	digits := func(first, _ int64) int64 { return 2 * split1RowWeight * (first / 512_000) }
	got := cut(t, 1_024_000, 4, digits)
	for i, want := range []int64{512_000, 512_000 / 3, 512_000 / 3, 512_000 / 3} {
		if max(got[i]-want, want-got[i]) > 4 {
			t.Errorf("got %v", got)
		}
	}
}

func TestOnePartIsNotWeighed(t *testing.T) { cut(t, 1e15, 1, nil) }

func TestAnUnknownVersionIsRefused(t *testing.T) {
	if _, err := New(t.Context(), len(Rules)+1, nil, 2); !errors.Is(err, refusal.Err) {
		t.Errorf("got %v", err)
	}
}
