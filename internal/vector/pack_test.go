package vector

import (
	"bytes"
	"math/big"
	"math/rand/v2"
	"slices"
	"testing"
)

func TestSqueezeStopsAtTheFirstDifference(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 2))
	for _, c := range Available() {
		for most := 1; most <= 20; most++ {
			for kept := 1; kept < WindowBytes; kept++ {
				from, to := guarded[byte](t, most*WindowBytes), guarded[byte](t, (most-1)*kept+WindowBytes)
				var mask Window
				copy(mask[kept:], bytes.Repeat([]byte{0xff}, WindowBytes))
				count := 1 + r.IntN(most)
				var want []byte
				for i := range count * kept {
					want = append(want, byte(r.Uint32()))
					from[i/kept*WindowBytes+i%kept] = want[i]
				}
				if count < most {
					from[count*WindowBytes+kept+r.IntN(WindowBytes-kept)] = 1 << r.IntN(8)
				}
				if got := c.Squeeze(to, from, &mask, kept, WindowBytes, most); got != count || !bytes.HasPrefix(to, want) {
					t.Fatalf("%v copied %d of %d windows as %v, want %d as %v", c, got, most, to, count, want)
				}
			}
		}
	}
}

func TestPackDigits(t *testing.T) {
	r := rand.New(rand.NewPCG(3, 4))
	for _, c := range Available() {
		for length := 1; length <= 600; length++ {
			text, out := guarded[byte](t, length), guarded[byte](t, length/2+1)
			for i := range text {
				text[i] = byte('0' + r.IntN(10))
			}
			digits := length
			if length%3 == 0 {
				digits = r.IntN(length)
				text[length-1-digits] = []byte{'0' - 1, '9' + 1, '-', 0, 0xb5, 0xff}[r.IntN(6)]
			}
			digits -= digits % PackStep
			used := r.Uint64N(8)
			waiting := r.Uint64N(1 << used)
			want := new(big.Int)
			for _, digit := range text[length-digits:] {
				want.Lsh(want, 4).Add(want, big.NewInt(int64(digit-'0'+CodeOfZero)))
			}
			want.Lsh(want, uint(used)).Add(want, new(big.Int).SetUint64(waiting))

			packed, left := c.PackDigits(out, text, waiting, used)
			got := append(slices.Clone(out[:packed/2]), byte(left))
			slices.Reverse(got)
			if packed != digits || left>>used != 0 || new(big.Int).SetBytes(got).Cmp(want) != 0 {
				t.Fatalf("%v packed %d digits of %q as %x, want %x", c, packed, text, got, want)
			}
		}
	}
}
