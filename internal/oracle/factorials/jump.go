package factorials

import (
	"cmp"
	"math/bits"
	"slices"

	"github.com/summa/summa/internal/oracle/effort"
	"github.com/summa/summa/internal/oracle/residue"
)

// A jumper works out far-off quotients, one prime power at a time.
type jumper struct {
	m     *residue.Modulus
	parts []*primePart // made when the first jump is planned
	// planSteps is about what planning a jump costs. A shorter slide needs no plan.
	planSteps uint64
}

func newJumper(m *residue.Modulus) *jumper {
	// Each digit of a word in base p gives three terms, to be found and sorted.
	const stepsPerDigit = 32
	j := &jumper{m: m}
	for _, p := range m.Primes() {
		digits := 64/(bits.Len64(p.Prime)-1) + 1
		j.planSteps += uint64(stepsPerDigit * digits)
	}
	return j
}

func (j *jumper) primeParts() []*primePart {
	if j.parts == nil {
		for _, p := range j.m.Primes() {
			j.parts = append(j.parts, newPrimePart(j.m, p))
		}
	}
	return j.parts
}

// A jump is the plan for one quotient.
type jump struct {
	sweeps  []sweep // one for each prime power
	steps   float64
	skipped []int // the sweeps that have been emptied
}

// A sweep is a number in the form p^exponent · unit · U(r)^power ···, modulo p^e.
type sweep struct {
	exponent int64
	unit     uint64
	terms    []term // by descending end
}

// A term is U(end)^power.
type term struct {
	end   uint64
	power int64
}

func (j *jumper) planQuotient(q *Quotient) *jump {
	// A cheap sweep is made even for a value of 0, since the next rows may need it.
	const cheapSteps = 1 << 20
	plan := new(jump)
	for i, part := range j.primeParts() {
		s := part.planSweep(q)
		steps := part.sweepSteps(&s)
		if s.exponent >= part.Exponent && steps > cheapSteps {
			s.terms = nil
			plan.skipped = append(plan.skipped, i)
		} else {
			plan.steps += steps
		}
		plan.sweeps = append(plan.sweeps, s)
	}
	return plan
}

// land carries out a jump, and sets a fraction to the result.
func (j *jumper) land(meter *effort.Meter, plan *jump, value *residue.Fraction) error {
	value.Units = [2]uint64{}
	for i, part := range j.parts {
		units, err := part.runSweep(meter, &plan.sweeps[i])
		if err != nil {
			return err
		}
		// A sweep takes out only its own prime, and a Fraction counts them all apart.
		for k, other := range j.parts {
			if k != i {
				power := part.m.Pow(other.Prime, uint64(plan.sweeps[k].exponent))
				units[residue.Below] = part.m.Mul(units[residue.Below], power)
			}
		}
		for side, unit := range units {
			value.Units[side] = j.m.Add(value.Units[side], j.m.Mul(part.weight, unit))
		}
		value.Exponents[i] = plan.sweeps[i].exponent
	}
	return nil
}

// planSweep writes a quotient that is not 0 as a sweep.
func (p *primePart) planSweep(q *Quotient) sweep {
	var s sweep
	scale := q.Scale
	for ; scale%p.Prime == 0; scale /= p.Prime {
		s.exponent++
	}
	s.unit = p.m.Reduce(scale)
	p.addFactorial(&s, q.end(), 1)
	p.addFactorial(&s, q.Start, -1)
	p.addFactorial(&s, residue.Word(q.Divisor), -1)
	slices.SortFunc(s.terms, func(a, b term) int { return cmp.Compare(b.end, a.end) })
	if fromMiddle, ok := p.fromMiddle(s); ok && p.sweepSteps(&fromMiddle) < p.sweepSteps(&s) {
		return fromMiddle
	}
	return s
}

// fromMiddle rewrites a sweep whose powers add up to an even number, so that it skips
// the least integers and takes those up to the middle of the period instead. The middle
// is its own mirror, so the square of its U is 1 or -1.
func (p *primePart) fromMiddle(s sweep) (sweep, bool) {
	var power int64
	for _, t := range s.terms {
		power += t.power
	}
	if p.Prime == 2 || power == 0 || power%2 != 0 {
		return s, false
	}
	middle := p.Power / 2
	squares := uint64(power / 2) // Only its parity matters.
	s.unit = p.m.Alternate(p.timesPeriods(s.unit, squares), squares*(middle-middle/p.Prime))
	s.terms = slices.Concat([]term{{middle, -power}}, s.terms)
	return s, true
}

// addFactorial multiplies a sweep by n! to the power 1 or -1.
func (p *primePart) addFactorial(s *sweep, n residue.Double, power int64) {
	for n != (residue.Double{}) {
		periods, end := n.DivMod(p.Power)
		s.unit = p.timesPeriods(s.unit, periods.Low)
		if mirror := p.Power - 1 - end; mirror < end {
			// The rest of a period is the factors of U(mirror), each negated.
			s.unit = p.m.Alternate(p.timesPeriods(s.unit, 1), mirror-mirror/p.Prime)
			s.terms = append(s.terms, term{mirror, -power})
		} else {
			s.terms = append(s.terms, term{end, power})
		}
		n, _ = n.DivMod(p.Prime)
		// One factorial's exponent may wrap, but that of the whole quotient fits.
		s.exponent += power * int64(n.Low)
	}
}

// timesPeriods multiplies by U(q-1) so many times. That is -1, except that it is 1
// for the powers of 2 from 8 on.
func (p *primePart) timesPeriods(unit, periods uint64) uint64 {
	if p.Prime == 2 && p.Exponent >= 3 {
		return unit
	}
	return p.m.Alternate(unit, periods)
}

// A stretch is the integers above start and up to end, and the power of each of
// them in a sweep.
type stretch struct {
	start, end uint64
	power      int64
}

// stretches yields those whose power is not 0.
func (s *sweep) stretches(yield func(stretch) bool) {
	var power int64
	for i, t := range s.terms {
		power += t.power
		var start uint64
		if i+1 < len(s.terms) {
			start = s.terms[i+1].end
		}
		if power != 0 && start < t.end && !yield(stretch{start, t.end, power}) {
			return
		}
	}
}

func (p *primePart) sweepSteps(s *sweep) float64 {
	var steps float64
	for st := range s.stretches {
		steps += min(p.walkSteps(st.end-st.start), p.blockSteps())
	}
	return steps
}

// runSweep returns the numerator and denominator of a sweep, without p^exponent.
func (p *primePart) runSweep(meter *effort.Meter, s *sweep) ([2]uint64, error) {
	units := [2]uint64{residue.Above: s.unit, residue.Below: 1}
	for st := range s.stretches {
		product, err := p.multiplyUnits(meter, st.start, st.end)
		if err != nil {
			return units, err
		}
		side := residue.Above
		if st.power < 0 {
			side = residue.Below
		}
		units[side] = p.m.Mul(units[side], p.m.Pow(product, uint64(max(st.power, -st.power))))
	}
	return units, nil
}
