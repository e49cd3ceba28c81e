package verify

import (
	"fmt"
	"math"
	"slices"

	"github.com/summa/summa/internal/definition"
	"github.com/summa/summa/internal/format"
	"github.com/summa/summa/internal/grid"
)

// A placing is how a file says which of the table's rows each of its own is.
type placing int

const (
	byAxes   placing = iota // Columns hold the point.
	byNumber                // One column holds the row's number, from 0.
	byCount                 // Nothing does, so the rows are counted.
)

// An index is a column that helps to place a row.
type index struct {
	axis     int // 0 under byNumber
	column   int // or format.NoColumn, where every row has the constant
	constant int64
	shift    int64
}

// A plan says what each column of a file holds.
type plan struct {
	placing placing
	indices []index // in the order of their axes
	// selection lacks the Indices, which scan adds.
	selection format.Selection
	// maySkip is set for a b-file with no range, whose author need not list every index.
	maySkip bool
	// valueName is set where the file has a choice of columns for the value.
	valueName string
	// alternatives are the other columns that --column could choose, and unused
	// those of them that the plan does not read.
	alternatives, unused []string
}

// placesAlike says whether two files of a folder show the same axes.
func (p *plan) placesAlike(other *plan) bool {
	sameAxis := func(a, b index) bool { return a.axis == b.axis }
	return p.placing == other.placing && slices.EqualFunc(p.indices, other.indices, sameAxis)
}

// scan scans a block for a selection. The cells that visit gets have one column of
// Indices for each of the plan's, in the table's own numbering.
func (p *plan) scan(block format.Block, selection format.Selection, visit func(*format.Cells) error) error {
	for _, found := range p.indices {
		if found.column != format.NoColumn {
			selection.Indices = append(selection.Indices, found.column)
		}
	}
	rooms := make([][]int64, len(p.indices))
	placed := new(format.Cells)
	columns := make([][]int64, len(p.indices))
	return block.Scan(&selection, func(cells *format.Cells) error {
		read := cells.Indices
		for i, found := range p.indices {
			if found.column == format.NoColumn {
				columns[i] = slices.Repeat([]int64{found.constant}, cells.Count)
			} else {
				columns[i] = read[0]
				read = read[1:]
			}
			if found.shift != 0 {
				rooms[i] = appendShifted(rooms[i][:0], columns[i], found.shift)
				columns[i] = rooms[i]
			}
		}
		*placed = *cells
		placed.Indices = columns
		return visit(placed)
	})
}

// appendShifted takes a shift from each index. One that overflows becomes the least
// int64, which no axis has.
func appendShifted(shifted, indices []int64, shift int64) []int64 {
	for _, index := range indices {
		difference := index - shift
		if (difference < index) != (shift > 0) {
			difference = math.MinInt64
		}
		shifted = append(shifted, difference)
	}
	return shifted
}

// pointOf returns the point of a row under byAxes. An axis with no column has its one value.
func (p *plan) pointOf(axes []definition.Column, cells *format.Cells, row int) (point grid.Point) {
	next := 0
	for i := range axes {
		switch from := axes[i].From; {
		case next < len(p.indices) && p.indices[next].axis == i:
			point[i] = cells.Indices[next][row]
			next++
		case from.IsSet():
			isParent := func(axis definition.Column) bool { return axis.Name == from.Axis }
			point[i] = from.Of(point[slices.IndexFunc(axes, isParent)])
		default:
			point[i] = axes[i].First
		}
	}
	return point
}

// warnings lists what of a file is left unread.
func (p *plan) warnings(f *openFile) (warnings []string) {
	if f.Text != nil && len(f.Text.Titles) > 0 {
		titles := f.Text.Titles
		warnings = append(warnings, fmt.Sprintf("%s: line %d%s taken for a title, and not checked",
			f.path, titles[0], andMore(int64(len(titles)), "was", "were")))
	}
	if len(p.unused) > 0 {
		warnings = append(warnings, fmt.Sprintf("%s: the column %.40q%s not checked",
			f.path, p.unused[0], andMore(int64(len(p.unused)), "was", "were")))
	}
	return warnings
}
