package output

import (
	"encoding/binary"
	"slices"
	"strconv"
	"strings"
	"sync"
)

func (s Schema) header() string {
	if s.Format != CSV {
		return ""
	}
	return strings.Join(slices.Concat(s.Axes, []string{"value"}, s.Extras), ",") + "\n"
}

// fourDigits holds 0000 to 9999 in ASCII, first digit in the low byte.
var fourDigits = sync.OnceValue(func() *[10000]uint32 {
	var table [10000]uint32
	for i := range uint32(len(table)) {
		table[i] = 0x30303030 | i/1000 | i/100%10<<8 | i/10%10<<16 | i%10<<24
	}
	return &table
})

func (e *Encoder) encodeText(chunk *Chunk, rows *Rows) {
	row := 0
	for run := range rows.Runs {
		axes, separator := len(e.schema.Axes), byte(',')
		if e.schema.Format == BFile {
			index := rows.First + int64(row)
			if e.schema.Index >= 0 {
				index = run.Start[e.schema.Index]
			}
			run, axes, separator = Run{Start: [4]int64{index}, Count: run.Count}, 1, ' '
		}
		// The axes are formatted afresh only when more than the last four
		// digits of the moving one change.
		for run.Count > 0 {
			x, limit, width := run.Start[run.Axis], int64(10), 1
			for ; limit <= x && limit < 10000; limit *= 10 {
				width++
			}
			count, patch := int(min(run.Count, limit-x%10000)), 0
			e.prefix = e.prefix[:0]
			for axis, value := range run.Start[:axes] {
				if e.prefix = strconv.AppendInt(e.prefix, value, 10); axis == run.Axis {
					patch = len(e.prefix) - width
				}
				e.prefix = append(e.prefix, separator)
			}
			e.lines(chunk, rows, row, fourDigits()[x%10000:][:count], patch, width)
			row, run.Count, run.Start[run.Axis] = row+count, run.Count-int64(count), x+int64(count)
		}
	}
}

// lines appends a line for each counter, from a row on. The counter's last
// width digits replace those at patch in the prefix.
func (e *Encoder) lines(chunk *Chunk, rows *Rows, row int, counters []uint32, patch, width int) {
	starts, ends := rows.Starts[row:][:len(counters)], rows.Ends[row:][:len(counters)]
	text, length := rows.Text[:cap(rows.Text)], len(e.prefix)
	prefix := slices.Grow(e.prefix, 32)[:length+32]
	e.prefix = prefix
	room := int(ends[len(ends)-1]-starts[0]) + len(counters)*(length+1+32*len(e.schema.Extras)) + 64
	at := len(chunk.data)
	out := slices.Grow(chunk.data, room)[:at+room]
	shift := uint(32-8*width) & 31
	after := binary.LittleEndian.Uint32(prefix[patch:]) &^ (1<<(8*width) - 1)

	if length <= 16 && len(e.schema.Extras) == 0 {
		// Short parts are copied in whole vectors; the next part overwrites the excess.
		short := [16]byte(prefix)
		for i, counter := range counters {
			line := (*[64]byte)(out[at:])
			*(*[16]byte)(line[:]) = short
			binary.LittleEndian.PutUint32(line[patch&15:], counter>>shift|after)
			start, size := int(starts[i]), int(ends[i]-starts[i])
			if at += length; size <= 32 {
				from, to := (*[32]byte)(text[start:]), line[length&31:]
				*(*[16]byte)(to), *(*[16]byte)(to[16:]) = [16]byte(from[:]), [16]byte(from[16:])
			} else {
				copy(out[at:], text[start:start+size])
			}
			out[at+size] = '\n'
			at += size + 1
		}
		chunk.data = out[:at]
		return
	}
	for i, counter := range counters {
		copy(out[at:], prefix[:length])
		binary.LittleEndian.PutUint32(out[at+patch:], counter>>shift|after)
		line := append(out[:at+length], text[starts[i]:ends[i]]...)
		for _, name := range e.schema.Extras {
			if line = append(line, ','); name == "digits" {
				line = strconv.AppendInt(line, e.extras.digits[row+i], 10)
			} else {
				line = strconv.AppendFloat(line, e.extras.log10[row+i], 'g', -1, 64)
			}
		}
		at = len(append(line, '\n'))
	}
	chunk.data = out[:at]
}
