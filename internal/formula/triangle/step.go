package triangle

import (
	"errors"
	"math"

	"github.com/summa/summa/internal/formula/exact"
	"github.com/summa/summa/internal/formula/syntax"
)

// A row holds its first cells. Those from there up to the column end are 0, and the rest
// are unknown. The zero value of a cell C is the number 0.
type row[C any] struct {
	cells []C
	end   int64
	zero  C
}

// at returns the cell in a column, or nil if the row does not reach it.
func (r *row[C]) at(column int64) *C {
	switch {
	case uint64(column) < uint64(len(r.cells)):
		return &r.cells[column]
	case column < r.end:
		return &r.zero
	}
	return nil
}

// endless is the end of a row before the first, which is 0 throughout.
const endless = math.MaxInt64 / 2

// A calculator evaluates what is not a term, for one filler.
type calculator struct {
	*exact.Evaluator
	// isExhausted is set once a limit was met, which only the evaluator can explain.
	isExhausted bool
}

// value evaluates an expression at the current n and at k, and reports whether it is an integer.
func (c *calculator) value(expression exact.Expression, k int64) (exact.Value, bool) {
	if c.isExhausted {
		return exact.Value{}, false
	}
	c.Slots[syntax.SlotK] = k
	value, err := c.attempt(expression)
	if failed, ok := errors.AsType[*exact.Error](err); ok && failed.Cause >= exact.TooLong {
		c.isExhausted = true
	}
	return value, err == nil && value.IsInt()
}

func (c *calculator) attempt(expression exact.Expression) (value exact.Value, err error) {
	defer exact.Catch(&err)
	c.Restart()
	return expression(), nil
}

// A coefficient is a polynomial whose values fit words, or else any expression.
type coefficient struct {
	wordPolynomial
	expression exact.Expression // nil for a polynomial
	calculator *calculator
}

// value is the slow way to a coefficient, which serves either kind.
func (c *coefficient) value(k int64) (exact.Value, bool) {
	if c.expression == nil {
		return exact.Int(c.at(k)), true
	}
	return c.calculator.value(c.expression, k)
}

// A step is a rule that is compiled for one filler, and set to one row at a time.
type step[C any] struct {
	*rule
	holds    exact.Expression // 1 where the condition holds, or nil if there is none
	operands []operand[C]     // the terms, and then the constant
	divisor  *coefficient     // nil for 1
	// keepsZeros is set if a cell is sure to be 0 where its terms are, and those are
	// all parallel and in earlier rows.
	keepsZeros bool
	// readsAhead is set if a term of the same row may lie after the cell that uses it.
	readsAhead bool
}

// An operand is a coefficient times a cell of its source.
type operand[C any] struct {
	coefficient
	column wordPolynomial
	source *row[C]
}

// cell returns the operand's cell for a k, or nil if that is beyond its row.
func (o *operand[C]) cell(k int64) *C { return o.source.at(o.column.at(k)) }

// newStep compiles a rule. Its constant becomes an operand on a row that holds only 1.
func newStep[C any](t *plan, r *rule, c *calculator, one C) step[C] {
	compile := func(node *syntax.Node) coefficient {
		if p, ok := polynomialOf(node); ok && p.fitsWords(t.bounds()) {
			return coefficient{wordPolynomial: newWordPolynomial(&p)}
		}
		if t.onResidues {
			return coefficient{expression: c.CompileResidue(node, int64(t.Config.Mod)), calculator: c}
		}
		return coefficient{expression: c.Compile(node), calculator: c}
	}
	s := step[C]{rule: r, keepsZeros: r.constant == nil && r.divisor == nil}
	for _, term := range r.terms {
		o := operand[C]{coefficient: compile(term.factor), column: newWordPolynomial(&term.column)}
		s.operands = append(s.operands, o)
		s.keepsZeros = s.keepsZeros && o.expression == nil && term.isParallel && term.up > 0
		s.readsAhead = s.readsAhead || !term.isParallel && term.up == 0
	}
	if r.constant != nil {
		s.operands = append(s.operands, operand[C]{coefficient: compile(r.constant), source: &row[C]{cells: []C{one}}})
	}
	if r.divisor != nil {
		divisor := compile(r.divisor)
		s.divisor = &divisor
	}
	if r.Condition != nil {
		holds := c.CompileCondition(r.Condition)
		s.holds = func() exact.Value {
			if holds() {
				return exact.Int(1)
			}
			return exact.Int(0)
		}
	}
	return s
}

// setN moves the step's polynomials to the rule's own n.
func (s *step[C]) setN(n int64) {
	for i := range s.operands {
		s.operands[i].setN(n)
		s.operands[i].column.setN(n)
	}
	if s.divisor != nil {
		s.divisor.setN(n)
	}
}

// zeros returns the columns from first up to end, in which a step that keepsZeros gives 0.
func (s *step[C]) zeros() (first, end int64) {
	end = endless
	for i, term := range s.terms {
		source := s.operands[i].source
		if len(source.cells) > 0 {
			first = max(first, int64(len(source.cells))+term.back)
		}
		end = min(end, source.end+term.back)
	}
	return first, end
}
