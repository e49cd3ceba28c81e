package newton

import (
	"context"
	"math"
	"testing"

	"pgregory.net/rapid"

	"github.com/summa/summa/internal/oracle/effort"
	"github.com/summa/summa/internal/oracle/exact"
	"github.com/summa/summa/internal/oracle/residue"
)

// byFormula evaluates Newton's formula exactly.
func byFormula(coefficients []int64, y exact.Int) exact.Int {
	var total exact.Int
	choose := exact.Of(1)
	for k, c := range coefficients {
		total = total.Plus(choose.Times(exact.Of(c)))
		choose = choose.Times(y.Minus(exact.Of(int64(k)))).Over(exact.Of(int64(k + 1)))
	}
	return total
}

func TestPolynomialsAndTheirSums(t *testing.T) {
	meter := effort.Start(context.Background(), "")
	huge := exact.Of(math.MaxInt64)
	starts := []exact.Int{exact.Of(-12), exact.Of(3), exact.Of(1e9), huge, huge.Neg(), huge.Times(huge).Neg()}
	rapid.Check(t, func(t *rapid.T) {
		m := residue.New(rapid.SampledFrom([]uint64{2, 7, 360, 1 << 40, 1_000_000_007}).Draw(t, "m"))
		coefficients := rapid.SliceOfN(rapid.Int64Range(-99, 99), 1, 20).Draw(t, "coefficients")
		want := func(y exact.Int) uint64 { return byFormula(coefficients, y).Residue(m) }
		check := func(got uint64, err error) func(uint64) {
			return func(want uint64) {
				if err != nil || got != want {
					t.Fatalf("got %d, %v; want %d", got, err, want)
				}
			}
		}
		var values []uint64
		for i := range coefficients {
			values = append(values, want(exact.Of(int64(i)+2)))
		}
		p, _ := NewBasis(m).Interpolate(meter, exact.Of(2), values)
		summer := p.Summer()
		for range 3 {
			y := rapid.SampledFrom(starts).Draw(t, "start")
			for range 8 {
				y = y.Plus(exact.Of(rapid.Int64Range(-3, 9).Draw(t, "step")))
				check(p.At(meter, y))(want(y))
				check(summer.Over(meter, exact.Interval{Low: y, High: y.Next()}))(m.Add(want(y), want(y.Next())))
			}
			sliding, _ := summer.Sliding(meter, exact.Interval{Low: y, High: y}, true, true)
			check(sliding.At(meter, exact.Of(5)))(want(y.Plus(exact.Of(5))))
			growing, _ := summer.Sliding(meter, exact.Interval{Low: y, High: y}, false, true)
			check(growing.At(meter, exact.Of(1)))(m.Add(want(y), want(y.Next())))
		}
	})
}
