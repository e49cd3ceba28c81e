package verify

import (
	"slices"
	"strings"

	"github.com/summa/summa/internal/definition"
	"github.com/summa/summa/internal/grid"
	"github.com/summa/summa/internal/refusal"
	"github.com/summa/summa/output"
)

const absent = -1

// textColumns says which column of a text holds what.
type textColumns struct {
	axes          []int
	rowNumber     int
	value         int
	digits, log10 int
	// maySkip is set for a b-file, whose author need not list every index.
	maySkip bool
	unused  []string
}

// hasPlaces says whether rows tell where they belong, or must be counted.
func (t *textColumns) hasPlaces() bool {
	return t.rowNumber != absent || slices.Max(t.axes) != absent
}

// matchColumns goes by the header where that names the axes, and else by the
// number of columns.
func matchColumns(text *output.TextReader, axes []definition.Column) (*textColumns, error) {
	named := func(name string) int { return slices.Index(text.Header, name) }
	t := &textColumns{
		axes: slices.Repeat([]int{absent}, len(axes)), rowNumber: absent,
		value: named("value"), digits: named("digits"), log10: named("log10"),
	}
	var others []int // the columns that are still unexplained
	for column := range text.Columns {
		if column != t.value && column != t.digits && column != t.log10 && (text.Header == nil || column < len(text.Header) && text.Header[column] != "") {
			others = append(others, column)
		}
	}
	if text.List {
		t.value, others = 0, nil
	}
	byName := true
	for i, axis := range axes {
		t.axes[i] = named(axis.Name)
		byName = byName && (t.axes[i] != absent || isFixed(axis))
	}
	if byName = byName && t.hasPlaces(); byName {
		others = slices.DeleteFunc(others, func(column int) bool { return slices.Contains(t.axes, column) })
	}
	if t.value == absent {
		if len(others) == 0 {
			return nil, refusal.Errorf("it has no column of values; name one \"value\"")
		}
		t.value, others = others[len(others)-1], others[:len(others)-1]
	}
	if byName {
		for _, column := range others {
			t.unused = append(t.unused, text.Header[column])
		}
		return t, nil
	}
	return t, t.matchByPosition(text, axes, others)
}

// isFixed says whether an axis has one known value, and so needs no column.
func isFixed(axis definition.Column) bool {
	return axis.Given && !axis.Spans || !axis.Given && axis.Optional
}

func (t *textColumns) matchByPosition(text *output.TextReader, axes []definition.Column, others []int) error {
	t.axes = slices.Repeat([]int{absent}, len(axes))
	var open, spanning []int
	var names []string
	for i, axis := range axes {
		if names = append(names, axis.Name); !axis.Given && !axis.Optional {
			open = append(open, i)
		} else if axis.Given && axis.Spans {
			spanning = append(spanning, i)
		}
	}
	switch ranging := slices.Concat(spanning, open); {
	case len(others) == 1 && len(ranging) <= 1:
		t.axes[append(ranging, len(axes)-1)[0]], t.maySkip = others[0], text.IsBFile()
	case len(others) == len(axes):
		t.axes = others
	case len(others) > 1:
		return refusal.Errorf("it has %d columns, which do not match the axes; give it a header such as %s,value", text.Columns, strings.Join(names, ","))
	case len(open) > 0:
		axis := axes[open[0]]
		return refusal.Errorf("its rows do not show the axis %s; add its value or range, such as %s=%d..100", axis.Name, axis.Name, axis.Min)
	case len(others) == 1:
		t.rowNumber, t.maySkip = others[0], text.IsBFile()
	}
	return nil
}

// readPoint sets the axes that have a column.
func (t *textColumns) readPoint(chunk *output.TextChunk, p *grid.Point) (err error) {
	for axis, column := range t.axes {
		if column != absent {
			if p[axis], err = chunk.Index(column); err != nil {
				return err
			}
		}
	}
	return nil
}
