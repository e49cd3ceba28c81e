package factorials

import (
	"context"
	"math/big"
	"testing"

	"pgregory.net/rapid"

	"github.com/summa/summa/internal/oracle/effort"
	"github.com/summa/summa/internal/oracle/residue"
)

var testModuli = []uint64{2, 4, 8, 7, 343, 360, 1009, 1 << 40, 1e18, 101 * 101 * 103, 2 * 1_000_003, 1<<61 - 1}

func newMeter() *effort.Meter { return effort.Start(context.Background(), "") }

func TestJumpsAgreeWithEveryFactor(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		for _, mod := range testModuli {
			m := residue.New(mod)
			q := Quotient{
				Scale:  rapid.Uint64Range(1, 50).Draw(t, "scale"),
				Start:  residue.Double{High: rapid.Uint64Max(1).Draw(t, "high"), Low: rapid.Uint64().Draw(t, "low")},
				Length: rapid.Uint64Max(5000).Draw(t, "length"),
			}
			q.Divisor = q.Length - min(q.Length, rapid.Uint64Max(2).Draw(t, "shortfall"))
			want := residue.NewFraction(m)
			want.Put(residue.Above, q.Scale)
			for i := range q.Length {
				want.PutDouble(residue.Above, q.Start.Plus(i+1))
			}
			for i := range q.Divisor {
				want.Put(residue.Below, i+1)
			}
			j, got := newJumper(m), residue.NewFraction(m)
			if err := j.land(newMeter(), j.planQuotient(&q), got); err != nil {
				t.Fatal(err)
			}
			// The units must agree even where the value is 0, as later rows slide from them.
			if m.Divide(got.Parts()) != m.Divide(want.Parts()) ||
				m.Divide(got.Units[0], got.Units[1]) != m.Divide(want.Units[0], want.Units[1]) {
				t.Fatalf("mod %d: got %+v, want %+v", mod, got, want)
			}
		}
	})
}

func TestMultifactorialJumpsAgreeWithEveryFactor(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		for _, mod := range testModuli {
			m := residue.New(mod)
			k, n := rapid.Uint64Range(1, 210).Draw(t, "k"), rapid.Uint64Max(3000).Draw(t, "n")
			want := uint64(1)
			for i := range n {
				want = m.Mul(want, i*k+1)
			}
			f := NewMultifactorial(m)
			f.k = k
			if got, err := f.jump(newMeter(), n); err != nil || got != want {
				t.Fatalf("mod %d: got %d, %v; want %d", mod, got, err, want)
			}
		}
	})
}

// Lucas's theorem gives C(2p+a, p+b) = 2·C(a,b) modulo p, which is 0 for b > a. The
// slider skips that sweep, and must make it up when a reaches b.
func TestSliderLeavesAStretchOfZeros(t *testing.T) {
	const p, b = 20_000_003, 7_000_000
	m := residue.New(p)
	s := NewSlider(m)
	for a := int64(b - 2); a <= b+2; a++ {
		q := Quotient{Scale: 1, Start: residue.Word(uint64(p + a - b)), Length: p + b, Divisor: p + b}
		value, unit, err := s.Parts(newMeter(), &q)
		var want uint64
		if a >= b {
			want = m.Mul(2, m.OfBig(new(big.Int).Binomial(a, a-b)))
		}
		if got := m.Divide(value, unit); err != nil || got != want {
			t.Errorf("a=%d: got %d, %v; want %d", a, got, err, want)
		}
	}
}
