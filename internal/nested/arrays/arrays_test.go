package arrays_test

import (
	"context"
	"slices"
	"testing"

	"github.com/summa/summa/internal/nested/arrays"
	"github.com/summa/summa/internal/nested/sumtest"

	"github.com/summa/summa/internal/nested/model"
	"github.com/summa/summa/internal/nested/solve"
	"github.com/summa/summa/internal/nested/sparse"
	"github.com/summa/summa/internal/proptest"
)

func TestMain(m *testing.M) { proptest.Main(m) }

func TestAgreesWithTheLiteralLoops(t *testing.T) { sumtest.AgreeWithLiteralLoops(t, arrays.Engines, 2) }

func TestLargeSums(t *testing.T) {
	for _, c := range []struct {
		spec model.Spec
		n, x model.Span
		ways int
	}{
		{model.Spec{Upper: "n-1-j-i"}, model.Between(50, 60), model.Only(0), 2},
		{model.Spec{Upper: "i+1", Term: "(-3)^i"}, model.Between(1, 70), model.Between(0, 2), 2},
		{model.Spec{Lower: "i-2", Upper: "i+1", Term: "i*9^40"}, model.Between(30, 40), model.Only(5), 2},
		// These go through a window: forward, for one row, and back and forth.
		{model.Spec{First: "-3..9999*x", Upper: "0", Term: "(3-i%7)*2^57"}, model.Only(1), model.Between(0, 6), 2},
		{model.Spec{First: "2..x", Upper: "i%3", Term: "-i*2^60"}, model.Only(3), model.Only(40_000), 2},
		{model.Spec{First: "0..x%3*70000", Upper: "i%5"}, model.Only(2), model.Between(1, 4), 2},
		// These are in decimal. The last has too many states for that from level 4150 on.
		{model.Spec{Upper: "1-i"}, model.Between(1, 4200), model.Only(0), 3},
		{model.Spec{Lower: "i/2", Upper: "3-i%2", Term: "(i-n%4)*10^9"}, model.Between(1, 2100), model.Only(1), 3},
		{model.Spec{Upper: "j < 4150 ? 1-i : 600", Term: "4000-n"}, model.Between(2000, 4160), model.Only(1), 3},
	} {
		for _, mod := range []uint64{0, 1e18 + 6} {
			job := sumtest.NewJob(t, c.spec, mod, c.n, c.x)
			// An outward pass for each n would take long.
			var ways int
			quick := func(ctx context.Context, job solve.Job) []solve.Engine {
				engines := arrays.Engines(ctx, job)
				ways = len(engines)
				return slices.DeleteFunc(engines, func(e solve.Engine) bool { return job.Passes(&e) > 100 })
			}
			if sumtest.AgreeWith(t, job, quick, sparse.Engines); mod == 0 && ways != c.ways {
				t.Errorf("%+v: %d engines apply, want %d", c.spec, ways, c.ways)
			}
		}
	}
}
