package batch

import (
	"bytes"
	"encoding/binary"
	"errors"
	"math/big"
	"math/bits"
	"slices"

	"github.com/summa/summa/internal/decimal"
	"github.com/summa/summa/internal/vector"
)

// Kind is the form in which the reader of a batch wants its values.
type Kind int

// The kinds, narrowest first.
const (
	Int64   Kind = iota // in Words
	Decimal             // in Wide
	Digits              // in Text
)

// A Batch is a reused column of values. A kernel appends them in whichever
// form it has, and the batch converts to its Kind. Read it after Finish.
type Batch struct {
	Kind Kind
	CPU  vector.CPU

	// Words and Wide are in two's complement. In Text, a negative value starts with '-'.
	Words []uint64 // for other kinds, words that wait to be converted together
	Wide  []byte   // 16 big-endian bytes a value
	// Value i is Text[Starts[i]:Ends[i]]; what lies between values is padding,
	// and 32 bytes of capacity follow the last.
	Text         []byte
	Starts, Ends []uint32

	// Additions is the kernel's tally of the additions that made these values.
	Additions int64
	// Ascending is set by a kernel that knows that the values never decrease.
	Ascending bool

	limbs    []uint32
	number   decimal.Number
	overflow bool
}

var errOverflow = errors.New("a value does not fit the type chosen for its table; this is a bug in summa, and --type string avoids it")

// Reset empties the batch and keeps its memory.
func (b *Batch) Reset() {
	b.Words, b.Wide, b.Text = b.Words[:0], b.Wide[:0], b.Text[:0]
	b.Starts, b.Ends = b.Starts[:0], b.Ends[:0]
	b.Additions, b.Ascending, b.overflow = 0, false, false
}

// Finish completes the conversion, and fails if a value did not fit the Kind.
func (b *Batch) Finish() error {
	if b.flush(); b.overflow {
		return errOverflow
	}
	return nil
}

// Len returns the number of values.
func (b *Batch) Len() int { return len(b.Words) + len(b.Wide)/16 + len(b.Ends) }

// Value sets z to value i of a finished batch, and returns z.
func (b *Batch) Value(z *big.Int, i int) *big.Int {
	switch b.Kind {
	case Int64:
		return z.SetInt64(int64(b.Words[i]))
	case Decimal:
		z.SetBytes(b.Wide[16*i:][:16])
		if z.BitLen() == 128 {
			z.Sub(z, twoTo128)
		}
		return z
	}
	digits, isNegative := bytes.CutPrefix(b.Text[b.Starts[i]:b.Ends[i]], []byte{'-'})
	decimal.ParseBig(z, digits)
	if isNegative {
		z.Neg(z)
	}
	return z
}

// AppendInt appends a value of either sign.
func (b *Batch) AppendInt(v int64) {
	if v < 0 && b.Kind == Digits {
		b.flush()
		b.number.SetWord(-uint64(v))
		b.AppendNegated(&b.number)
		return
	}
	b.Words = append(b.Words, uint64(v))
}

// AppendNegated appends the negative of a number that is already in decimal.
func (b *Batch) AppendNegated(n *decimal.Number) {
	switch {
	case n.IsZero():
		b.AppendWord(0)
	case b.Kind == Digits:
		b.flush()
		extend(&b.Text, 1, 0) // room for the sign
		b.appendSlots(n.Limbs(), 1, true)
		last := len(b.Starts) - 1
		b.Starts[last]--
		b.Text[b.Starts[last]] = '-'
	default:
		value := new(big.Int)
		for _, limb := range slices.Backward(n.Limbs()) {
			value.Mul(value, big.NewInt(vector.Base))
			value.Sub(value, big.NewInt(int64(limb)))
		}
		b.AppendBig(value)
	}
}

// twoTo128 turns a negative number into its two's complement in 16 bytes, and back.
var twoTo128 = new(big.Int).Lsh(big.NewInt(1), 128)

// AppendWord appends a value, which must be below 2^63.
func (b *Batch) AppendWord(v uint64) { b.Words = append(b.Words, v) }

// GrowWords appends count values for the caller to set, each below 2^63. The
// slice has spare capacity for one vector.
func (b *Batch) GrowWords(count int) []uint64 {
	return extend(&b.Words, count, vector.Lanes)
}

// GrowWide appends count values of a Decimal batch for the caller to set, with
// spare capacity as for GrowWords.
func (b *Batch) GrowWide(count int) []byte {
	b.flush()
	return extend(&b.Wide, 16*count, 16*vector.Lanes)
}

// AppendBig appends a value of either sign.
func (b *Batch) AppendBig(v *big.Int) {
	switch {
	case v.IsInt64():
		b.AppendInt(v.Int64())
	case b.Kind == Digits && v.Sign() < 0:
		b.number.SetBig(b.CPU, new(big.Int).Neg(v))
		b.AppendNegated(&b.number)
	case b.Kind == Digits:
		b.number.SetBig(b.CPU, v)
		b.AppendNumber(&b.number)
	case b.Kind == Decimal && v.BitLen() < 128 && v.Sign() < 0:
		new(big.Int).Add(v, twoTo128).FillBytes(b.GrowWide(1))
	case b.Kind == Decimal && v.BitLen() < 128:
		v.FillBytes(b.GrowWide(1))
	default:
		b.overflow = true
	}
}

// AppendNumber appends a number that is already in decimal.
func (b *Batch) AppendNumber(n *decimal.Number) {
	limbs := n.Limbs()
	if b.Kind != Digits || len(limbs) <= 2 {
		b.appendBinary(limbs)
		return
	}
	b.flush()
	b.appendSlots(limbs, 1, true)
}

// AppendLanes appends the numbers in the first count lanes, which ascend.
func (b *Batch) AppendLanes(number []vector.Limb, count int) {
	b.flush() // it uses the same scratch space
	width := len(number)
	b.limbs = slices.Grow(b.limbs[:0], width*vector.Lanes)[:width*vector.Lanes]
	b.CPU.Transpose(b.limbs, number)
	if b.Kind == Digits {
		b.appendSlots(b.limbs[(vector.Lanes-count)*width:], count, true)
		return
	}
	for lane := range count {
		b.appendBinary(b.limbs[(vector.Lanes-1-lane)*width:][:width])
	}
}

func (b *Batch) appendBinary(limbs []uint32) {
	var high, low uint64
	for _, limb := range slices.Backward(limbs) {
		spill, shifted := bits.Mul64(high, vector.Base)
		carry, product := bits.Mul64(low, vector.Base)
		var c uint64
		low, c = bits.Add64(product, uint64(limb), 0)
		high, c = bits.Add64(shifted, carry, c)
		b.overflow = b.overflow || spill|c|high>>63 != 0
	}
	switch {
	case high == 0 && low>>63 == 0:
		b.AppendWord(low)
	case b.Kind == Decimal:
		wide := b.GrowWide(1)
		binary.BigEndian.PutUint64(wide, high)
		binary.BigEndian.PutUint64(wide[8:], low)
	default:
		b.overflow = true
	}
}

// appendSlots appends count numbers of equal width, last number first in limbs.
// ordered promises that the first is the least, and the last the greatest.
func (b *Batch) appendSlots(limbs []uint32, count int, ordered bool) {
	at, slot := uint32(len(b.Text)), uint32(8*len(limbs)/count)
	b.CPU.Digits(extend(&b.Text, 8*len(limbs), 32), limbs)
	starts := extend(&b.Starts, count, 0)
	ends := extend(&b.Ends, count, 0)[:len(starts)]
	if lead := leadingZeros(b.Text[at:][:slot]); ordered && lead == leadingZeros(b.Text[len(b.Text)-int(slot):]) {
		for i := range starts {
			starts[i], ends[i], at = at+lead, at+slot, at+slot
		}
		return
	}
	for i := range starts {
		starts[i], ends[i], at = at+leadingZeros(b.Text[at:at+slot]), at+slot, at+slot
	}
}

// leadingZeros counts them in some limbs' digits, but never the last digit.
func leadingZeros(digits []byte) (count uint32) {
	for ; ; digits, count = digits[8:], count+8 {
		if word := binary.LittleEndian.Uint64(digits) ^ 0x3030303030303030; word != 0 || len(digits) == 8 {
			return count + uint32(bits.TrailingZeros64(word|1<<56)>>3)
		}
	}
}

// flush converts the waiting words.
func (b *Batch) flush() {
	if b.Kind == Int64 || len(b.Words) == 0 {
		return
	}
	if b.Kind == Decimal {
		wide := extend(&b.Wide, 16*len(b.Words), 0)
		for i, word := range b.Words {
			binary.BigEndian.PutUint64(wide[16*i:], uint64(int64(word)>>63))
			binary.BigEndian.PutUint64(wide[16*i+8:], word)
		}
	} else {
		// A few hundred at a time keep the limbs in the first-level cache.
		for words := range slices.Chunk(b.Words, 512) {
			var ordered bool
			b.limbs, ordered = decimal.SplitWords(b.limbs, words)
			b.appendSlots(b.limbs, len(words), ordered)
		}
	}
	b.Words = b.Words[:0]
}

// extend lengthens a slice by count, with spare capacity after that, and
// returns the new part.
func extend[T any](s *[]T, count, spare int) []T {
	at := len(*s)
	if need := at + count + spare; need > cap(*s) {
		*s = append(make([]T, 0, max(need, 2*cap(*s))), *s...)
	}
	*s = (*s)[:at+count]
	return (*s)[at:]
}
