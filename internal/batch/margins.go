package batch

import (
	"encoding/binary"

	"github.com/summa/summa/internal/vector"
)

// Margins are the bytes that a format puts before and after each value's text. A batch
// that leaves just that room has made its digits where the file wants them, and the
// format need not copy them. That is worth it only for long values.
type Margins struct{ Before, After int }

// fewWords is the most short values in a row that get margins. More are quicker in bulk.
const fewWords = 256

// HasMargins reports whether the Text of a finished batch is nothing but its values, each
// within its Margins.
func (b *Batch) HasMargins() bool { return b.withMargins > 0 && b.withMargins == b.Len() }

// wantsMargins reports whether to leave them for values of so many limbs. They are of use
// only if every value has them, so the first decides. A triangle's rows start short, and
// so it may go by the values that the batch held last.
func (b *Batch) wantsMargins(width int) bool {
	if len(b.Ends) > 0 {
		return b.withMargins == len(b.Ends)
	}
	return b.Margins != Margins{} && (width >= vector.DigitsStep || b.wereLong)
}

// appendWithMargins appends a sign and a magnitude that has no leading zero limb.
func (b *Batch) appendWithMargins(limbs []uint32, negative bool) {
	var top uint32
	if last := len(limbs) - 1; last >= 0 {
		top, limbs = limbs[last], limbs[:last]
	}
	topDigits := digitsOf(int64(top))
	digits := topDigits + limbDigits*len(limbs)
	end := b.place(1, digits, negative)
	text := b.Text[end-digits : end+textSpare]
	binary.LittleEndian.PutUint64(text, vector.LimbText(top)>>(8*(limbDigits-topDigits)))
	b.CPU.Digits(text[topDigits:], limbs)
	if negative {
		b.signLast(1)
	}
}

// appendWordsWithMargins appends the few short values that lie among long ones.
func (b *Batch) appendWordsWithMargins(words []uint64) {
	const base = vector.Base
	for _, word := range words {
		magnitude := magnitudeOf(int64(word))
		b.wordLimbs = append(b.wordLimbs[:0], uint32(magnitude%base), uint32(magnitude/base%base), uint32(magnitude/base/base))
		b.appendWithMargins(withoutLeadingZeros(b.wordLimbs), int64(word) < 0)
	}
}

// appendLanesWithMargins appends the numbers in the first count lanes, which either ascend
// or descend.
func (b *Batch) appendLanesWithMargins(number []vector.Limb, count int, negative bool) {
	width := len(number)
	for width > 1 && number[width-1][0]|number[width-1][count-1] == 0 {
		width--
	}
	limbs := b.transpose(number[:width], count)
	firstTop, lastTop := limbs[len(limbs)-1], limbs[width-1]
	topDigits := digitsOf(int64(firstTop))
	at := len(b.Text)
	if min(firstTop, lastTop) == 0 || topDigits != digitsOf(int64(lastTop)) || at < limbDigits {
		for end := len(limbs); end > 0; end -= width {
			b.appendWithMargins(withoutLeadingZeros(limbs[end-width:end]), negative)
		}
		return
	}
	end := b.place(count, limbDigits*(width-1)+topDigits, negative)
	// The first number's leading zeros may fall on the value before it.
	covered := (*[limbDigits]byte)(b.Text[at-limbDigits:])
	kept := *covered
	b.CPU.SpacedDigits(b.Text[:end], limbs, count, (len(b.Text)-at)/count)
	*covered = kept
	if negative {
		b.signLast(count)
	}
}

// place makes room for count values of so many digits, and returns where the last ends.
func (b *Batch) place(count, digits int, negative bool) (end int) {
	stride := b.Margins.Before + digits + b.Margins.After
	if negative {
		stride++
	}
	end = len(b.Text) - b.Margins.After
	extend(&b.Text, count*stride, textSpare)
	starts := extend(&b.Starts, count, 0)
	ends := extend(&b.Ends, count, 0)[:len(starts)]
	for i := range starts {
		end += stride
		starts[i], ends[i] = uint32(end-digits), uint32(end)
	}
	b.withMargins += count
	return end
}

func withoutLeadingZeros(limbs []uint32) []uint32 {
	for len(limbs) > 0 && limbs[len(limbs)-1] == 0 {
		limbs = limbs[:len(limbs)-1]
	}
	return limbs
}
