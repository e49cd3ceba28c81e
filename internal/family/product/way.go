package product

import "github.com/summa/summa/internal/modular"

// A way is a method of finding a form's residue.
type way int

const (
	byZero       way = iota // The residue is known to be 0.
	byPeriods               // one period of each progression, with no division
	byTerms                 // every term, counting the primes of M
	byFactorials            // whole factorials, modulo each prime power of M
)

// fewSteps is too little work to repay looking for a shortcut, which may factor M.
const fewSteps = 10_000

// Steps estimates the multiplications that Residue.Set needs for a form.
func (ring *Ring) Steps(f *Form) float64 {
	_, steps := ring.wayTo(f, false)
	return steps
}

// PlainSteps is Steps without the shortcut through factorials, whose cost swings
// widely from one point to the next.
func (ring *Ring) PlainSteps(f *Form) float64 {
	switch {
	case f.IsZero():
		return 0
	case f.Divides():
		return f.termCount()
	}
	steps := 0.0
	for _, p := range &f.Terms {
		if p.vanishes(ring.Mod) {
			return 0
		}
		if p.Count > 0 {
			steps += min(float64(p.Count), 2*float64(p.period(ring.Mod)))
		}
	}
	return steps
}

func (f *Form) termCount() float64 {
	return float64(f.Terms[0].Count) + float64(f.Terms[1].Count) + 2*float64(f.window().Count)
}

// wayTo chooses the quickest way to a form's residue, and estimates its steps.
func (ring *Ring) wayTo(f *Form, forDividing bool) (way, float64) {
	if f.IsZero() {
		return byZero, 0
	}
	// Counting primes rules out the shortcut by periods. That is worth it unless it
	// costs more than this many jumps, since the rows that follow then take one step each.
	const jumpsSaved = 1000
	best, steps := byTerms, f.termCount()
	if !f.Divides() {
		plain := ring.PlainSteps(f)
		if !forDividing || steps > jumpsSaved*(plain+1) {
			best, steps = byPeriods, plain
		}
		if best == byPeriods && (f.Terms[0].vanishes(ring.Mod) || f.Terms[1].vanishes(ring.Mod)) {
			return byZero, 0
		}
	}
	if steps <= fewSteps {
		return best, steps
	}
	quotient, ok := f.asFactorials()
	if !ok {
		return best, steps
	}
	if factorialSteps := quotient.steps(ring.powers()); factorialSteps < steps {
		best, steps = byFactorials, factorialSteps
	}
	if steps > fewSteps && quotient.isMultipleOf(ring.powers()) {
		return byZero, 0
	}
	return best, steps
}

// A factorial is n!, as a factor or as a divisor.
type factorial struct {
	n       uint64
	divides bool
}

// exponent returns what the factorial adds to the exponent of a prime. That may wrap
// around, but the total for a whole form does not.
func (f factorial) exponent(q modular.PrimePower) int64 {
	if f.divides {
		return -int64(q.FactorialExponent(f.n))
	}
	return int64(q.FactorialExponent(f.n))
}

// A factorialQuotient is a form written as factorials, times a rest with no binomial.
type factorialQuotient struct {
	factorials []factorial
	rest       Form
}

// asFactorials writes each product of consecutive terms, a to b, as b!/(a-1)!. It
// reports false if the binomial's terms do not fit words.
func (f *Form) asFactorials() (quotient factorialQuotient, ok bool) {
	add := func(p Progression) {
		before := p.First.Low - 1
		quotient.factorials = append(quotient.factorials, factorial{before + p.Count, false}, factorial{before, true})
	}
	quotient.rest = Form{Terms: f.Terms, Divisor: f.Divisor}
	for i, p := range &f.Terms {
		if p.Step == 1 && p.Count > 0 && p.fitsWords() {
			add(p)
			quotient.rest.Terms[i] = Progression{}
		}
	}
	window := f.window()
	if window.Count > 0 {
		add(window)
		quotient.factorials = append(quotient.factorials, factorial{window.Count, true})
	}
	return quotient, window.fitsWords()
}

func (q *factorialQuotient) steps(powers []modular.PrimePower) float64 {
	// Joining the prime powers takes a few inversions and powers for each.
	const joinSteps = 200
	steps := q.rest.termCount()
	for _, f := range q.factorials {
		for _, power := range powers {
			steps += power.FactorialSteps(f.n) + joinSteps*float64(len(powers))
		}
	}
	return steps
}

// isMultipleOf reports whether the factorials alone, less the divisor, hold every prime
// power. For a binomial, this is Kummer's count of carries.
func (q *factorialQuotient) isMultipleOf(powers []modular.PrimePower) bool {
	for _, power := range powers {
		var exponent int64
		for _, f := range q.factorials {
			exponent += f.exponent(power)
		}
		for divisor := max(1, q.rest.Divisor); divisor%power.Prime == 0; divisor /= power.Prime {
			exponent--
		}
		if exponent < int64(power.Exponent) {
			return false
		}
	}
	return true
}
