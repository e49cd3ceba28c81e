package product

import (
	"math"
	"math/big"
	"math/rand/v2"
	"testing"

	"pgregory.net/rapid"

	"github.com/summa/summa/internal/proptest"
)

func TestMain(m *testing.M) { proptest.Main(m) }

func (p Progression) plain() *big.Int {
	z := big.NewInt(1)
	for i := range p.Count {
		term := new(big.Int).SetUint64(p.Step)
		term.Mul(term, new(big.Int).SetUint64(i))
		z.Mul(z, term.Add(term, p.First.Big()))
	}
	return z
}

// plain evaluates a form one factor at a time.
func (f *Form) plain() *big.Int {
	z := new(big.Int).Mul(f.Terms[0].plain(), f.Terms[1].plain())
	for i := range int64(f.Choose) {
		z.Mul(z, new(big.Int).Sub(f.Top.Big(), big.NewInt(i)))
		z.Quo(z, big.NewInt(i+1))
	}
	z.Quo(z, new(big.Int).SetUint64(max(1, f.Divisor)))
	if f.Negative {
		z.Neg(z)
	}
	return z
}

var testModuli = []uint64{
	2, 4, 8, 9, 360, 343, 1 << 62, 1e18, 1009 * 1009, 1009 * 1013, 10007, 1e9 + 7, 614889782588491410, 1<<63 - 1,
}

func randomForm(r *rand.Rand) (f Form) {
	number := func() DoubleWord {
		return DoubleWord{r.Uint64N(8) / 7, r.Uint64() >> (r.IntN(8) * 9)}
	}
	count := func() uint64 { return r.Uint64N(2) * r.Uint64N(1<<r.IntN(10)) }
	for i := range f.Terms {
		f.Terms[i] = Progression{number(), []uint64{0, 1, 1, 6, r.Uint64() >> 1}[r.IntN(5)], count()}
	}
	f.Top, f.Choose = number(), count()
	if f.Terms[0].Step == 1 && r.IntN(2) == 0 {
		f.Divisor = f.Terms[0].Count // It divides one of that many consecutive terms.
	}
	f.Negative = r.IntN(2) == 0
	return f
}

func TestEveryEvaluationAgreesWithThePlainOne(t *testing.T) {
	r := rand.New(rand.NewPCG(3, 4))
	for range 1500 {
		f := randomForm(r)
		want := f.plain()
		if got, err := f.Exact(t.Context()); err != nil || got.Cmp(want) != 0 {
			t.Fatalf("%+v: Exact is wrong, %v", f, err)
		}
		if word, ok := f.Word(); ok && new(big.Int).SetUint64(word).CmpAbs(want) != 0 {
			t.Fatalf("%+v: Word is %d", f, word)
		}
		if want.Sign() != 0 {
			var mantissa big.Float
			exponent := new(big.Float).SetInt(want).MantExp(&mantissa)
			fraction, _ := mantissa.Float64()
			if log := math.Log10(math.Abs(fraction)) + float64(exponent)*math.Log10(2); math.Abs(f.Log10()-log) > 1e-8 {
				t.Fatalf("%+v: Log10 is %v, want %v", f, f.Log10(), log)
			}
		}

		ring := NewRing(testModuli[r.IntN(len(testModuli))])
		residue := want.Mod(want, new(big.Int).SetUint64(uint64(ring.Mod))).Uint64()
		var got Residue
		if _, err := got.Set(t.Context(), ring, &f, r.IntN(2) == 0); err != nil || got.Value() != residue {
			t.Fatalf("%+v mod %d: got %d, want %d, %v", f, ring.Mod, got.Value(), residue, err)
		}

		// Forms this short would never take the way by factorials, so force it.
		if f.IsZero() {
			continue
		}
		quotient, ok := f.asFactorials()
		if !ok || quotient.steps(ring.powers()) > 1e6 {
			continue
		}
		got = Residue{mod: ring.Mod, counted: ring.powers(), over: 1, under: 1}
		err := got.setByFactorials(t.Context(), &f)
		if f.Negative {
			got.Negate()
		}
		if err != nil || got.Value() != residue || quotient.isMultipleOf(ring.powers()) && residue != 0 {
			t.Fatalf("%+v mod %d by factorials: got %d, want %d, %v", f, ring.Mod, got.Value(), residue, err)
		}
	}
}

func TestSignedLinear(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		a, b, c := rapid.Int64().Draw(t, "a"), rapid.Int64().Draw(t, "b"), rapid.Int64().Draw(t, "c")
		want := new(big.Int).Mul(big.NewInt(a), big.NewInt(b))
		want.Add(want, big.NewInt(c))
		magnitude, negative := SignedLinear(a, b, c)
		if magnitude.Big().CmpAbs(want) != 0 || want.Sign() != 0 && negative != (want.Sign() < 0) {
			t.Fatalf("got %v, negative %t, want %v", magnitude.Big(), negative, want)
		}
	})
}
