package ntt

import (
	"math/big"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/summa/summa/internal/modular"
	"github.com/summa/summa/internal/vector"
)

func randomLimbs(r *rand.Rand, count int) []uint32 {
	limbs := slices.Repeat([]uint32{vector.Base - 1}, count)
	if r.IntN(3) > 0 {
		for i := range limbs {
			limbs[i] = r.Uint32N(vector.Base)
		}
	}
	return limbs
}

// residue reduces a number modulo a prime that no transform uses.
func residue(limbs []uint32, m modular.Modulus) (r uint64) {
	for _, limb := range slices.Backward(limbs) {
		r = m.Add(m.Mul(r, vector.Base), uint64(limb))
	}
	return r
}

func checkMul(t *testing.T, cpu vector.CPU, long, short []uint32) {
	t.Helper()
	const m = modular.Modulus(1<<61 - 1)
	product := make([]uint32, len(long)+len(short))
	Mul(cpu, product, long, short)
	if residue(product, m) != m.Mul(residue(long, m), residue(short, m)) || slices.Max(product) >= vector.Base {
		t.Fatalf("%v: the product of %d and %d limbs is wrong", cpu, len(long), len(short))
	}
}

func TestPrimesArePrime(t *testing.T) {
	for _, p := range []int64{primeP, primeQ, primeR, firstPrime, secondPrime} {
		if !big.NewInt(p).ProbablyPrime(0) {
			t.Errorf("%d is composite", p)
		}
	}
}

func TestMulAgreesWithResidues(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 2))
	for _, cpu := range vector.Available() {
		for range 400 {
			short := randomLimbs(r, 1+r.IntN(1<<r.IntN(13)))
			checkMul(t, cpu, randomLimbs(r, len(short)+r.IntN(1<<r.IntN(14))), short)
			checkMul(t, cpu, short, short)
		}
	}
}

func TestGreatestCoefficients(t *testing.T) {
	for _, cpu := range vector.Available() {
		for _, length := range []int{maxWordSize / 2, maxWordSize/2 + 1} {
			nines := slices.Repeat([]uint32{vector.Base - 1}, length)
			checkMul(t, cpu, nines, nines)
		}
	}
}

func TestSkippedLimbsCostLessThanThree(t *testing.T) {
	r := rand.New(rand.NewPCG(3, 4))
	value := func(limbs []uint32) *big.Int {
		z := new(big.Int)
		for _, limb := range slices.Backward(limbs) {
			z.Mul(z, big.NewInt(vector.Base)).Add(z, big.NewInt(int64(limb)))
		}
		return z
	}
	for _, cpu := range vector.Available() {
		for range 200 {
			a, b := randomLimbs(r, 1+r.IntN(100)), randomLimbs(r, 1+r.IntN(100))
			length := len(a) + len(b)
			skip := 2 * r.IntN(length/2+1)
			var s, other Spectrum
			s.Set(cpu, a, Size(length))
			other.Set(cpu, b, Size(length))
			upper := make([]uint32, length)
			s.AddProduct(upper[skip:], &other, skip)
			lost := new(big.Int).Mul(value(a), value(b))
			lost.Sub(lost, value(upper))
			if lost.Sign() < 0 || lost.Cmp(value(append(make([]uint32, skip+3), 1))) >= 0 {
				t.Fatalf("%v: skipping %d of %d limbs lost %v", cpu, skip, length, lost)
			}
		}
	}
}
