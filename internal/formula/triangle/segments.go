package triangle

import (
	"slices"

	"github.com/summa/summa/internal/formula/syntax"
)

// The rule that wins can change only where a pattern such as T(n,n) matches, or where a
// comparison changes sides. Nearly all comparisons are linear in k, so those columns are
// few, and one look at the rules serves all the cells between two of them.

// A crossing is the difference of a comparison's two sides, which is linear in k.
type crossing struct {
	rule       *syntax.Rule
	difference polynomial
}

// addCuts notes where a rule may start or stop fitting, along a row.
func (t *plan) addCuts(r *syntax.Rule) {
	switch step := r.Indices[1].K; {
	case step != 0 && step != 1:
		t.isStriped = true
	case step == 1 && r.Condition != nil:
		t.addCrossings(r, r.Condition)
	}
}

func (t *plan) addCrossings(r *syntax.Rule, condition *syntax.Node) {
	if !condition.Uses(syntax.SlotK) {
		return
	}
	switch condition.Op {
	case syntax.And, syntax.Or:
		for _, arg := range condition.Args {
			t.addCrossings(r, arg)
		}
		return
	case syntax.Less, syntax.AtMost, syntax.Equal, syntax.NotEqual:
		f, ok := formOf(operation(syntax.Subtract, condition.Args...))
		if !ok || f.divisor != nil && f.divisor.Uses(syntax.SlotK) {
			break
		}
		difference, ok := polynomialOf(f.numerator())
		if ok && difference.degreeInK() == 1 && difference.fitsWords(t.bounds()) {
			t.crossings = append(t.crossings, crossing{r, difference})
			return
		}
	}
	t.isStriped = true
}

// A cutter finds the segments of rows.
type cutter struct {
	plan        *plan
	differences []wordPolynomial // of the plan's crossings
	ends        []int64
}

func newCutter(t *plan) cutter {
	c := cutter{plan: t}
	for i := range t.crossings {
		c.differences = append(c.differences, newWordPolynomial(&t.crossings[i].difference))
	}
	return c
}

// segmentEnds returns the column after each segment of a row, in order. Some may repeat.
func (c *cutter) segmentEnds(row, width int64) []int64 {
	c.ends = c.ends[:0]
	isolate := func(column int64) {
		if 0 <= column && column < width {
			c.ends = append(c.ends, column, column+1)
		}
	}
	for _, r := range c.plan.Formula.Rules {
		if n, ok := ownN(r, row); ok && r.Indices[1].K == 0 {
			isolate(r.Indices[1].N*n + r.Indices[1].Plus)
		}
	}
	for i := range c.differences {
		r, difference := c.plan.crossings[i].rule, &c.differences[i]
		n, ok := ownN(r, row)
		if !ok {
			continue
		}
		difference.setN(n)
		if slope := difference.inK[1]; slope != 0 {
			// The true root is less than 1 from this, so the sign is constant on either side.
			root := -difference.inK[0] / slope
			isolate(root + r.Indices[1].N*n + r.Indices[1].Plus)
		}
	}
	slices.Sort(c.ends)
	c.ends = append(c.ends, width)
	return c.ends
}

// ownN returns the n for which a rule's first index is a row.
func ownN(r *syntax.Rule, row int64) (n int64, ok bool) {
	step, rest := r.Indices[0].N, row-r.Indices[0].Plus
	switch step {
	case 0:
		return 0, rest == 0
	case 1:
		return rest, true
	}
	return rest / step, rest%step == 0
}
