package process

import (
	"context"
	"encoding/binary"
	"errors"
	"math/big"
	"math/bits"

	"github.com/summa/summa/internal/batch"
	"github.com/summa/summa/internal/column"
	"github.com/summa/summa/internal/decimal"
	"github.com/summa/summa/internal/engine"
	"github.com/summa/summa/internal/expr"
	"github.com/summa/summa/internal/vector"
)

const (
	wordBytes  = 8
	wordBits   = 64
	limbBytes  = 4
	limbDigits = 8
)

var (
	errNoRoom  = errors.New("the running sums do not fit the memory allowed")
	errTooLong = errors.New("a value has too many digits")
)

// binarySums holds a machine's numbers in words: as residues, or in two's complement.
// Number 0 is the entry at hand, and number p the running sum of pass p.
//
// An entry makes each number the total of those up to it, so none grows by more than the
// count of numbers. Each is therefore kept short of its width by the bits of that count.
type binarySums struct {
	cells     column.Column
	count     int64
	headroom  int // bits kept free, besides the sign
	maxMemory int64
	// mayCancel is set if a sum may be smaller than those of earlier passes, by its sign.
	mayCancel bool
	value     big.Int
}

// reserve makes room for a block of some length.
func (s *binarySums) reserve(length int64) error {
	if length <= s.count {
		return nil
	}
	// Blocks that keep growing get an eighth to spare, so that they are seldom copied.
	count := max(length, s.count+s.count/8)
	s.headroom = bits.Len64(uint64(count))
	width := max(s.cells.Width, column.SignedWidthFor(s.cells.SignedBitLen()+s.headroom, s.cells.Mod))
	return s.reshape(count, width)
}

// reshape moves the numbers to a larger block of memory. For a moment it holds both.
func (s *binarySums) reshape(count int64, width int) error {
	if float64(s.cells.Bytes())+wordBytes*float64(count)*float64(width) > float64(s.maxMemory) {
		return errNoRoom
	}
	larger := column.Column{Words: make([]uint64, int(count)*width), Width: width, Mod: s.cells.Mod}
	for k := range s.count {
		column.Extend(larger.Cell(k), s.cells.Cell(k))
	}
	s.cells = larger
	s.count = count
	return nil
}

// widen makes the numbers at least some width, and by a thirty-second more than before.
func (s *binarySums) widen(width int) error {
	return s.reshape(s.count, max(width, s.cells.Width+1+s.cells.Width/32))
}

// add takes an entry through so many passes, and returns the work that it took.
func (s *binarySums) add(entry expr.Int, passes int64) (work int64, err error) {
	cells := &s.cells
	if cells.Mod != 0 {
		cells.Words[0] = entry.Residue(cells.Mod)
		cells.Accumulate(passes + 1)
		return passes, nil
	}
	if bits := entry.BitLen() + s.headroom; bits >= wordBits*cells.Width {
		if err := s.widen(column.SignedWidthFor(bits, 0)); err != nil {
			return 0, err
		}
	}
	if word, ok := entry.Int64(); ok {
		cells.Words[0] = uint64(word)
		for k := 1; k < cells.Width; k++ {
			cells.Words[k] = uint64(word >> 63)
		}
	} else {
		column.FromSignedBig(cells.Cell(0), entry.Big())
	}
	cells.Accumulate(passes + 1)
	work = (passes + 1) * int64(cells.Width)
	if !s.hasHeadroom(passes) {
		err = s.widen(0)
	}
	return work, err
}

// hasHeadroom checks the sums that the last entry changed. Unless they may cancel, the
// last of them is the largest.
func (s *binarySums) hasHeadroom(passes int64) bool {
	width := s.cells.Width
	last := int(passes+1)*width - 1
	first := last
	if s.mayCancel {
		first = width - 1
	}
	var used uint64
	for k := first; k <= last; k += width {
		top := int64(s.cells.Words[k])
		used |= uint64(top ^ top>>63)
	}
	return bits.LeadingZeros64(used) > s.headroom
}

func (s *binarySums) toBig(z *big.Int, pass int64) *big.Int {
	return column.ToSignedBig(z, s.cells.Cell(pass))
}

// appendTo appends one number to a batch. Only a wide one that is to be text is converted.
func (s *binarySums) appendTo(out *batch.Batch, pass int64) error {
	cell := s.cells.Cell(pass)
	if len(cell) == 1 {
		out.AppendInt(int64(cell[0]))
		return nil
	}
	if len(cell) == 2 && out.Kind == batch.Decimal {
		bytes := out.GrowDecimals(1)
		binary.BigEndian.PutUint64(bytes, cell[1])
		binary.BigEndian.PutUint64(bytes[wordBytes:], cell[0])
		return nil
	}
	if expr.TooLong(s.toBig(&s.value, pass)) {
		return errTooLong
	}
	out.AppendBig(&s.value)
	return nil
}

// decimalSums holds the same numbers in limbs, each at its own length, so that they are
// printed without a change of base. Limbs have no sign, so this serves a stream whose
// entries all have one sign, and holds absolute values.
type decimalSums struct {
	numbers    []decimal.Number
	isNegative bool
	cpu        vector.CPU
}

// toDecimal converts every number.
func (s *binarySums) toDecimal(ctx context.Context, cpu vector.CPU, isNegative bool) (*decimalSums, error) {
	d := &decimalSums{numbers: make([]decimal.Number, s.count), isNegative: isNegative, cpu: cpu}
	for pass := range s.count {
		value := s.toBig(&s.value, pass)
		d.numbers[pass].SetBig(cpu, value.Abs(value))
		if err := ctx.Err(); err != nil {
			return nil, err
		}
	}
	return d, nil
}

func (s *decimalSums) reserve(length int64) {
	if more := int(length) - len(s.numbers); more > 0 {
		s.numbers = append(s.numbers, make([]decimal.Number, more)...)
	}
}

// add takes an entry through so many passes, and returns the work that it took.
func (s *decimalSums) add(entry expr.Int, passes int64) (work int64) {
	numbers := s.numbers[:passes+1]
	if word, ok := entry.Abs().Int64(); ok {
		numbers[0].SetWord(uint64(word))
	} else {
		numbers[0].SetBig(s.cpu, entry.Abs().Big())
	}
	for pass := 1; pass < len(numbers); pass++ {
		numbers[pass].Add(s.cpu, &numbers[pass], &numbers[pass-1])
	}
	return (passes + 1) * int64(entryWork+len(numbers[passes].Limbs())/4)
}

// bytes returns the memory that the numbers hold.
func (s *decimalSums) bytes() (total int64) {
	const sliceBytes = 3 * wordBytes
	for i := range s.numbers {
		total += sliceBytes + limbBytes*int64(cap(s.numbers[i].Limbs()))
	}
	return total
}

func (s *decimalSums) toBig(z *big.Int, pass int64) *big.Int {
	limbs := s.numbers[pass].Limbs()
	if len(limbs) == 0 {
		return z.SetInt64(0)
	}
	text := make([]byte, limbDigits*len(limbs))
	s.cpu.Digits(text, limbs)
	decimal.ParseBig(z, text)
	if s.isNegative {
		z.Neg(z)
	}
	return z
}

func (s *decimalSums) appendTo(out *batch.Batch, pass int64) error {
	number := &s.numbers[pass]
	switch {
	case len(number.Limbs()) > engine.MaxDigits/limbDigits:
		return errTooLong
	case s.isNegative:
		out.AppendNegated(number)
	default:
		out.AppendNumber(number)
	}
	return nil
}
