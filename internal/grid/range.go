package grid

import (
	"fmt"
	"math"
	"strconv"
)

// Unbounded is the Min of an axis that takes negative values. It is one above
// the least int64, so that every value of an axis can be negated.
const Unbounded = -math.MaxInt64

// An Axis is one argument of a table.
type Axis struct {
	Name     string
	Min      int64 // the least value in the table's domain
	Optional bool
	Default  int64
}

// A Range is the values of one axis, both ends included. An end is the constant
// First or Last, unless From or To makes it follow an earlier axis.
type Range struct {
	Name        string
	First, Last int64
	From, To    Bound
	Spans       bool // typed with "..", even if it holds one value
}

// IsConstant reports whether neither end follows an earlier axis.
func (r Range) IsConstant() bool { return !r.From.IsSet() && !r.To.IsSet() }

// String writes the range in the one form that footers record.
func (r Range) String() string {
	first := endString(r.First, r.From)
	if !r.Spans && r.From == r.To {
		return r.Name + "=" + first
	}
	return r.Name + "=" + first + ".." + endString(r.Last, r.To)
}

func endString(constant int64, bound Bound) string {
	if bound.IsSet() {
		return bound.String()
	}
	return strconv.FormatInt(constant, 10)
}

// A Bound is an end of a range that follows an earlier axis. It stands for
// (Times·axis + Plus)/Over, rounded down. Times is not 0, and Over is positive.
// The zero Bound follows nothing.
type Bound struct {
	Axis              string
	Times, Plus, Over int64
}

// At returns the bound that equals an earlier axis, as the n of k=0..n does.
func At(axis string) Bound { return Bound{Axis: axis, Times: 1, Over: 1} }

// IsSet reports whether the bound follows an axis.
func (b Bound) IsSet() bool { return b.Axis != "" }

// Of returns the bound's value for a value of its axis. A Grid has checked that
// this cannot overflow at any of its points.
func (b Bound) Of(axis int64) int64 {
	numerator := b.Times*axis + b.Plus
	if b.Over == 1 {
		return numerator
	}
	quotient := numerator / b.Over
	if numerator%b.Over < 0 {
		quotient--
	}
	return quotient
}

func (b Bound) String() string {
	var text string
	switch b.Times {
	case 1:
		text = b.Axis
	case -1:
		text = "-" + b.Axis
	default:
		text = fmt.Sprintf("%d*%s", b.Times, b.Axis)
	}
	if b.Plus != 0 {
		text += fmt.Sprintf("%+d", b.Plus)
	}
	switch {
	case b.Over == 1:
		return text
	case b.Plus == 0:
		return fmt.Sprintf("%s/%d", text, b.Over)
	}
	return fmt.Sprintf("(%s)/%d", text, b.Over)
}
