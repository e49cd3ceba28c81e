package vector

import (
	"encoding/binary"
	"math/bits"
	"unsafe"
)

// WindowBytes is the size of a Window.
const WindowBytes = 16

// A Window is the bytes that Squeeze moves at once.
type Window = [WindowBytes]byte

// Squeeze copies windows that start fromStep apart to places toStep apart, in order, so
// that toStep bytes of each remain. It stops before one that differs from the first where
// the mask is set, or after most > 0 of them, and returns how many it copied.
func (c CPU) Squeeze(to, from []byte, mask *Window, toStep, fromStep, most int) int {
	to = to[:(most-1)*toStep+WindowBytes]
	from = from[:(most-1)*fromStep+WindowBytes]
	if routine := sets[c].squeeze; routine != nil {
		return routine(&to[0], &from[0], &mask[0], toStep, fromStep, most)
	}
	return squeeze(&to[0], &from[0], mask, toStep, fromStep, most)
}

func squeeze(to, from *byte, mask *Window, toStep, fromStep, most int) int {
	windowAt := func(start *byte, offset int) *Window { return (*Window)(unsafe.Add(unsafe.Pointer(start), offset)) }
	lower := func(w *Window) uint64 { return binary.LittleEndian.Uint64(w[:]) }
	upper := func(w *Window) uint64 { return binary.LittleEndian.Uint64(w[wordBytes:]) }
	lowerMask, upperMask := lower(mask), upper(mask)
	firstLower, firstUpper := lower(windowAt(from, 0)), upper(windowAt(from, 0))
	for i := range most {
		window := windowAt(from, i*fromStep)
		if (lower(window)^firstLower)&lowerMask != 0 || (upper(window)^firstUpper)&upperMask != 0 {
			return i
		}
		*windowAt(to, i*toStep) = *window
	}
	return most
}

const (
	// PackStep is how many digits PackDigits takes at a time.
	PackStep = 32
	// CodeOfZero is the four bits that PackDigits gives to '0'. The other digits follow.
	CodeOfZero = 4
)

// PackDigits writes four bits for each digit of a text, the last digit in the lowest bits.
// It goes back by steps, for as long as they are whole and hold only digits. Before the
// codes come the used < 8 bits that are waiting. It returns how many digits it took, for
// each two of which it wrote a byte, and the used bits that are then left over.
func (c CPU) PackDigits(out, text []byte, waiting, used uint64) (packed int, left uint64) {
	most := len(text) / PackStep
	if most == 0 {
		return 0, waiting
	}
	routine := sets[c].packDigits
	if routine == nil {
		return packDigits(out, text, waiting, used)
	}
	out = out[:most*PackStep/2]
	steps, left := routine(&out[0], &text[len(text)-PackStep], most, waiting, used)
	return steps * PackStep, left
}

func packDigits(out, text []byte, waiting, used uint64) (packed int, left uint64) {
	const (
		eachByte = 0x0101_0101_0101_0101
		codes    = CodeOfZero * 0x11 * eachByte
	)
	scale := uint64(1) << used
	for end := len(text); end >= PackStep; end -= PackStep {
		step := (*[PackStep]byte)(text[end-PackStep:])
		a := binary.BigEndian.Uint64(step[:]) ^ '0'*eachByte
		b := binary.BigEndian.Uint64(step[wordBytes:]) ^ '0'*eachByte
		c := binary.BigEndian.Uint64(step[2*wordBytes:]) ^ '0'*eachByte
		d := binary.BigEndian.Uint64(step[3*wordBytes:]) ^ '0'*eachByte
		// Only a digit is now below 16, both as it is and with 6 added.
		const sixes = 6 * eachByte
		if (a|b|c|d|(a+sixes)|(b+sixes)|(c+sixes)|(d+sixes))&(0xf0*eachByte) != 0 {
			break
		}
		words := (*[PackStep / 2]byte)(out[packed/2:])
		lost, shifted := bits.Mul64(joinNibbles(c)<<32+joinNibbles(d)+codes, scale)
		binary.LittleEndian.PutUint64(words[:], shifted|waiting)
		waiting, shifted = bits.Mul64(joinNibbles(a)<<32+joinNibbles(b)+codes, scale)
		binary.LittleEndian.PutUint64(words[wordBytes:], shifted|lost)
		packed += PackStep
	}
	return packed, waiting
}

// joinNibbles packs eight bytes below 16 into 32 bits, in the same order. Each product
// adds a copy that is shifted to lie just below its neighbour.
func joinNibbles(v uint64) uint64 {
	v = v * (1<<4 + 1) & 0x0ff0_0ff0_0ff0_0ff0
	v = v * (1<<8 + 1) & 0x0fff_f000_0fff_f000
	return v * (1<<20 + 1<<4) >> 32
}
