package process

import "github.com/summa/summa/internal/expr"

// runLength is how many values a counter evaluates together. Their words stay in the
// first-level cache.
const runLength = 512

// A counter evaluates an expression in one name, while that name counts up. It evaluates
// a run of values ahead where they are all small, and otherwise goes one at a time.
type counter struct {
	expression *expr.Expr
	runner     *expr.Runner
	name       [1]expr.Int // room for the name's value
	at         int64       // where the last value was taken
	ahead      []int64     // the values after that
	slowLeft   int         // how many more values to evaluate one at a time
}

func newCounter(e *expr.Expr, first int64) *counter {
	return &counter{expression: e, runner: e.Runner(0), at: first - 1}
}

// next returns the next value. isSlow is set if it was evaluated on its own, which may
// have taken any time.
func (c *counter) next() (value expr.Int, isSlow bool, err error) {
	c.at++
	if len(c.ahead) == 0 && c.slowLeft == 0 {
		c.ahead = c.runner.Run(c.name[:], c.at, runLength)
		if c.ahead == nil {
			c.slowLeft = runLength
		}
	}
	if len(c.ahead) > 0 {
		word := c.ahead[0]
		c.ahead = c.ahead[1:]
		return expr.Word(word), false, nil
	}
	c.slowLeft--
	c.name[0] = expr.Word(c.at)
	value, err = c.expression.Eval(c.name[:])
	return value, true, err
}

// evalAt evaluates an expression in one name. Any goroutine may call it.
func evalAt(e *expr.Expr, at int64) (expr.Int, error) { return e.Eval([]expr.Int{expr.Word(at)}) }
