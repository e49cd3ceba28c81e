package decimal

import (
	"bytes"
	"math/big"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/summa/summa/internal/vector"
)

func text(limbs []uint32) string {
	digits := make([]byte, 8*len(limbs))
	vector.Portable.Digits(digits, limbs)
	return "0"[:1-min(1, len(bytes.TrimLeft(digits, "0")))] + string(bytes.TrimLeft(digits, "0"))
}

func check(t *testing.T, what string, n *Number, want *big.Int) {
	t.Helper()
	if got := text(n.limbs); got != want.String() {
		t.Fatalf("%s: got %.50s, want %.50s", what, got, want.String())
	}
	if slices.ContainsFunc(n.limbs[len(n.limbs):cap(n.limbs)], func(limb uint32) bool { return limb != 0 }) {
		t.Fatalf("%s left the spare capacity dirty", what)
	}
}

func randomBig(r *rand.Rand, bits int) *big.Int {
	if r.IntN(3) == 0 {
		nines := new(big.Int).Exp(big.NewInt(10), big.NewInt(int64(bits*3/10)), nil)
		return nines.Sub(nines, big.NewInt(1))
	}
	raw := make([]byte, bits/8)
	for i := range raw {
		raw[i] = byte(r.Uint32())
	}
	return new(big.Int).SetBytes(raw)
}

func TestArithmeticMatchesMathBig(t *testing.T) {
	r := rand.New(rand.NewPCG(5, 6))
	for _, cpu := range vector.Available() {
		// The numbers are reused, so that long results are followed by short ones.
		var a, b, n Number
		for range 200 {
			x, y := randomBig(r, r.IntN(1<<r.IntN(15))), randomBig(r, r.IntN(1<<r.IntN(15)))
			factor, divisor := r.Uint32N(vector.Base), r.Uint64()>>r.IntN(64)|1
			a.SetBig(cpu, x)
			b.SetBig(cpu, y)
			check(t, "SetBig", &a, x)
			n.Mul(cpu, &a, &b)
			check(t, "Mul", &n, new(big.Int).Mul(x, y))
			n.Div(cpu, new(vector.Divider), &a, divisor)
			check(t, "Div", &n, new(big.Int).Quo(x, new(big.Int).SetUint64(divisor)))
			if y.Sign() > 0 && y.Cmp(x) <= 0 {
				n.Sub(cpu, &a, &b)
				check(t, "Sub", &n, new(big.Int).Sub(x, y))
			}
			b.MulAdd(cpu, &a, factor, &b)
			check(t, "MulAdd", &b, y.Add(y, new(big.Int).Mul(x, big.NewInt(int64(factor)))))
			if got := ParseBig(new(big.Int), []byte(x.String())); got.Cmp(x) != 0 {
				t.Fatalf("ParseBig of %d bits", x.BitLen())
			}
		}
	}
}

func TestSetBigAcrossItsSplits(t *testing.T) {
	r, cpus := rand.New(rand.NewPCG(7, 8)), vector.Available()
	const longBits = 64 * portableWords
	one := big.NewInt(1)
	for _, v := range []*big.Int{
		randomBig(r, 2*longBits+64), randomBig(r, 5*longBits),
		new(big.Int).Lsh(one, 2*longBits), new(big.Int).Lsh(one, 4*longBits),
	} {
		var n Number
		for _, cpu := range cpus {
			n.SetBig(cpu, v)
			check(t, "SetBig", &n, v)
		}
	}
}

func TestRaise(t *testing.T) {
	for _, cpu := range vector.Available() {
		var raiser Raiser
		// The longest exponents go through three levels of Karatsuba's method.
		for _, c := range [][3]int64{
			{-1e8 - 8, 16, 5}, {-1e16 - 3, 9, 40}, {1 - 1<<63, 16, 3}, {-3, 4, 9},
			{0, 16, 1}, {0, 3, 77}, {1e8 - 8, 16, 5},
			{1<<63 - 16, 16, 701}, {1e8 - 1, 1, 770}, {1e8 - 1, 1, 386}, {2, 16, 4099},
		} {
			x, count, n := c[0], int(c[1]), c[2]
			power := raiser.Raise(cpu, x, count, uint64(n))
			for lane := range count {
				limbs := make([]uint32, len(power))
				for i := range limbs {
					limbs[i] = power[i][lane]
				}
				want := new(big.Int).Exp(big.NewInt(x+int64(lane)), big.NewInt(n), nil)
				if text(limbs) != want.Abs(want).String() {
					t.Fatalf("%v: %d^%d is wrong", cpu, x+int64(lane), n)
				}
			}
		}
	}
}
