package meter_test

import (
	"context"
	"errors"
	"slices"
	"testing"

	"github.com/summa/summa/internal/nested/meter"

	"github.com/summa/summa/internal/progress"
)

func TestReportsOnceAMillisecondUntilSpent(t *testing.T) {
	var heard []float64
	ctx := progress.WithListener(t.Context(), func(_ string, fraction float64) { heard = append(heard, fraction) })
	m := meter.Meter{Budget: 2 * meter.Millisecond}
	m.AtLevel(1, 4)
	m.WithinLevel(1, 2)
	calls := 0
	for m.Spend(ctx, meter.Millisecond/10) == nil {
		calls++
	}
	if calls != 20 || !slices.Equal(heard, []float64{0.375, 0.375}) {
		t.Errorf("%d calls went through, and reported %v", calls, heard)
	}
}

func TestStopsWithItsContext(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if err := new(meter.Meter).Spend(ctx, 1); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
}
