package definition

import (
	"fmt"

	"github.com/summa/summa/internal/grid"
)

// A Column is an axis as a file shows it. Unless it is Given, the file may supply
// its Range, which until then holds the one value at which the axis would start.
type Column struct {
	grid.Range
	Min             int64
	Given, Optional bool
}

// A Reshaper is a Definition whose files have other columns than its axes, as a
// process has under --struck.
type Reshaper interface {
	Reshape(columns []Column) ([]Column, error)
}

// A Starter is a Definition whose values, where nothing says otherwise, do not
// start at 0 or the least value of each axis.
type Starter interface {
	Start() grid.Point
}

// Columns reads axes as they are typed, of which any may be left out.
func Columns(d Definition, typed []string) ([]Column, error) {
	axes := d.Axes()
	ranges, given, err := grid.ParseSome(d.Name(), axes, typed)
	if err != nil {
		return nil, err
	}
	columns := make([]Column, len(axes))
	for i, axis := range axes {
		if starter, ok := d.(Starter); ok && !given[i] {
			ranges[i].First = starter.Start()[i]
			ranges[i].Last = ranges[i].First
		}
		columns[i] = Column{Range: ranges[i], Min: axis.Min, Given: given[i], Optional: axis.Optional}
	}
	if reshaper, ok := d.(Reshaper); ok {
		return reshaper.Reshape(columns)
	}
	return columns, nil
}

// RangesOf returns the range of each column.
func RangesOf(columns []Column) []grid.Range {
	ranges := make([]grid.Range, len(columns))
	for i, column := range columns {
		ranges[i] = column.Range
	}
	return ranges
}

// A Measurer is a Definition that knows how long a value is without computing it.
type Measurer interface {
	// DigitsAt returns the digits of the value at a point, to within lengthSlack.
	DigitsAt(p grid.Point) (digits int64, known bool)
}

// lengthSlack is how far a Measurer may be from the true number of digits.
const lengthSlack = 3

// CheckLength rejects an exact value whose digits are far too few or too many for
// its point, at once. A mistyped index could otherwise keep an oracle busy for
// hours. It rests on the engines' estimates, so it never accepts a value.
func CheckLength(d Definition, p grid.Point, digits int) error {
	measurer, ok := d.(Measurer)
	if !ok {
		return nil
	}
	want, known := measurer.DigitsAt(p)
	if known && max(want-int64(digits), int64(digits)-want) > lengthSlack {
		return fmt.Errorf("the value has %d digits, and should have about %d; is the index mistyped?", digits, want)
	}
	return nil
}
