package output

import (
	"encoding/binary"
	"slices"
	"strconv"
	"strings"
	"sync"
	"unsafe"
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
	text, length := rows.Text[:ends[len(ends)-1]+32], len(e.prefix)
	prefix := slices.Grow(e.prefix, 32)[:length+32]
	e.prefix = prefix
	room := int(ends[len(ends)-1]-starts[0]) + len(counters)*(length+1+32*len(e.schema.Extras)) + 64
	at := len(chunk.data)
	out := grow(chunk.data, room)
	shift := uint32(32 - 8*width)
	after := binary.LittleEndian.Uint32(prefix[patch:]) &^ (1<<(8*width) - 1)

	if length <= 16 && len(e.schema.Extras) == 0 && len(rows.Text) <= shortValue*len(rows.Ends) {
		line := shortLine{prefix: [16]byte(prefix), length: length, patch: patch, shift: shift, after: after}
		chunk.data = out[:at+line.repeat(out[at:], text, starts, ends, counters)]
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

// shortValue is the average length up to which a call to copy is not worth it.
const shortValue = 160

// A shortLine is lines' common case, with each part copied in whole vectors. The
// next part overwrites the excess.
type shortLine struct {
	prefix        [16]byte
	length, patch int
	shift, after  uint32
}

// repeat returns the bytes that it wrote. Its caller leaves 64 spare after them,
// and the text has 32, so it checks no bounds: they would double its time.
func (l *shortLine) repeat(out, text []byte, starts, ends, counters []uint32) int {
	type vector = [16]byte
	to, source := unsafe.Pointer(&out[0]), unsafe.Pointer(&text[0])
	starts, ends = starts[:len(counters)], ends[:len(counters)]
	for i, counter := range counters {
		*(*vector)(to) = l.prefix
		binary.LittleEndian.PutUint32((*[4]byte)(unsafe.Add(to, l.patch))[:], counter>>(l.shift&31)|l.after)
		to = unsafe.Add(to, l.length)
		from, size := unsafe.Add(source, starts[i]), uintptr(ends[i]-starts[i])
		for done := uintptr(0); done < size; done += 32 {
			*(*vector)(unsafe.Add(to, done)) = *(*vector)(unsafe.Add(from, done))
			*(*vector)(unsafe.Add(to, done+16)) = *(*vector)(unsafe.Add(from, done+16))
		}
		*(*byte)(unsafe.Add(to, size)) = '\n'
		to = unsafe.Add(to, size+1)
	}
	return int(uintptr(to) - uintptr(unsafe.Pointer(&out[0])))
}
