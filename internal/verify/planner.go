package verify

import (
	"slices"
	"strconv"
	"strings"

	"github.com/summa/summa/internal/definition"
	"github.com/summa/summa/internal/format"
	"github.com/summa/summa/internal/refusal"
)

// indexNames are the headings of an index that may come after the values.
var indexNames = []string{"index", "__index_level_0__", "i", "n", "k", "t", "x"}

// A planner works out a plan.
type planner struct {
	plan
	*openFile
	axes   []definition.Column
	choice string // of the value's column
	free   []int  // the columns that are still unexplained
}

// newPlan goes by the header where that names the axes, and else by the number of columns.
func newPlan(f *openFile, axes []definition.Column, choice string, shift int64) (*plan, error) {
	p := &planner{openFile: f, axes: axes, choice: choice}
	p.selection = format.Selection{Digits: format.NoColumn, Log10: format.NoColumn}
	var err error
	switch {
	case f.Text != nil && f.Text.List && choice != "":
		err = refusal.Errorf("it is a list of terms, so it has no columns; drop --column")
	case p.isList():
		p.placing = byCount
		p.selection.AsList = true
	default:
		err = p.matchColumns()
	}
	p.spreadShift(shift)
	return &p.plan, inFile(f.path, err)
}

// isList settles a text that could be a table with no header, or terms on wrapped lines.
func (p *planner) isList() bool {
	text := p.Text
	switch {
	case text == nil || text.Header != nil || p.choice != "":
		return false
	case text.List:
		return true
	case text.Counts || text.Columns < 2:
		return false
	case text.Columns == 2:
		return text.Wrapped && text.Ragged
	}
	return text.Ragged || text.Columns != len(p.axes)+1
}

func (p *planner) named(name string) int { return slices.Index(p.Names, name) }

// nameOf returns what --column takes for a column.
func (p *planner) nameOf(column int) string {
	if column < len(p.Names) && p.Names[column] != "" {
		return p.Names[column]
	}
	return strconv.Itoa(column + 1)
}

func (p *planner) holdsWords(column int) bool {
	return column < len(p.HoldsWords) && p.HoldsWords[column]
}

// take marks a column as explained, and returns it.
func (p *planner) take(column int) int {
	p.free = slices.DeleteFunc(p.free, func(free int) bool { return free == column })
	return column
}

func (p *planner) matchColumns() (err error) {
	for column := range p.Columns {
		// A column with a blank heading holds a spreadsheet's or a data frame's own row numbers.
		if p.Names == nil || column < len(p.Names) && p.Names[column] != "" {
			p.free = append(p.free, column)
		}
	}
	p.selection.Value = p.named(format.ColumnValue)
	if p.choice != "" {
		if p.selection.Value, err = format.FindColumn(p.Names, p.Columns, p.choice); err != nil {
			return err
		}
	}
	p.take(p.selection.Value)
	p.selection.Digits = p.takeNamed(format.ColumnDigits)
	p.selection.Log10 = p.takeNamed(format.ColumnLog10)
	isNamed := p.matchByName()
	if p.selection.Value == format.NoColumn {
		if err := p.guessValue(); err != nil {
			return err
		}
	}
	for _, column := range p.free {
		if !p.holdsWords(column) {
			p.alternatives = append(p.alternatives, p.nameOf(column))
		}
	}
	if !isNamed {
		if err := p.matchByPosition(); err != nil {
			return err
		}
	}
	for _, column := range p.free {
		if name := p.nameOf(column); !strings.HasPrefix(name, "__index_level_") {
			p.unused = append(p.unused, name)
		}
	}
	// Columns of a header that were taken for other axes by position might be values too.
	if len(p.unused) > 0 || !isNamed && p.Names != nil && len(p.indices) > 1 {
		p.valueName = p.nameOf(p.selection.Value)
	}
	return nil
}

// takeNamed returns the free column of a name, or format.NoColumn.
func (p *planner) takeNamed(name string) int {
	if column := p.named(name); slices.Contains(p.free, column) {
		return p.take(column)
	}
	return format.NoColumn
}

// matchByName reports whether the header names every axis that needs a column.
func (p *planner) matchByName() bool {
	var indices []index
	for i, axis := range p.axes {
		column := p.named(axis.Name)
		constant, isPartition := p.partition[axis.Name]
		switch {
		case slices.Contains(p.free, column):
			indices = append(indices, index{axis: i, column: column})
		case isPartition:
			indices = append(indices, index{axis: i, column: format.NoColumn, constant: constant})
		case !isFixed(axis):
			return false
		}
	}
	for _, found := range indices {
		p.take(found.column)
	}
	p.indices = indices
	return len(indices) > 0
}

// guessValue takes the last column that holds numbers and is not called an index.
func (p *planner) guessValue() error {
	if len(p.free) == 0 {
		return refusal.Errorf("it has no column of values; name one \"value\", or choose one with --column")
	}
	value := p.free[len(p.free)-1]
	for _, column := range p.free {
		if !p.holdsWords(column) && !slices.Contains(indexNames, p.nameOf(column)) {
			value = column
		}
	}
	p.selection.Value = p.take(value)
	return nil
}

// positions returns the free columns that may be indices: those before the value,
// or else those after it.
func (p *planner) positions() []int {
	var before, after []int
	for _, column := range p.free {
		switch {
		case p.holdsWords(column):
		case column < p.selection.Value:
			before = append(before, column)
		case p.choice == "" && p.Text != nil || slices.Contains(indexNames, p.nameOf(column)):
			after = append(after, column)
		}
	}
	if len(before) > 0 {
		return before
	}
	return after
}

func (p *planner) matchByPosition() error {
	var ranging []int
	var names []string
	for i, axis := range p.axes {
		names = append(names, axis.Name)
		if !isFixed(axis) {
			ranging = append(ranging, i)
		}
	}
	if len(ranging) == 0 {
		ranging = []int{len(p.axes) - 1}
	}
	columns := p.positions()
	switch {
	case len(columns) == 0:
		p.placing = byCount
	case len(columns) == len(p.axes):
		for axis, column := range columns {
			p.indices = append(p.indices, index{axis: axis, column: p.take(column)})
		}
	case len(columns) == len(ranging) || len(ranging) == 1:
		for i, axis := range ranging {
			p.indices = append(p.indices, index{axis: axis, column: p.take(columns[i])})
		}
	case len(columns) == 1:
		p.placing = byNumber
		p.indices = []index{{column: p.take(columns[0])}}
	default:
		return refusal.Errorf("it has %d columns, which do not match the axes; give it a header such as %s,value",
			p.Columns, strings.Join(names, ","))
	}
	isBFile := p.Text != nil && p.Text.IsBFile()
	p.maySkip = isBFile && p.placing == byAxes && !p.axes[p.indices[0].axis].Given
	return nil
}

// spreadShift gives a shift to each index that ranges, or to the last if none does.
func (p *planner) spreadShift(shift int64) {
	isShifted := false
	for i, found := range p.indices {
		if p.placing == byNumber || !isFixed(p.axes[found.axis]) || i == len(p.indices)-1 && !isShifted {
			p.indices[i].shift = shift
			isShifted = true
		}
	}
}
