package residue

import (
	"context"
	"math"
	"math/big"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/summa/summa/internal/oracle/effort"
)

var testModuli = []uint64{2, 7, 12, 1000, 151 * 157, 1 << 40, 1_000_000_007, 3037000493 * 3037000453, math.MaxInt64}

func bigOf(word uint64) *big.Int { return new(big.Int).SetUint64(word) }

func bigMod(value *big.Int, m *Modulus) uint64 {
	return new(big.Int).Mod(value, bigOf(m.value)).Uint64()
}

func TestArithmeticAgreesWithBigInts(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		m := New(rapid.OneOf(rapid.SampledFrom(testModuli), rapid.Uint64Range(2, math.MaxInt64)).Draw(t, "m"))
		a, b := rapid.Uint64Max(m.value-1).Draw(t, "a"), rapid.Uint64Max(m.value-1).Draw(t, "b")
		word, signed := rapid.Uint64().Draw(t, "word"), rapid.Int64().Draw(t, "signed")
		long := new(big.Int).Lsh(big.NewInt(signed), 100)
		check := func(name string, got uint64, want *big.Int) {
			if got != bigMod(want, m) {
				t.Fatalf("%s gives %d, want %d", name, got, bigMod(want, m))
			}
		}
		check("Add", m.Add(a, b), new(big.Int).Add(bigOf(a), bigOf(b)))
		check("Sub", m.Sub(a, b), new(big.Int).Sub(bigOf(a), bigOf(b)))
		check("Neg", m.Neg(a), new(big.Int).Neg(bigOf(a)))
		check("Mul", m.Mul(a, word), new(big.Int).Mul(bigOf(a), bigOf(word)))
		check("Pow", m.Pow(word, b), new(big.Int).Exp(bigOf(word), bigOf(b), bigOf(m.value)))
		check("OfInt64", m.OfInt64(signed), big.NewInt(signed))
		check("OfBig", m.OfBig(long), long)
		check("ReduceDouble", m.ReduceDouble(Times(word, a)), new(big.Int).Mul(bigOf(word), bigOf(a)))
		inverse, ok := m.Inverse(a)
		if ok != (gcd(a, m.value) == 1) || ok && m.Mul(a, inverse) != 1 {
			t.Fatalf("Inverse gives %d, %v", inverse, ok)
		}
		product := uint64(1)
		for _, p := range m.Primes() {
			product *= p.Power
			if !isPrime(p.Prime) || m.value/p.Power%p.Prime == 0 {
				t.Fatalf("%+v is not a greatest prime power", p)
			}
		}
		if product != m.value {
			t.Fatalf("the prime powers multiply to %d", product)
		}
	})
}

func TestProgressionAgreesWithItsTerms(t *testing.T) {
	m := Random()
	for _, count := range []uint64{0, 1, fewTerms, fewTerms + 1, 1003, termsPerSpend + 500} {
		first, step := m.value-500_000, uint64(7)
		got, err := m.Progression(effort.Start(t.Context(), ""), first, step, count)
		if want := m.multiplyTerms(first, step, count); err != nil || got != want {
			t.Errorf("%d terms give %d, %v; want %d", count, got, err, want)
		}
	}
}

func TestFractionGivesBinomials(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		m := New(rapid.SampledFrom(testModuli).Draw(t, "m"))
		start := Double{rapid.Uint64Max(2).Draw(t, "high"), rapid.Uint64().Draw(t, "low")}
		k := rapid.Uint64Max(400).Draw(t, "k")
		f, meter := NewFraction(m), effort.Start(context.Background(), "")
		if f.PutRange(meter, Above, start, k) != nil || f.PutRange(meter, Below, Word(0), k) != nil {
			t.Fatal("the meter failed")
		}
		factor := new(big.Int).Lsh(bigOf(start.High), 64)
		factor.Add(factor, bigOf(start.Low))
		want := big.NewInt(1)
		for i := range k {
			want.Mul(want, factor.Add(factor, big.NewInt(1)))
			want.Quo(want, bigOf(i+1))
		}
		if got := m.Divide(f.Parts()); got != bigMod(want, m) {
			t.Fatalf("got %d, want %d", got, bigMod(want, m))
		}
	})
}

func TestResiduesOfValues(t *testing.T) {
	m := Random()
	for _, length := range []int{1, 8, 19, 20, 32, 39, groupDigits * foldGroups, groupDigits*foldGroups + 17, 20000} {
		for _, pattern := range []string{"9", "1234567"} {
			text := strings.Repeat(pattern, length)[:length]
			value, _ := new(big.Int).SetString(text, 10)
			if got, want := m.OfDigits([]byte(text)), bigMod(value, m); got != want {
				t.Errorf("%d digits of %s: got %d, want %d", length, pattern, got, want)
			}
		}
	}
	if got, want := m.OfWide(5, 9), m.OfDigits([]byte("92233720368547758089")); got != want {
		t.Errorf("5·2^64+9: got %d, want %d", got, want)
	}
	seven := New(7)
	if seven.OfWord(10) == 3 || seven.OfDigits([]byte("700000000000000000003")) == 3 ||
		seven.Neg(seven.OfWord(7)) == 0 {
		t.Error("a value that is not reduced passes for its residue")
	}
}
