package progress

import (
	"context"
	"slices"
	"testing"
)

func TestReportTellsTheListenerAndReturnsTheContextsError(t *testing.T) {
	var heard []float64
	ctx, cancel := context.WithCancel(WithListener(t.Context(), func(_ string, fraction float64) { heard = append(heard, fraction) }))
	before := []error{Report(ctx, "adding", 1, 4), Report(ctx, "adding", 9, 0), Report(t.Context(), "unheard", 1, 2)}
	cancel()
	after := Report(ctx, "adding", 5, 4)
	if !slices.Equal(heard, []float64{0.25, 0, 1}) || !slices.Equal(before, make([]error, 3)) || after == nil {
		t.Errorf("heard %v, with the errors %v and %v", heard, before, after)
	}
}
