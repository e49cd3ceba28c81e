package check

import (
	"math/big"
	"slices"

	"github.com/summa/summa/internal/formula/syntax"
)

// This file splits the body of a sum into factors that each depend on one linear form in
// the variables. For instance, binomial(n,k)·2^k is n! times 2^k/k! times 1/(n-k)!, whose
// forms are n, k and n-k. A row of the sum is then a dot product of tables that every
// row shares.

// A direction is a linear form with coprime coefficients, one for each slot, of which the
// first that is not 0 is positive. That of a constant is all zeros.
type direction []int64

const (
	// steepest is the greatest coefficient of a direction. A row uses only one entry in so many.
	steepest = 64
	// highestPower is the greatest exponent that is shared out among the factors of its base.
	highestPower = 64
)

func (d direction) isZero() bool { return slices.Min(d) == 0 && slices.Max(d) == 0 }

// directionOf returns nil unless a node is sure to be a function of one direction.
func directionOf(node *syntax.Node, slots int) direction {
	d := make(direction, slots)
	free := 0
	for slot := range d {
		if isFreeIn(node, slot) {
			d[slot] = 1
			free++
		}
	}
	if free <= 1 {
		return d
	}
	if f := formOf(node, slots); f != nil {
		if d := directionOfForm(f); d != nil {
			return d
		}
	}
	if isLoop(node) {
		return nil
	}
	clear(d)
	for _, arg := range node.Args {
		switch along := directionOf(arg, slots); {
		case along == nil:
			return nil
		case d.isZero():
			d = along
		case !along.isZero() && !slices.Equal(d, along):
			return nil
		}
	}
	return d
}

func directionOfForm(f form) direction {
	d := make(direction, len(f)-1)
	var shared, lead int64
	for slot := range d {
		var ok bool
		if d[slot], ok = smallInteger(f[slot], steepest); !ok {
			return nil
		}
		shared = gcd(shared, d[slot])
		if lead == 0 {
			lead = d[slot]
		}
	}
	if lead == 0 {
		return d
	}
	if lead < 0 {
		shared = -shared
	}
	for slot := range d {
		d[slot] /= shared
	}
	return d
}

// unit returns values of the variables at which a direction is 1, or all 0 for a constant.
// It runs Euclid's algorithm on the coefficients, with a point for each remainder.
func (d direction) unit() []int64 {
	value, point := int64(0), make([]int64, len(d))
	for slot, next := range d {
		nextPoint := make([]int64, len(d))
		nextPoint[slot] = 1
		for next != 0 {
			quotient := value / next
			for i := range point {
				point[i] -= quotient * nextPoint[i]
			}
			value, next = next, value-quotient*next
			point, nextPoint = nextPoint, point
		}
	}
	for i := range point {
		point[i] *= value // which is 1 or -1
	}
	return point
}

// A role says what a factor makes of its node.
type role int

const (
	itself role = iota
	// factorialOf is in doubt for a negative number.
	factorialOf
	// belowBinomial is the factorial of k or of n-k in binomial(n,k). Where that is
	// negative the binomial is 0, given that n is not negative too.
	belowBinomial
)

// A factor is a function of one direction, raised to a power.
type factor struct {
	node      *syntax.Node
	role      role
	direction direction
	power     int64
	// isDivisor is set if the body divides by the factor, even if it then divides by the quotient.
	isDivisor bool
}

var numberOne = &syntax.Node{Op: syntax.Number, Value: big.NewInt(1)}

// A separator gathers the factors of a body.
type separator struct {
	slots   int
	index   int  // the slot of the sum's index
	divides bool // whether the arithmetic does
	factors []factor
}

// separate reports false unless a node, raised to a power, is a product of factors. One
// that is free of the index needs no direction.
func (s *separator) separate(node *syntax.Node, power int64, isDivisor bool) bool {
	along := directionOf(node, s.slots)
	if along != nil || !isFreeIn(node, s.index) {
		s.factors = append(s.factors, factor{node, itself, along, power, isDivisor})
		return true
	}
	switch node.Op {
	case syntax.Multiply:
		return s.separate(node.Args[0], power, isDivisor) && s.separate(node.Args[1], power, isDivisor)
	case syntax.Divide:
		return s.divides && s.separate(node.Args[0], power, isDivisor) && s.separate(node.Args[1], -power, true)
	case syntax.Negate:
		minusOne := &syntax.Node{Op: syntax.Negate, Args: []*syntax.Node{numberOne}}
		return s.separate(minusOne, power, isDivisor) && s.separate(node.Args[0], power, isDivisor)
	case syntax.Power:
		exponent, ok := smallConstant(node.Args[1], s.slots, highestPower/max(power, -power))
		return ok && exponent > 0 && s.separate(node.Args[0], power*exponent, isDivisor)
	case syntax.Call:
		return node.Function == syntax.Binomial && s.separateBinomial(node, power, isDivisor)
	}
	return false
}

func (s *separator) separateBinomial(node *syntax.Node, power int64, isDivisor bool) bool {
	rest := &syntax.Node{Op: syntax.Subtract, Args: node.Args}
	parts := []factor{
		{node: node.Args[0], role: factorialOf, power: power},
		{node: node.Args[1], role: belowBinomial, power: -power},
		{node: rest, role: belowBinomial, power: -power},
	}
	for _, part := range parts {
		part.isDivisor = isDivisor
		if part.direction = directionOf(part.node, s.slots); part.direction == nil {
			return false
		}
		s.factors = append(s.factors, part)
	}
	return true
}
