package lines

import (
	"encoding/binary"
	"unsafe"
)

const (
	// shortValue is the average length up to which a call to copy is not worth it.
	shortValue  = 160
	vectorBytes = 16
)

type vector = [vectorBytes]byte

// A shortLine is the common case, with its prefix and its value each copied in
// whole vectors. What comes next overwrites the excess.
type shortLine struct {
	prefix vector
	length int
	patch  patch
}

// repeat writes a line for each ending, and returns their length. Its caller leaves
// room for the overrun in out and in text, so it checks no bounds: they would
// double its time.
func (l *shortLine) repeat(out, text []byte, starts, ends, endings []uint32) int {
	to := unsafe.Pointer(&out[0])
	source := unsafe.Pointer(&text[0])
	starts = starts[:len(endings)]
	ends = ends[:len(endings)]
	for i, ending := range endings {
		*(*vector)(to) = l.prefix
		binary.LittleEndian.PutUint32((*[endingDigits]byte)(unsafe.Add(to, l.patch.offset))[:], l.patch.word(ending))
		to = unsafe.Add(to, l.length)
		from := unsafe.Add(source, starts[i])
		size := uintptr(ends[i] - starts[i])
		for done := uintptr(0); done < size; done += 2 * vectorBytes {
			*(*vector)(unsafe.Add(to, done)) = *(*vector)(unsafe.Add(from, done))
			*(*vector)(unsafe.Add(to, done+vectorBytes)) = *(*vector)(unsafe.Add(from, done+vectorBytes))
		}
		*(*byte)(unsafe.Add(to, size)) = '\n'
		to = unsafe.Add(to, size+1)
	}
	return int(uintptr(to) - uintptr(unsafe.Pointer(&out[0])))
}
