package vector

import (
	"math"
	"math/big"
	"math/rand/v2"
	"slices"
	"testing"
)

func extremeWords(t *testing.T, r *rand.Rand, length int) []int64 {
	words := guarded[int64](t, length)
	shift := r.IntN(2) * r.IntN(64)
	for i := range words {
		words[i] = []int64{0, -1, math.MaxInt64, math.MinInt64, int64(r.Uint64()), int64(r.Uint64())}[r.IntN(6)] >> shift
	}
	return words
}

func TestSubtract(t *testing.T) {
	r := rand.New(rand.NewPCG(5, 6))
	everyCase(t, upTo(70), func(t *testing.T, c CPU, length int, _ func() uint32) {
		a, b, dst := extremeWords(t, r, length), extremeWords(t, r, length), guarded[int64](t, length)
		want := make([]int64, length)
		for i := range want {
			want[i] = a[i] - b[i]
		}
		least, greatest := c.Subtract(dst, a, b)
		if !slices.Equal(dst, want) || least != slices.Min(want) || greatest != slices.Max(want) {
			t.Fatalf("got %v from %d to %d, want %v", dst, least, greatest, want)
		}
	})
}

func TestNarrow(t *testing.T) {
	r := rand.New(rand.NewPCG(7, 8))
	everyCase(t, upTo(12), func(t *testing.T, c CPU, steps int, _ func() uint32) {
		for size := 1; size <= wordBytes; size++ {
			words, least := extremeWords(t, r, steps*NarrowStep), int64(r.Uint64())
			out := guarded[byte](t, size*len(words)+WindowBytes)
			c.Narrow(out, words, least, size)
			for i, got := range out[:size*len(words)] {
				if want := byte((words[i/size] - least) >> (8 * (i % size))); got != want {
					t.Fatalf("size %d, byte %d: got %d, want %d", size, i, got, want)
				}
			}
		}
	})
}

func TestWeigh(t *testing.T) {
	for _, modulus := range []int64{2, Base + 1, math.MaxInt64} {
		m := big.NewInt(modulus)
		var powers [MaxWeighed]uint64
		for i := range powers {
			powers[i] = new(big.Int).Exp(big.NewInt(Base), big.NewInt(int64(i)), m).Uint64()
			// The greatest word with that residue tests the carries.
			powers[i] += (math.MaxUint64 - powers[i]) / uint64(modulus) * uint64(modulus)
		}
		everyCase(t, upTo(MaxWeighed/WeighStep), func(t *testing.T, c CPU, steps int, limb func() uint32) {
			limbs := long(t, steps*WeighStep, steps*WeighStep, limb)
			high, low := c.Weigh(limbs, &powers)
			got := new(big.Int).Lsh(new(big.Int).SetUint64(high), 64)
			got.Add(got, new(big.Int).SetUint64(low))
			if got.Mod(got, m).Cmp(new(big.Int).Mod(toBig(limbs), m)) != 0 {
				t.Fatalf("%d limbs modulo %d: got %v", len(limbs), modulus, got)
			}
		})
	}
}
