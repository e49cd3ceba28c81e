// Package lines writes rows as lines of text, for the formats that are made of them.
//
// A line is a prefix, a value, any extra columns and LF. Along a run only one number
// of the prefix moves, and mostly only in its last four digits. So the prefix is
// formatted once for up to 10,000 lines, and those digits are patched in from a table.
// Long values are made with room for the prefix, and are not copied.
package lines

import (
	"encoding/binary"
	"iter"
	"slices"
	"strconv"

	"github.com/summa/summa/internal/batch"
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

// Margins leave room for the prefix and the LF. Extra columns vary too much in length.
func (e *encoder) Margins(row int64, point grid.Point) batch.Margins {
	if len(e.columns) > 0 {
		return batch.Margins{}
	}
	run := e.style.label(grid.Run{Start: point, Count: 1}, row)
	e.formatPrefix(&run)
	return batch.Margins{Before: len(e.prefix), After: len("\n")}
}

func (e *encoder) Encode(chunk *format.Chunk, rows *format.Rows) error {
	values := rows.Values
	chunk.Rows = int64(values.Len())
	if values.HasMargins() && e.fillMargins(rows) {
		chunk.Data, values.Text = values.Text, chunk.Data
		return nil
	}
	if len(e.columns) > 0 {
		e.extras.Compute(values)
	}
	for s := range e.stretches(rows) {
		e.appendLines(chunk, values, s)
	}
	return nil
}

// A stretch is lines whose prefixes differ only in their endings.
type stretch struct {
	row     int // the first, within the batch
	endings []uint32
	patch   patch
}

// stretches yields those of some rows, each while e.prefix holds its first prefix.
func (e *encoder) stretches(rows *format.Rows) iter.Seq[stretch] {
	return func(yield func(stretch) bool) {
		row := 0
		for run := range rows.Runs {
			run = e.style.label(run, rows.First+int64(row))
			for run.Count > 0 {
				endings, width := endingsFrom(run.Start[run.Axis], run.Count)
				offset := e.formatPrefix(&run) - width
				patch := patch{
					offset: offset,
					shift:  uint32(8 * (endingDigits - width)),
					after:  binary.LittleEndian.Uint32(e.prefix[offset:offset+endingDigits]) &^ (1<<(8*width) - 1),
				}
				if !yield(stretch{row, endings, patch}) {
					return
				}
				row += len(endings)
				run.Count -= int64(len(endings))
				run.Start[run.Axis] += int64(len(endings))
			}
		}
	}
}

// fillMargins turns the batch's text into lines where it lies. It gives up, with the
// values unharmed, at a prefix that is not as long as its margin.
func (e *encoder) fillMargins(rows *format.Rows) bool {
	text := rows.Values.Text[:len(rows.Values.Text)+overrun]
	for s := range e.stretches(rows) {
		prefix := e.prefix
		if len(prefix) != rows.Values.Margins.Before {
			return false
		}
		starts := rows.Values.Starts[s.row:][:len(s.endings)]
		ends := rows.Values.Ends[s.row:][:len(s.endings)]
		short := vector(prefix[:vectorBytes])
		for i, ending := range s.endings {
			line := text[int(starts[i])-len(prefix):]
			// The prefix and its ending may both overrun into the value.
			covered := (*vector)(line[len(prefix):])
			kept := *covered
			*(*vector)(line) = short
			if len(prefix) > vectorBytes {
				copy(line, prefix)
			}
			binary.LittleEndian.PutUint32(line[s.patch.offset:], s.patch.word(ending))
			*covered = kept
			text[ends[i]] = '\n'
		}
	}
	return true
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

// appendLines copies the values of a stretch into new lines.
func (e *encoder) appendLines(chunk *format.Chunk, values *batch.Batch, s stretch) {
	row, endings, patch := s.row, s.endings, s.patch
	starts := values.Starts[row:][:len(endings)]
	ends := values.Ends[row:][:len(endings)]
	text := values.Text[:ends[len(ends)-1]+overrun]
	length := len(e.prefix)
	prefix := e.prefix[:length+overrun]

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
		binary.LittleEndian.PutUint32(out[at+patch.offset:], patch.word(ending))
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
