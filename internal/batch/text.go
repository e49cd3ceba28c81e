package batch

import (
	"encoding/binary"
	"math/bits"
	"slices"

	"github.com/summa/summa/internal/vector"
)

// Text is made for many numbers at once. Each gets a slot of the same number of
// limbs, one vector kernel turns all the limbs into characters, and a value then
// starts after the leading zeros of its slot. A minus sign replaces the last of them.

const (
	limbDigits = 8
	// textSpare is the capacity after the last value, so that readers may copy whole vectors.
	textSpare = 32
	// wordsAtOnce keeps the limbs of that many words in the first-level cache.
	wordsAtOnce = 512
)

func (b *Batch) appendWordsAsText(words []uint64) {
	least, greatest := extremes(words)
	leastDigits, greatestDigits := digitsOf(least), digitsOf(greatest)
	longest := max(leastDigits, greatestDigits)
	if least < 0 {
		longest++ // for the sign
	}
	width := (longest + limbDigits - 1) / limbDigits
	size := width * len(words)
	b.wordLimbs = slices.Grow(b.wordLimbs[:0], size)[:size]
	sameLength := leastDigits == greatestDigits

	switch {
	case least >= 0:
		splitWords(b.wordLimbs, words, 1)
		b.appendSlots(b.wordLimbs, len(words), sameLength)
	case greatest < 0:
		splitWords(b.wordLimbs, words, -1)
		b.appendSlots(b.wordLimbs, len(words), sameLength)
		b.signLast(len(words))
	default:
		b.appendWordsOfBothSigns(words)
	}
}

func (b *Batch) appendWordsOfBothSigns(words []uint64) {
	var magnitudes [wordsAtOnce]uint64
	for i, word := range words {
		magnitudes[i] = magnitudeOf(int64(word))
	}
	splitWords(b.wordLimbs, magnitudes[:len(words)], 1)
	b.appendSlots(b.wordLimbs, len(words), false)

	// Every slot has room for a sign, so all get one and only the negative include it.
	starts := b.Starts[len(b.Starts)-len(words):]
	for i, word := range words {
		b.Text[starts[i]-1] = '-'
		starts[i] -= uint32(word >> 63)
	}
}

// extremes returns the least and the greatest of some words in two's complement. It
// goes in from both ends, so that no comparison waits for the one just before it.
func extremes(words []uint64) (least, greatest int64) {
	least, greatest = int64(words[0]), int64(words[0])
	otherLeast, otherGreatest := least, greatest
	for i, j := 0, len(words)-1; i <= j; i, j = i+1, j-1 {
		word, other := int64(words[i]), int64(words[j])
		least, greatest = min(least, word), max(greatest, word)
		otherLeast, otherGreatest = min(otherLeast, other), max(otherGreatest, other)
	}
	return min(least, otherLeast), max(greatest, otherGreatest)
}

func magnitudeOf(v int64) uint64 {
	sign := v >> 63
	return uint64(v ^ sign - sign)
}

var powersOfTen = [...]uint64{
	1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15, 1e16, 1e17, 1e18, 1e19,
}

// digitsOf counts the digits of a magnitude. Its length in bits settles that to within one.
func digitsOf(v int64) int {
	const digitsPer4096Bits = 1233
	magnitude := magnitudeOf(v) | 1 // 0 has one digit too.
	digits := bits.Len64(magnitude) * digitsPer4096Bits / 4096
	if magnitude >= powersOfTen[digits] {
		digits++
	}
	return digits
}

// splitWords fills limbs with those of each word times a sign, last word first.
// Each word gets an equal share of the limbs, which is one, two or three.
func splitWords(limbs []uint32, words []uint64, sign int64) {
	const base = vector.Base
	at := len(limbs)
	switch len(limbs) / len(words) {
	case 1:
		for i, word := range words {
			limbs[at-1-i] = uint32(word) * uint32(sign)
		}
	case 2:
		for _, word := range words {
			word *= uint64(sign)
			high := word / base
			at -= 2
			slot := limbs[at : at+2 : at+2]
			slot[0], slot[1] = uint32(word-high*base), uint32(high)
		}
	default:
		for _, word := range words {
			word *= uint64(sign)
			middle, high := word/base, word/(base*base)
			at -= 3
			slot := limbs[at : at+3 : at+3]
			slot[0], slot[1], slot[2] = uint32(word-middle*base), uint32(middle-high*base), uint32(high)
		}
	}
}

// appendSlots appends count natural numbers of equal width, last number first in
// limbs. If bounded is set, each has a length between those of the first and the last.
func (b *Batch) appendSlots(limbs []uint32, count int, bounded bool) {
	at := uint32(len(b.Text))
	slot := uint32(limbDigits * len(limbs) / count)
	b.CPU.Digits(extend(&b.Text, limbDigits*len(limbs), textSpare), limbs)
	starts := extend(&b.Starts, count, 0)
	ends := extend(&b.Ends, count, 0)[:len(starts)]

	zeros := leadingZeros(b.Text[at:][:slot])
	if bounded && zeros == leadingZeros(b.Text[len(b.Text)-int(slot):]) {
		for i := range starts {
			starts[i], ends[i] = at+zeros, at+slot
			at += slot
		}
		return
	}
	for i := range starts {
		starts[i], ends[i] = at+leadingZeros(b.Text[at:at+slot]), at+slot
		at += slot
	}
}

// signLast puts a minus sign before each of the last count values, which have room for it.
func (b *Batch) signLast(count int) {
	text, starts := b.Text, b.Starts[len(b.Starts)-count:]
	for i, start := range starts {
		starts[i] = start - 1
		text[start-1] = '-'
	}
}

// leadingZeros counts them in a slot, but never the last character, so that 0 keeps it.
func leadingZeros(slot []byte) (count uint32) {
	const eightZeros = 0x3030303030303030
	const lastCharacter = 1 << 56
	for {
		differences := binary.LittleEndian.Uint64(slot) ^ eightZeros
		if differences != 0 || len(slot) == limbDigits {
			return count + uint32(bits.TrailingZeros64(differences|lastCharacter)/8)
		}
		slot = slot[limbDigits:]
		count += limbDigits
	}
}
