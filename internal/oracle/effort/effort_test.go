package effort

import (
	"context"
	"errors"
	"testing"

	"github.com/summa/summa/internal/progress"
	"github.com/summa/summa/internal/refusal"
)

func TestMeterReportsAndStops(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	var heard float64
	meter := Start(progress.WithListener(ctx, func(_ string, fraction float64) { heard = fraction }), "testing")
	if err := errors.Join(meter.Expect(4*reportEvery), meter.Spend(reportEvery)); err != nil || heard != 0.25 {
		t.Errorf("a quarter of the work was reported as %v, with the error %v", heard, err)
	}
	cancel()
	if err := meter.Spend(reportEvery); !errors.Is(err, context.Canceled) {
		t.Errorf("after cancelling: %v", err)
	}
}

func TestMeterEnforcesLimitAndBudget(t *testing.T) {
	meter := Start(t.Context(), "testing")
	if err := meter.Expect(2 * Limit); !errors.Is(err, refusal.Err) {
		t.Errorf("twice the limit: %v", err)
	}
	meter.SetBudget(reportEvery)
	if err := meter.Expect(2 * reportEvery); !errors.Is(err, ErrBudget) {
		t.Errorf("expecting twice the budget: %v", err)
	}
	if err := meter.Spend(2 * reportEvery); !errors.Is(err, ErrBudget) {
		t.Errorf("spending twice the budget: %v", err)
	}
}
