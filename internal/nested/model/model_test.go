package model_test

import (
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/summa/summa/internal/nested/model"
	"github.com/summa/summa/internal/nested/sumtest"

	"github.com/summa/summa/internal/expr"
	"github.com/summa/summa/internal/proptest"
)

func TestMain(m *testing.M) { proptest.Main(m) }

func TestOutlinesHoldTheValues(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		for range 20 {
			job := sumtest.RandomJob(t)
			job = job.Over(job.N, job.X)
			if job.Mod != 0 {
				continue
			}
			values, fault := sumtest.Literal(job)
			o := job.Outline(job.N, job.X, model.Thorough)
			for row, value := range values {
				size, isLast := model.Abs(expr.FromBig(value)), fault == nil && row == len(values)-1
				if size.Log2Below() > o.MostBits || isLast && size.Log2Above() < o.LeastBits {
					t.Fatalf("row %d is %v, outside %+v", row, value, o)
				}
			}
		}
	})
}

func TestWitnessesFollowRealRanges(t *testing.T) {
	job := sumtest.NewJob(t, model.Spec{Lower: "1", Upper: "2*i", Term: "i"}, 0, model.Only(3), model.Only(3))
	for highest, want := range map[bool][]expr.Interval{
		true:  {expr.Between(0, 3), expr.Between(1, 6), expr.Between(1, 12)},
		false: {expr.Between(0, 3)}, // the range 1..0 is empty
	} {
		var got []expr.Interval
		for w := range job.Witnesses(3, 3, highest) {
			got = append(got, w.Indices)
		}
		if !slices.Equal(got, want) {
			t.Errorf("highest %t: got %v, want %v", highest, got, want)
		}
	}
}
