package seriescheck

import (
	"math/big"
	"slices"

	"github.com/summa/summa/internal/formula/syntax"
)

// solve extends the first terms of an equation's solution, until A = F(A) below x^count.
// It takes Newton's steps for as long as they gain much, and plain ones after that. The
// result never rests on a step being right, since the equation is tested at the end.
func (e *expander[T]) solve(first series[*big.Rat], count int64) series[T] {
	e.scope.setExactSelf(first)
	r := ring[T]{e.field, e.scope.meter, count}
	a := series[T]{known: whole}
	for _, t := range first.terms {
		a = r.sum(a, r.monomial(r.of(t.coefficient), t.exponent))
	}
	isNewton := true
	agreed, precision := int64(-1), min(count, 2*first.known)
	for {
		image := e.right(a, precision)
		residual := r.difference(image, a).cut(precision)
		order := residual.order()
		switch {
		case order >= count:
			return a.cut(count)
		case order == precision:
			precision = min(count, 2*precision)
			continue
		case order <= agreed:
			panic(fault{errUnsettled})
		}
		isNewton = isNewton && order > agreed+agreed/4
		agreed = order
		if isNewton {
			a = r.sum(a, series[T]{e.newtonStep(r, a, image, residual).terms, whole})
			precision = min(count, 2*min(precision, 2*order))
			continue
		}
		a = image
		// The precision changes seldom, since a walker forgets everything when it does.
		if precision > 2*order || precision <= order+2 {
			precision = min(count, order+order/8+fewFirstTerms)
		}
	}
}

// plainX stands for every argument of the unknown that is just x.
var plainX = &syntax.Node{Op: syntax.X}

// arguments appends the arguments of the unknown that depend on no index.
func (s *scope) arguments(node *syntax.Node, found []*syntax.Node) []*syntax.Node {
	for _, arg := range node.Args {
		found = s.arguments(arg, found)
	}
	if node.Op != syntax.Self {
		return found
	}
	argument := node.Args[0]
	if slices.Contains(found, argument) || argument.Has(syntax.Variable) {
		return found
	}
	return append(found, argument)
}

// A slope is how F changes with the unknown at one argument.
type slope[T any] struct {
	argument *syntax.Node
	value    series[T]
}

// newtonStep returns the d for which d = residual + the sum of slope·d(argument). Each
// slope is the change in F for a nudge that is so small that F is linear in it.
func (e *expander[T]) newtonStep(r ring[T], a, image, residual series[T]) series[T] {
	order, precision := residual.order(), residual.known
	var slopes []slope[T]
	for _, argument := range e.scope.arguments(e.scope.formula.Series, []*syntax.Node{plainX}) {
		// At an argument of higher order, the step tells only past twice its own order.
		if argument != plainX && e.walker.isX(argument) || e.walker.walk(argument).order() > 1 {
			continue
		}
		e.nudge, e.nudged = r.monomial(r.ofInt(1), order), argument
		change := r.difference(e.right(a, precision), image).cut(precision)
		e.nudged = nil
		if change.order() < order {
			return residual
		}
		slopes = append(slopes, slope[T]{argument, r.scale(change, r.ofInt(1), -order)})
	}
	switch {
	case len(slopes) == 0:
		return residual
	case len(slopes) == 1 && slopes[0].argument == plainX && slopes[0].value.order() > 0:
		return r.divide(residual, r.difference(r.constant(1), slopes[0].value))
	}
	e.right(a, precision) // The arguments are to be those of the unknown with no nudge.
	return e.solveLinear(r, slopes, residual)
}

// solveLinear finds a Newton's step one coefficient at a time. It takes each to have no
// effect on itself, which is so in an equation that settles.
func (e *expander[T]) solveLinear(r ring[T], slopes []slope[T], residual series[T]) series[T] {
	g := newGrid(residual.order(), 1, residual.known-residual.order())
	step := make([]T, g.count)
	copy(step, gather(residual, g.origin, g))
	kernels := make([]kernel[T], len(slopes))
	composed := make([][]T, len(slopes)) // the step so far, at each argument
	for i, s := range slopes {
		kernels[i] = r.kernel(gather(s.value, 0, g))
		composed[i] = make([]T, g.count)
	}
	for n := range step {
		for i := range slopes {
			step[n] = r.add(step[n], r.convolve(kernels[i], composed[i], n))
		}
		for i, s := range slopes {
			power := e.walker.argumentPower(s.argument, g.origin+int64(n)).cut(residual.known)
			r.spend(len(power.terms))
			for _, t := range power.terms {
				place := &composed[i][t.exponent-g.origin]
				*place = r.add(*place, r.mul(step[n], t.coefficient))
			}
		}
	}
	return r.scatter(step, g, residual.known)
}
