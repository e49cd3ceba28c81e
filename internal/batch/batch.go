// Package batch carries values from an engine to a file format.
//
// An engine has a value as a word, a big.Int, a number in limbs or sixteen such
// numbers across lanes. A format wants an INT64, a DECIMAL or text. A Batch takes
// any of the former, of either sign, and holds it as the one that was asked for.
// It never truncates: Finish fails if a value did not fit.
//
// Words are the commonest form, and are far quicker to convert by the hundred.
// So they wait in Words until a value of another form arrives, or until Finish.
package batch

import (
	"bytes"
	"errors"
	"math"
	"math/big"
	"slices"

	"github.com/summa/summa/internal/decimal"
	"github.com/summa/summa/internal/vector"
)

// Kind is the form in which the reader of a batch wants its values.
type Kind int

// The kinds, narrowest first.
const (
	Int64   Kind = iota // from -2^63 to 2^63-1, in the field Words
	Decimal             // up to 38 digits, in the field Wide
	Text                // of any length, in the field Text
)

// A Batch is a reused column of values. Read it after Finish.
type Batch struct {
	Kind Kind
	CPU  vector.CPU

	// Words holds an Int64 batch, in two's complement.
	Words []uint64
	// Wide holds a Decimal batch: 16 big-endian bytes a value, in two's complement.
	Wide []byte
	// Value i of a Text batch is Text[Starts[i]:Ends[i]], which starts with '-' if it
	// is negative. Padding lies between values, and 32 bytes of capacity follow the last.
	Text         []byte
	Starts, Ends []uint32
	// Margins, unless zero, ask for just that padding around each value. See HasMargins.
	Margins Margins

	// Additions is the kernel's tally of the additions that made these values.
	Additions int64
	// Ascending is set by a kernel that knows that the values never decrease, and
	// Descending by one that knows that they never increase.
	Ascending, Descending bool

	overflow    bool
	longValues  int  // how many of those that came one by one fill a step of the digits' kernel
	withMargins int  // how many values have them
	wereLong    bool // whether the values before the last Reset were mostly long

	// Scratch space.
	wordLimbs, laneLimbs []uint32
	widened              []vector.Limb
	number               decimal.Number
}

var errOverflow = errors.New("a value does not fit the type chosen for its table; " +
	"this is a bug in summa, and --type string avoids it")

// Reset empties the batch and keeps its memory.
func (b *Batch) Reset() {
	b.wereLong = b.longValues > len(b.Ends)/2
	b.longValues = 0
	b.Words = b.Words[:0]
	b.Wide = b.Wide[:0]
	b.Text = b.Text[:0]
	b.Starts, b.Ends = b.Starts[:0], b.Ends[:0]
	b.Additions = 0
	b.Ascending, b.Descending = false, false
	b.overflow = false
	b.withMargins = 0
}

// Finish completes the conversion, and fails if a value did not fit the Kind.
func (b *Batch) Finish() error {
	b.flush()
	if b.overflow {
		return errOverflow
	}
	return nil
}

// Len returns the number of values.
func (b *Batch) Len() int { return len(b.Words) + len(b.Wide)/DecimalBytes + len(b.Ends) }

// Value sets z to value i of a finished batch, and returns z.
func (b *Batch) Value(z *big.Int, i int) *big.Int {
	switch b.Kind {
	case Int64:
		return z.SetInt64(int64(b.Words[i]))
	case Decimal:
		return readDecimal(z, b.Wide[DecimalBytes*i:][:DecimalBytes])
	}
	text, isNegative := bytes.CutPrefix(b.Text[b.Starts[i]:b.Ends[i]], []byte{'-'})
	decimal.ParseBig(z, text)
	if isNegative {
		z.Neg(z)
	}
	return z
}

// AppendInt appends a value of either sign.
func (b *Batch) AppendInt(v int64) { b.Words = append(b.Words, uint64(v)) }

// AppendWord appends a word in two's complement, so a natural number must be below 2^63.
func (b *Batch) AppendWord(v uint64) { b.Words = append(b.Words, v) }

// GrowWords appends count words for the caller to set, in two's complement. The
// slice has spare capacity for one vector.
func (b *Batch) GrowWords(count int) []uint64 {
	return extend(&b.Words, count, vector.Lanes)
}

// GrowDecimals appends count values to a Decimal batch, for the caller to set as
// the field Wide holds them. The slice has spare capacity for one vector.
func (b *Batch) GrowDecimals(count int) []byte {
	b.flush()
	return extend(&b.Wide, DecimalBytes*count, DecimalBytes*vector.Lanes)
}

// AppendBig appends a value of either sign.
func (b *Batch) AppendBig(v *big.Int) {
	switch {
	case v.IsInt64():
		b.AppendInt(v.Int64())
	case b.Kind == Text:
		b.number.SetBig(b.CPU, v)
		b.appendLimbs(b.number.Limbs(), v.Sign() < 0)
	default:
		b.appendBigAsBinary(v)
	}
}

// AppendNumber appends a number that is already in limbs.
func (b *Batch) AppendNumber(n *decimal.Number) { b.appendLimbs(n.Limbs(), false) }

// AppendNegated appends the negative of a number that is already in limbs.
func (b *Batch) AppendNegated(n *decimal.Number) { b.appendLimbs(n.Limbs(), true) }

// appendLimbs appends a sign and a magnitude that has no leading zero limb.
func (b *Batch) appendLimbs(limbs []uint32, negative bool) {
	// An int64 holds any two limbs, and a third if that is small.
	const smallThirdLimb = math.MaxInt64 / (vector.Base * vector.Base)
	if b.Kind != Text || len(limbs) <= 2 || len(limbs) == 3 && limbs[2] < smallThirdLimb {
		b.appendLimbsAsBinary(limbs, negative)
		return
	}
	b.flush()
	if len(limbs) >= vector.DigitsStep {
		b.longValues++
	}
	if b.wantsMargins(len(limbs)) {
		b.appendWithMargins(limbs, negative)
		return
	}
	if negative {
		extend(&b.Text, limbDigits, 0) // The digits may fill their slot, and leave the sign no room.
	}
	b.appendSlots(limbs, 1, true)
	if negative {
		b.signLast(1)
	}
}

// AppendLanes appends the numbers in the first count lanes, which either ascend
// or descend.
func (b *Batch) AppendLanes(number []vector.Limb, count int) { b.appendLanes(number, count, false) }

// AppendNegatedLanes is AppendLanes for the negatives of numbers that are not 0.
func (b *Batch) AppendNegatedLanes(number []vector.Limb, count int) {
	top := &number[len(number)-1]
	if b.Kind == Text && max(top[0], top[count-1]) >= vector.Base/10 {
		// A zero limb on top makes room for the sign.
		b.widened = append(b.widened[:0], number...)
		b.widened = append(b.widened, vector.Limb{})
		number = b.widened
	}
	b.appendLanes(number, count, true)
}

func (b *Batch) appendLanes(number []vector.Limb, count int, negative bool) {
	if b.Kind == Text {
		b.flush()
		if b.wantsMargins(len(number)) {
			b.appendLanesWithMargins(number, count, negative)
			return
		}
	}
	limbs := b.transpose(number, count)
	if b.Kind != Text {
		width := len(number)
		for end := len(limbs); end > 0; end -= width {
			b.appendLimbsAsBinary(limbs[end-width:end], negative)
		}
		return
	}
	b.appendSlots(limbs, count, true)
	if negative {
		b.signLast(count)
	}
}

// AppendSignedLanes appends the numbers in the first count lanes, in any order and
// of any signs. They are in ten's complement: a top limb of half the base or more
// marks a negative number.
func (b *Batch) AppendSignedLanes(number []vector.Limb, count int) {
	limbs := b.transpose(number, count)
	width := len(number)
	for end := len(limbs); end > 0; end -= width {
		lane := limbs[end-width : end]
		negative := lane[width-1] >= vector.Base/2
		if negative {
			decimal.Complement(lane)
		}
		b.appendLimbs(withoutLeadingZeros(lane), negative)
	}
}

// transpose returns the numbers of the first count lanes one after another, last lane first.
func (b *Batch) transpose(number []vector.Limb, count int) []uint32 {
	size := len(number) * vector.Lanes
	b.laneLimbs = slices.Grow(b.laneLimbs[:0], size)[:size]
	b.CPU.Transpose(b.laneLimbs, number)
	return b.laneLimbs[(vector.Lanes-count)*len(number):]
}

// flush converts the words that are waiting.
func (b *Batch) flush() {
	if b.Kind == Int64 || len(b.Words) == 0 {
		return
	}
	switch {
	case b.Kind == Decimal:
		b.appendWordsAsDecimals(b.Words)
	case len(b.Words) <= fewWords && b.wantsMargins(1):
		b.appendWordsWithMargins(b.Words)
	default:
		for words := range slices.Chunk(b.Words, wordsAtOnce) {
			b.appendWordsAsText(words)
		}
	}
	b.Words = b.Words[:0]
}

// extend lengthens a slice by count, with spare capacity after that, and returns
// the new part.
func extend[T any](s *[]T, count, spare int) []T {
	at := len(*s)
	if need := at + count + spare; need > cap(*s) {
		*s = append(make([]T, 0, max(need, 2*cap(*s))), *s...)
	}
	*s = (*s)[:at+count]
	return (*s)[at:]
}
