package product_test

import (
	"testing"

	"github.com/summa/summa/internal/nested/product"
	"github.com/summa/summa/internal/nested/sumtest"

	"github.com/summa/summa/internal/expr"
	"github.com/summa/summa/internal/nested/model"
	"github.com/summa/summa/internal/proptest"
)

func TestMain(m *testing.M) { proptest.Main(m) }

func TestAgreesWithTheLiteralLoops(t *testing.T) {
	sumtest.AgreeWithLiteralLoops(t, product.Engines, 1)
}

func TestWideProductsInDecimal(t *testing.T) {
	for _, spec := range []model.Spec{
		{Upper: "j"},
		{Upper: "n-j", Term: "(-1)^n*(x+1)"},
		{Upper: "j*10^9+x", Term: "7*10^40*(n-100)"},
		{Upper: "j < 120 ? j : -1"},
	} {
		job := sumtest.NewJob(t, spec, 0, model.Between(90, 130), model.Between(0, 2))
		got, err := sumtest.Values(t.Context(), job, product.Engines(t.Context(), job))
		if err != nil {
			t.Fatal(err)
		}
		for row, value := range got {
			at := model.Outside(90+int64(row/3), int64(row%3))
			want := expr.Word(int64(row%3 + 1))
			for j := range 89 + int64(row/3) {
				at[model.SlotJ] = expr.Word(j + 1)
				inner, _ := job.Inner.At(&at)
				want = want.Mul(inner.Len())
			}
			term, _ := job.TermAt(&at)
			if want = want.Mul(term); value.Cmp(want.Big()) != 0 {
				t.Fatalf("%+v: row %d is %v, want %v", spec, row, value, want)
			}
		}
	}
}
