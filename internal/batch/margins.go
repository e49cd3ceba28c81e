package batch

import (
	"encoding/binary"

	"github.com/summa/summa/internal/vector"
)

// Margins are the bytes that a format puts before and after each value's text. A batch
// that leaves just that room has made its digits where the file wants them, and the
// format need not copy them. That is worth it only for long values.
type Margins struct{ Before, After int }

// HasMargins reports whether the Text of a finished batch is nothing but its values, each
// within its Margins. Every value then has more than 16 characters.
func (b *Batch) HasMargins() bool { return b.withMargins > 0 && b.withMargins == b.Len() }

// wantsMargins reports whether to leave them for values of so many limbs. Once one value
// has none, they are of no use to the rest.
func (b *Batch) wantsMargins(width int) bool {
	return width >= vector.DigitsStep && b.Margins != Margins{} && b.withMargins == len(b.Ends)
}

// appendWithMargins appends a sign and a magnitude whose top limb is not zero.
func (b *Batch) appendWithMargins(limbs []uint32, negative bool) {
	lower, top := limbs[:len(limbs)-1], limbs[len(limbs)-1:]
	var head [limbDigits]byte
	b.CPU.Digits(head[:], top)
	zeros := int(leadingZeros(head[:]))
	end := b.place(1, limbDigits*len(limbs)-zeros, negative)
	text := b.Text[end-limbDigits*len(limbs)+zeros : end]
	binary.LittleEndian.PutUint64(text, binary.LittleEndian.Uint64(head[:])>>(8*zeros))
	b.CPU.Digits(text[limbDigits-zeros:], lower)
	if negative {
		b.signLast(1)
	}
}

// appendManyWithMargins appends count numbers of equal width, which either ascend or
// descend, last number first in limbs.
func (b *Batch) appendManyWithMargins(limbs []uint32, count int, negative bool) {
	width := len(limbs) / count
	firstTop, lastTop := limbs[len(limbs)-1], limbs[width-1]
	topDigits := digitsOf(int64(firstTop))
	at := len(b.Text)
	if min(firstTop, lastTop) == 0 || topDigits != digitsOf(int64(lastTop)) || at < limbDigits {
		for end := len(limbs); end > 0; end -= width {
			b.appendLimbs(withoutLeadingZeros(limbs[end-width:end]), negative)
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
