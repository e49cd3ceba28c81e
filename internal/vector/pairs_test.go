package vector

import (
	"math/bits"
	"math/rand/v2"
	"testing"
)

func TestReciprocalDivisionAgreesWithTheProcessor(t *testing.T) {
	r := rand.New(rand.NewPCG(7, 8))
	word := func() uint64 {
		return []uint64{0, 1, 1<<63 - 1, 1 << 63, 1<<64 - 1, r.Uint64(), r.Uint64() >> r.IntN(64)}[r.IntN(7)]
	}
	for range 200_000 {
		d := newWordDivisor(max(1, word()))
		high, low := min(word(), d.normalised-1), word()
		quotient, remainder := divideShifted(high, low, d.normalised, d.reciprocal)
		wantQuotient, wantRemainder := bits.Div64(high, low, d.normalised)
		if quotient != wantQuotient || remainder != wantRemainder {
			t.Fatalf("%#x %#x over %#x: got %#x rest %#x", high, low, d.normalised, quotient, remainder)
		}
	}
}
