package naive_test

import (
	"math/big"
	"testing"

	"github.com/summa/summa/internal/nested/naive"
	"github.com/summa/summa/internal/nested/sumtest"

	"github.com/summa/summa/internal/nested/model"
	"github.com/summa/summa/internal/nested/solve"
)

func TestValuesAndAdditions(t *testing.T) {
	job := sumtest.NewJob(t, model.Spec{Upper: "i + i/j", Term: "-2"}, 0, model.Only(4), model.Between(0, 3))
	solver := solve.NewSolver(job, naive.Engines(t.Context(), job))
	for x := range int64(4) {
		var value big.Int
		before, terms := solver.Additions(), (x+1)*(x+1)*(x+1)*(x+1)
		err := solver.Value(t.Context(), &value, 4, x)
		if additions := solver.Additions() - before; err != nil || value.Int64() != -2*terms || additions != terms-1 {
			t.Errorf("x=%d: got %v in %d additions, %v", x, &value, additions, err)
		}
	}
}
