// Package lines writes rows as lines of text, for the formats that are made of them.
//
// A line is a prefix, a value, any extra columns and LF. Along a run only one number
// of the prefix moves, and mostly only in its last four digits. So the prefix is
// formatted once for up to 10,000 lines, and those digits are patched in from a table.
package lines

import (
	"encoding/binary"
	"slices"
	"strconv"

	"github.com/summa/summa/internal/format"
	"github.com/summa/summa/internal/grid"
)

const (
	// overrun is how far past its end a value or a prefix may be read and written.
	overrun = 32
	// extraBytes bounds an extra column: a comma, and a float64 in its shortest form.
	extraBytes = 32
)

// A Style says what stands before the value on each line.
type Style struct {
	Separator byte
	// Numbers is how many numbers there are.
	Numbers int
	// Label turns the run that starts at a row into the numbers of its lines. If it
	// is nil, they are the axes.
	Label func(run grid.Run, row int64) grid.Run
}

func (s Style) label(run grid.Run, row int64) grid.Run {
	if s.Label == nil {
		return run
	}
	return s.Label(run, row)
}

type encoder struct {
	style   Style
	columns []bool // for each extra one, whether it is digits and not log10
	extras  format.Extras
	prefix  []byte
}

// NewEncoder returns an encoder of lines in a style.
func NewEncoder(style Style, schema format.Schema) format.Encoder {
	e := &encoder{style: style}
	for _, name := range schema.Extras {
		e.columns = append(e.columns, name == format.ColumnDigits)
	}
	return e
}

func (e *encoder) Encode(chunk *format.Chunk, rows *format.Rows) error {
	chunk.Rows = int64(rows.Values.Len())
	if len(e.columns) > 0 {
		e.extras.Compute(rows.Values)
	}
	row := 0
	for run := range rows.Runs {
		run = e.style.label(run, rows.First+int64(row))
		for run.Count > 0 {
			endings, width := endingsFrom(run.Start[run.Axis], run.Count)
			end := e.formatPrefix(&run)
			e.appendLines(chunk, rows, row, endings, end-width, width)
			row += len(endings)
			run.Count -= int64(len(endings))
			run.Start[run.Axis] += int64(len(endings))
		}
	}
	return nil
}

// formatPrefix formats that of a run's first line, and returns where its moving number ends.
func (e *encoder) formatPrefix(run *grid.Run) (end int) {
	e.prefix = e.prefix[:0]
	for axis, number := range run.Start[:e.style.Numbers] {
		e.prefix = strconv.AppendInt(e.prefix, number, 10)
		if axis == run.Axis {
			end = len(e.prefix)
		}
		e.prefix = append(e.prefix, e.style.Separator)
	}
	e.prefix = slices.Grow(e.prefix, overrun)
	return end
}

// appendLines appends a line for each ending, from a row on. The ending's last
// width digits replace those at an offset in the prefix.
func (e *encoder) appendLines(chunk *format.Chunk, rows *format.Rows, row int, endings []uint32, offset, width int) {
	values := rows.Values
	starts := values.Starts[row:][:len(endings)]
	ends := values.Ends[row:][:len(endings)]
	text := values.Text[:ends[len(ends)-1]+overrun]
	length := len(e.prefix)
	prefix := e.prefix[:length+overrun]
	patch := patch{
		offset: offset,
		shift:  uint32(8 * (endingDigits - width)),
		after:  binary.LittleEndian.Uint32(prefix[offset:]) &^ (1<<(8*width) - 1),
	}

	at := len(chunk.Data)
	besideValue := length + extraBytes*len(e.columns) + len("\n")
	out := format.Grow(chunk.Data, int(ends[len(ends)-1]-starts[0])+len(endings)*besideValue+2*overrun)
	if length <= vectorBytes && len(e.columns) == 0 && len(values.Text) <= shortValue*len(values.Ends) {
		line := shortLine{prefix: vector(prefix), length: length, patch: patch}
		chunk.Data = out[:at+line.repeat(out[at:], text, starts, ends, endings)]
		return
	}
	tables := allEndings()
	for i, ending := range endings {
		copyShort(out[at:], prefix[:length])
		binary.LittleEndian.PutUint32(out[at+offset:], patch.word(ending))
		at += length
		at += copyShort(out[at:], text[starts[i]:ends[i]])
		for _, isDigits := range e.columns {
			out[at] = e.style.Separator
			at++
			if isDigits {
				at += tables.putCount(out[at:], e.extras.Digits[row+i])
			} else {
				at += tables.putLogarithm(out[at:], e.extras.Log10[row+i])
			}
		}
		out[at] = '\n'
		at++
	}
	chunk.Data = out[:at]
}

// copyShort is copy for buffers that both have room for the overrun.
func copyShort(to, from []byte) int {
	if len(from) > overrun {
		return copy(to, from)
	}
	first, second := vector(from[:vectorBytes]), vector(from[vectorBytes:overrun])
	*(*vector)(to) = first
	*(*vector)(to[vectorBytes:]) = second
	return len(from)
}
