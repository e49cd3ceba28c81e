// Package factorials finds long products modulo any M: quotients of factorials,
// such as binomial coefficients, and the products of arithmetic progressions.
//
// Neighbouring rows of a table differ by a few factors, so a row is best reached
// by sliding from the one before it. A far-off row is reached by a jump, whose work
// does not grow with the number of factors. The jump treats each prime power q = p^e
// of M alone, and joins the results by the Chinese remainder theorem.
//
// Let U(n) be the product of the integers up to n that p does not divide. Taking
// one p out of each of the others leaves ⌊n/p⌋!, so
//
//	n! = p^v · U(n) · U(⌊n/p⌋) · U(⌊n/p²⌋) ···,  where v = ⌊n/p⌋ + ⌊n/p²⌋ + ···.
//
// That is Legendre's formula, and it is the reasoning behind the theorems of Kummer,
// Lucas and Granville. Four facts then make a quotient of factorials cheap modulo q:
//
//   - If p divides the quotient e times or more, it is 0, and no U is needed.
//   - U(q-1) is 1 or -1, by Gauss's form of Wilson's theorem. So U(n) is ±U(n mod q).
//   - The integers above q/2 are the negatives of those below. So U(r) is ±1/U(q-1-r).
//   - The U that remain overlap. One sweep from 1 to q/2 serves them all, and skips
//     every stretch in which those above the line cancel those below.
//
// Where e > 1, whole blocks of p integers in that sweep are multiplied by doubling.
// So a jump takes some multiple of p steps at worst, and often far fewer.
package factorials

import (
	"github.com/summa/summa/internal/oracle/effort"
	"github.com/summa/summa/internal/oracle/residue"
)

// A Quotient is the whole number
//
//	Scale · (Start+1)(Start+2)···(Start+Length) / Divisor!.
//
// The zero Quotient is 0.
type Quotient struct {
	Scale   uint64
	Start   residue.Double
	Length  uint64
	Divisor uint64
}

func (q *Quotient) end() residue.Double { return q.Start.Plus(q.Length) }

// A Slider holds the value of one quotient after another, for one goroutine.
type Slider struct {
	value  *residue.Fraction
	at     Quotient
	jumper *jumper
	// unknown lists the primes whose units the last jump did not work out, since
	// their powers divided the value. The value is right for as long as they do.
	unknown []int
}

// NewSlider returns a Slider that holds 1.
func NewSlider(m *residue.Modulus) *Slider {
	return &Slider{value: residue.NewFraction(m), at: Quotient{Scale: 1}, jumper: newJumper(m)}
}

// Parts returns a quotient as a residue, and a unit that it is to be divided by.
func (s *Slider) Parts(meter *effort.Meter, q *Quotient) (value, unit uint64, err error) {
	if q.Scale == 0 {
		return 0, 1, nil
	}
	err = s.moveTo(meter, q)
	if err == nil && !s.isKnown() {
		s.restart(Quotient{Scale: 1})
		err = s.moveTo(meter, q)
	}
	if err != nil {
		s.restart(Quotient{Scale: 1})
		return 0, 1, err
	}
	value, unit = s.value.Parts()
	return value, unit, nil
}

func (s *Slider) isKnown() bool {
	for _, i := range s.unknown {
		if s.value.Exponents[i] < s.jumper.m.Primes()[i].Exponent {
			return false
		}
	}
	return true
}

// restart sets the slider to a quotient whose value is 1.
func (s *Slider) restart(one Quotient) {
	s.value.Reset()
	s.at = one
	s.unknown = s.unknown[:0]
}

// moveTo takes the quickest of three ways: it slides from the quotient at hand, or
// multiplies all the factors of the new one, or jumps.
func (s *Slider) moveTo(meter *effort.Meter, q *Quotient) error {
	factors := distance(s.at.Start, q.Start) + distance(s.at.end(), q.end()) +
		distance(residue.Word(s.at.Divisor), residue.Word(q.Divisor))
	afresh := min(q.Length, outOfReach) + min(q.Divisor, outOfReach)
	if afresh < factors {
		s.restart(Quotient{Scale: 1, Start: q.Start})
		factors = afresh
	}
	if factors > s.jumper.planSteps {
		steps := float64(factors) * s.value.StepsPerFactor()
		jump := s.jumper.planQuotient(q)
		if err := meter.Expect(min(steps, jump.steps)); err != nil {
			return err
		}
		if jump.steps < steps {
			s.at = *q
			s.unknown = jump.skipped
			return s.jumper.land(meter, jump, s.value)
		}
	}
	return s.slideTo(meter, q)
}

// outOfReach is more factors than any limit allows. Three times it fits a word.
const outOfReach = 1 << 61

func distance(a, b residue.Double) uint64 {
	gap, _ := a.Gap(b)
	if gap.High != 0 {
		return outOfReach
	}
	return min(gap.Low, outOfReach)
}

// slideTo puts in the factors by which a quotient differs from the one at hand.
func (s *Slider) slideTo(meter *effort.Meter, q *Quotient) error {
	from := s.at
	s.at = *q
	if from.Scale != q.Scale {
		s.value.Put(residue.Above, q.Scale)
		s.value.Put(residue.Below, from.Scale)
	}
	if err := s.slide(meter, residue.Above, from.end(), q.end()); err != nil {
		return err
	}
	if err := s.slide(meter, residue.Below, from.Start, q.Start); err != nil {
		return err
	}
	return s.slide(meter, residue.Below, residue.Word(from.Divisor), residue.Word(q.Divisor))
}

// slide turns the factorial of from, on one side, into the factorial of to.
func (s *Slider) slide(meter *effort.Meter, side residue.Side, from, to residue.Double) error {
	gap, isShrinking := to.Gap(from)
	if isShrinking {
		side = side.Opposite()
		from = to
	}
	switch gap.Low {
	case 0:
		return nil
	case 1:
		s.value.PutDouble(side, from.Plus(1))
		return nil
	}
	return s.value.PutRange(meter, side, from, gap.Low)
}
