package solve_test

import (
	"context"
	"errors"
	"testing"

	"github.com/summa/summa/internal/nested/solve"
	"github.com/summa/summa/internal/nested/sumtest"

	"github.com/summa/summa/internal/grid"
	"github.com/summa/summa/internal/nested/model"
	"github.com/summa/summa/internal/nested/sparse"
)

func TestAPassEndsWhereItsXDoes(t *testing.T) {
	// These are the rows of n=1..100 x=n..2*n.
	job := sumtest.NewJob(t, model.Spec{Upper: "i"}, 0, model.Between(1, 100), model.Between(1, 200))
	job.From = grid.At("n")
	job.To = grid.Bound{Axis: "n", Times: 2, Over: 1}
	for _, c := range []struct {
		engine solve.Engine
		n, x   model.Span
	}{
		{solve.Engine{AllN: true}, model.Between(10, 15), model.Only(15)},
		{solve.Engine{AllX: true}, model.Only(10), model.Between(10, 20)},
		{solve.Engine{}, model.Only(10), model.Only(15)},
	} {
		if got := job.Narrow(&c.engine, 10, 15); got.N != c.n || got.X != c.x {
			t.Errorf("%+v: got n in %v and x in %v", c.engine, got.N, got.X)
		}
	}
}

func TestOnlyAnEngineThatDoesNotFitIsReplaced(t *testing.T) {
	job := sumtest.NewJob(t, model.Spec{Upper: "i+1"}, 0, model.Only(4), model.Only(0))
	fault := errors.New("a fault")
	for failure, isReplaced := range map[error]bool{solve.ErrUnsuited: true, solve.TooBig{}: true, fault: false} {
		failing := solve.Engine{Start: func(context.Context, solve.Job) (solve.Pass, error) { return nil, failure }}
		engines := append([]solve.Engine{failing}, sparse.Engines(t.Context(), job)...)
		got, err := sumtest.Values(t.Context(), job, engines)
		if isReplaced && (err != nil || got[0].Int64() != 14) || !isReplaced && !errors.Is(err, fault) {
			t.Errorf("after %v: got %v, %v", failure, got, err)
		}
	}
}
