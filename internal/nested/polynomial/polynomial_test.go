package polynomial_test

import (
	"testing"

	"github.com/summa/summa/internal/nested/polynomial"
	"github.com/summa/summa/internal/nested/sumtest"

	"github.com/summa/summa/internal/nested/model"
	"github.com/summa/summa/internal/nested/sparse"
	"github.com/summa/summa/internal/proptest"
)

func TestMain(m *testing.M) { proptest.Main(m) }

func TestAgreesWithTheLiteralLoops(t *testing.T) {
	sumtest.AgreeWithLiteralLoops(t, polynomial.Engines, 2)
}

func TestHighDegreesAndFarPoints(t *testing.T) {
	for _, c := range []struct {
		spec model.Spec
		n, x model.Span
	}{
		{model.Spec{Upper: "i+1"}, model.Between(70, 75), model.Between(0, 3)},
		{model.Spec{Lower: "1", Upper: "i+j", Term: "9-i^2"}, model.Between(1, 18), model.Between(70, 71)},
		{model.Spec{First: "-x..x", Lower: "i-2", Upper: "i+1", Term: "(i*99)^9"}, model.Between(9, 30), model.Only(5)},
		{model.Spec{Upper: "x+sum", Term: "1-sum"}, model.Between(1, 8), model.Between(1, 3)},
		{model.Spec{First: "x/2..x", Upper: "2*i+1"}, model.Only(3), model.Between(900, 920)},
		{model.Spec{Upper: "i*(i+1)/2", Term: "i"}, model.Between(1, 3), model.Between(0, 12)},
		{model.Spec{Upper: "j == 1 ? 1 : prev+i", Term: "prev-i"}, model.Between(1, 11), model.Between(0, 1)},
		{model.Spec{Upper: "sum+i", Term: "sum*i"}, model.Between(1, 5), model.Between(1, 2)},
	} {
		for _, mod := range []uint64{0, 1 << 62, 1e18 + 6} {
			job := sumtest.NewJob(t, c.spec, mod, c.n, c.x)
			if len(sumtest.AgreeWith(t, job, polynomial.Engines, sparse.Engines)) == 0 {
				t.Errorf("%+v: no engine applies", c.spec)
			}
		}
	}
}
