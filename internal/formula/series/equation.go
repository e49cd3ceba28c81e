package series

import (
	"errors"
	"fmt"

	"github.com/summa/summa/internal/formula/exact"
	"github.com/summa/summa/internal/formula/series/program"
)

// The meaning of A = F(A) is the limit of iterating F from 1, or failing that from 0.
// That is done literally for the first terms. The program then makes each further
// coefficient from those before it, and proves on the way that it depends on no
// others, so that the iteration would have reached the same one.

// firstTermCounts are how many terms are found by iterating. The second is for an
// equation whose nature shows only late, such as A = x^20 + A^2.
var firstTermCounts = [...]int{10, 64}

const (
	// mostStalls is how many rounds in a row may fix no new coefficient.
	mostStalls = 8
	// longestWanderer is the most bytes of a constant term that is still changing.
	longestWanderer = 256
)

// firstTerms returns the first coefficients of the solution of the formula's equation.
func (p *planner) firstTerms() ([]exact.Value, error) {
	var causes []*exact.Error
	for _, start := range []int64{1, 0} {
		terms, err := p.firstTermsFrom(start)
		var cause *exact.Error
		if !errors.As(err, &cause) || cause.Cause == exact.Stopped {
			return terms, err
		}
		causes = append(causes, cause)
	}
	const lead = "this equation does not settle when it is iterated from 1, or from 0"
	if first := causes[0]; !errors.Is(first, program.ErrUnsettled) && !errors.Is(causes[1], program.ErrUnsettled) {
		return nil, &exact.Error{Cause: first.Cause, Span: first.Span, Err: fmt.Errorf("%s: %w", lead, first.Err)}
	}
	name := p.formula.Name
	return nil, &exact.Error{Span: p.formula.Series.Span, Err: fmt.Errorf(
		"%s; write it so that each coefficient follows from earlier ones, as in %[2]s(x) = 1 + x*%[2]s(x)^2",
		lead, name)}
}

func (p *planner) firstTermsFrom(start int64) (terms []exact.Value, err error) {
	for _, count := range firstTermCounts {
		if terms, err = p.iterate(start, count); err != nil {
			return nil, err
		}
		// Two more terms, an even and an odd one, show whether the program can go on.
		err = p.trySolving(terms, count+2)
		if !errors.Is(err, program.ErrUnsettled) && !errors.Is(err, errFewTerms) {
			return terms, err
		}
	}
	if p.isExactSolution(terms) {
		p.isPolynomial = true
		return terms, nil
	}
	// The iteration has not failed, so the next start must not be tried.
	return nil, p.formula.Errorf(p.formula.Series.Span,
		"this equation does not settle: a coefficient depends on itself, or on a later one")
}

// iterate applies the equation's right side until so many coefficients stop changing.
func (p *planner) iterate(start int64, count int) (terms []exact.Value, err error) {
	defer exact.Catch(&err)
	terms = make([]exact.Value, count)
	terms[0] = exact.Int(start)
	for fixed, stalls := -1, 0; stalls < mostStalls; stalls++ {
		c, v := p.compile(int64(count), func(c *compiler) value { return c.iterateOf(terms) })
		next := c.builder.Program(c.node(v), nil, count).Exact(c.budget)
		agreed := 0
		for agreed < count && c.budget.Cmp(next[agreed], terms[agreed]) == 0 {
			agreed++
		}
		if agreed == count {
			return terms, nil
		}
		if agreed == 0 && next[0].Bytes() > longestWanderer {
			break
		}
		if agreed > fixed {
			fixed, stalls = agreed, 0
		}
		terms = next
	}
	return nil, &exact.Error{Err: program.ErrUnsettled}
}

func (c *compiler) polynomialOf(terms []exact.Value) program.Polynomial {
	monomials := make([]program.Monomial, len(terms))
	for i, term := range terms {
		monomials[i] = program.Monomial{Exponent: int64(i), Coefficient: term}
	}
	return program.Collect(c.budget, monomials)
}

// iterateOf returns a polynomial to stand for the unknown.
func (c *compiler) iterateOf(terms []exact.Value) value {
	p := c.polynomialOf(terms)
	if len(p) == 0 {
		return zeroTo(allKnown)
	}
	return c.fromNode(c.builder.Polynomial(p), allKnown, false)
}

// unknownOf returns the unknown itself, given its first terms. If those are integral
// and the right side keeps that so, then by induction every iterate is integral.
func (c *compiler) unknownOf(terms []exact.Value) value {
	isIntegral := true
	for i, term := range terms {
		isIntegral = isIntegral && c.isIntegral(term, int64(i))
	}
	return c.fromNode(c.builder.Unknown(terms), allKnown, isIntegral)
}

// trySolving computes so many coefficients of the solution, and returns only the error.
func (p *planner) trySolving(terms []exact.Value, count int) (err error) {
	defer exact.Catch(&err)
	c, v := p.compile(int64(count), func(c *compiler) value { return c.unknownOf(terms) })
	c.builder.Program(c.self.node, c.node(v), count).Exact(c.budget)
	return nil
}

// isExactSolution reports whether a polynomial is seen to satisfy the equation to every order.
func (p *planner) isExactSolution(terms []exact.Value) bool {
	isExact := false
	attempt := func() (err error) {
		defer exact.Catch(&err)
		c, v := p.compile(int64(len(terms)), func(c *compiler) value {
			self := c.iterateOf(terms)
			c.selfAtX = c.fromPolynomial(c.polynomialOf(terms), allKnown, false)
			return self
		})
		difference := c.add(v, c.selfAtX.negate())
		isExact = difference.isZero() && difference.known == allKnown
		return nil
	}
	return attempt() == nil && isExact
}
