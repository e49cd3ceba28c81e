package series

import (
	"context"
	"errors"

	"github.com/summa/summa/internal/engine"
	"github.com/summa/summa/internal/formula/exact"
	"github.com/summa/summa/internal/formula/series/program"
	"github.com/summa/summa/internal/formula/syntax"
)

// A plan is a way to compute the rows below count. It has a cascade or a program.
type plan struct {
	count      int64 // allKnown for a cascade that never ends
	cascade    *cascade
	program    *program.Program
	isEquation bool
	// isIntegral is set where every row is sure to be an integer.
	isIntegral bool
	budget     *exact.Budget
}

// A planner compiles one formula, as often as more rows are needed.
type planner struct {
	ctx     context.Context
	formula *syntax.Formula
	config  engine.Config
	// isPlain leaves out the cascade and the primes, so that tests can compare them.
	isPlain bool

	// terms are the first coefficients of an equation's solution, once they are found.
	terms []exact.Value
	// isPolynomial is set where they are all of it.
	isPolynomial bool
}

// plan plans the rows below count.
func (p *planner) plan(count int64) (_ *plan, err error) {
	defer exact.Catch(&err)
	isEquation := p.formula.Series.Has(syntax.Self)
	if p.lacksFirstTerms() {
		if p.terms, err = p.firstTerms(); err != nil {
			return nil, err
		}
	}
	var c *compiler
	var v value
	if p.isPolynomial {
		isEquation = false
		c = p.newCompiler(count)
		v = c.fromPolynomial(c.polynomialOf(p.terms), allKnown, false)
	} else {
		c, v = p.compile(count, func(c *compiler) value {
			if !isEquation {
				return value{}
			}
			return c.unknownOf(p.terms)
		})
	}

	result := &plan{count: count, isEquation: isEquation, isIntegral: v.isIntegral, budget: c.budget}
	if isEquation {
		result.isIntegral = v.isIntegral && c.self.isIntegral
		result.program = c.builder.Program(c.self.node, c.node(v), int(count))
		return result, nil
	}
	if result.cascade = c.cascade(v); result.cascade != nil && !p.isPlain {
		result.count = max(count, v.known)
		return result, nil
	}
	result.cascade = nil
	result.program = c.builder.Program(c.node(v), nil, int(count))
	return result, nil
}

func (p *planner) lacksFirstTerms() bool { return p.terms == nil && p.formula.Series.Has(syntax.Self) }

func (p *planner) newCompiler(precision int64) *compiler {
	budget := exact.NewBudget(p.ctx, p.config.MaxMemory)
	budget.Doing("expanding the generating function", 0, 0)
	c := newCompiler(p.formula, p.config.Mod, budget, precision)
	c.mark(p.formula.Series)
	return c
}

// compile returns the formula's series, right below x^count and with no pole. A
// division by a power of x loses precision, so it tries ever later cutoffs.
func (p *planner) compile(count int64, self func(*compiler) value) (*compiler, value) {
	const leastRise, mostRise = 16, 2048
	for extra := int64(0); ; {
		c := p.newCompiler(count + extra)
		v, err := c.compileAll(self)
		missing := max(leastRise, extra)
		switch {
		case err == nil && v.known >= count:
			return c, v
		case err == nil:
			missing = max(count-v.known, extra)
			err = &exact.Error{Span: p.formula.Series.Span, Err: errors.New("this divides by too high a power of x")}
		case !errors.Is(err, errImprecise):
			panic(err)
		}
		if extra += missing; extra > count+mostRise {
			panic(err)
		}
	}
}

func (c *compiler) compileAll(self func(*compiler) value) (v value, err error) {
	defer exact.Catch(&err)
	c.self = self(c)
	v = c.compile(c.formula.Series)
	c.mark(c.formula.Series)
	if term, found := c.termBelow(v, 0); found {
		c.fail("this has a pole at x = 0, so it is not a power series; multiply it by x^%d, which shifts the rows",
			-term.Exponent)
	}
	return v, nil
}
