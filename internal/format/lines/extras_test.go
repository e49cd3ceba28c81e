package lines

import (
	"math"
	"math/rand/v2"
	"strconv"
	"testing"
)

func TestExtrasAreWrittenAsStrconvWritesThem(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 2))
	out := make([]byte, extraBytes)
	numbers := []float64{0, math.Inf(-1), 0.30102999566398125, 1e7}
	for range 100_000 {
		number := math.Ldexp(1+r.Float64(), r.IntN(26)-2)
		scale := math.Pow10(r.IntN(16))
		fewBits := math.Float64frombits(math.Float64bits(number) &^ (1<<r.IntN(53) - 1))
		numbers = append(numbers, number, math.Round(number*scale)/scale, fewBits)
	}
	for _, near := range numbers {
		for _, number := range []float64{near, math.Nextafter(near, 0), math.Nextafter(near, 1e9)} {
			got := string(out[:allEndings().putLogarithm(out, number)])
			if want := strconv.FormatFloat(number, 'g', -1, 64); got != want {
				t.Fatalf("%s is written as %s", want, got)
			}
		}
	}
	for count := range 11_000 {
		if got := string(out[:allEndings().putCount(out, int64(count))]); got != strconv.Itoa(count) {
			t.Fatalf("%d is written as %s", count, got)
		}
	}
}
