package sparse_test

import (
	"testing"

	"github.com/summa/summa/internal/nested/sparse"
	"github.com/summa/summa/internal/nested/sumtest"

	"github.com/summa/summa/internal/nested/model"
	"github.com/summa/summa/internal/proptest"
)

func TestMain(m *testing.M) { proptest.Main(m) }

func TestAgreesWithTheLiteralLoops(t *testing.T) { sumtest.AgreeWithLiteralLoops(t, sparse.Engines, 1) }

func TestTheDeepestLevelTakesNoMemory(t *testing.T) {
	job := sumtest.NewJob(t, model.Spec{Upper: "10^6*i", Term: "1-3*(i%2)"}, 0, model.Only(2), model.Only(2))
	job.Memory = 1 << 12
	// Each range has one more even index than odd ones.
	got, err := sumtest.Values(t.Context(), job, sparse.Engines(t.Context(), job))
	if err != nil || got[0].Int64() != 3-1_500_000 {
		t.Errorf("got %v, %v", got, err)
	}
}
