package triangle

import (
	"math/bits"

	"github.com/summa/summa/internal/batch"
	"github.com/summa/summa/internal/decimal"
	"github.com/summa/summa/internal/engine"
	"github.com/summa/summa/internal/formula/exact"
	"github.com/summa/summa/internal/vector"
)

// An integer is an exact cell.
type integer struct {
	state state
	word  int64
	wide  decimal.Integer // It keeps its memory in any state.
}

// A state says which field of an integer holds its value.
type state uint8

const (
	inWord state = iota
	inLimbs
	unknown
)

const (
	limbDigits = 8
	limbBytes  = 4
	// maxLimbs leaves values near the limit on digits to the evaluator, which enforces it.
	maxLimbs = engine.MaxDigits/limbDigits - 1
)

// integers is the exact arithmetic. Under a modulus, it reduces only what it emits.
type integers struct {
	cpu     vector.CPU
	mod     int64
	reducer *decimal.Reducer
	limbs   int64 // the capacity of all cells

	// The operands of the cell in hand, without those that are 0.
	products []product

	// Scratch space.
	combination     decimal.Combination
	factor, widened decimal.Integer
	quotient        decimal.Number
	divider         vector.Divider
}

// A product is a cell times a factor. That is word, unless wide is not 0.
type product struct {
	cell *integer
	word int64
	wide exact.Value
}

func newIntegers(config engine.Config) *integers {
	a := &integers{cpu: config.CPU, mod: int64(config.Mod)}
	if config.Mod != 0 {
		a.reducer = decimal.NewReducer(config.CPU, config.Mod)
	}
	return a
}

func (*integers) one() integer         { return integer{word: 1} }
func (*integers) forget(cell *integer) { cell.state = unknown }
func (a *integers) heldBytes() int64   { return limbBytes * a.limbs }

func (a *integers) compute(s *step[integer], cells []integer, k int64) (done int, steps int64) {
	const stepsPerCell, stepsAtOnce = 16, 1 << 18
	for ; done < len(cells) && steps < stepsAtOnce; done++ {
		z := &cells[done]
		before := cap(z.wide.Magnitude.Limbs())
		z.state = a.set(z, s, k+int64(done))
		a.limbs += int64(cap(z.wide.Magnitude.Limbs()) - before)
		steps += stepsPerCell
		if z.state == inLimbs {
			steps += int64(len(z.wide.Magnitude.Limbs()))
		}
	}
	return done, steps
}

// set computes a cell, and returns its new state.
func (a *integers) set(z *integer, s *step[integer], k int64) state {
	if !a.gather(s, k) {
		return unknown
	}
	divisor := exact.Int(1)
	if s.divisor != nil {
		var ok bool
		if divisor, ok = s.divisor.value(k); !ok || divisor.IsZero() {
			return unknown
		}
	}
	wordDivisor, isWordDivisor := divisor.Int64()
	if sum, ok := a.sumInWords(); ok && isWordDivisor {
		z.word = sum
		if wordDivisor != 1 {
			z.word /= wordDivisor
		}
		if z.word*wordDivisor != sum {
			return unknown
		}
		return inWord
	}
	if !a.sumOfOneSign(&z.wide) {
		a.sum(&z.wide)
	}
	if s.divisor != nil && !a.divide(&z.wide, divisor) || len(z.wide.Magnitude.Limbs()) > maxLimbs {
		return unknown
	}
	word, isShort := z.wide.Magnitude.Word()
	if !isShort {
		return inLimbs
	}
	z.word = int64(word)
	if z.wide.IsNegative {
		z.word = -z.word
	}
	return inWord
}

// gather lists the products for a k, and reports whether all are known.
func (a *integers) gather(s *step[integer], k int64) bool {
	a.products = a.products[:0]
	for i := range s.operands {
		o := &s.operands[i]
		p := product{cell: o.cell(k), word: o.at(k)}
		if p.cell == nil || p.cell.state == unknown {
			return false
		}
		if o.expression != nil {
			value, ok := o.value(k)
			if !ok {
				return false
			}
			if p.word, ok = value.Int64(); !ok {
				p.word, p.wide = vector.Base, value // No quick way takes so large a word.
			}
		}
		if p.word != 0 && (p.cell.state == inLimbs || p.cell.word != 0) {
			a.products = append(a.products, p)
		}
	}
	return true
}

func magnitude(v int64) uint64 { return uint64(max(v, -v)) }

// sumInWords adds up the products, if they and every partial sum are below wordLimit.
func (a *integers) sumInWords() (sum int64, ok bool) {
	for i := range a.products {
		p := &a.products[i]
		if p.cell.state != inWord || !p.wide.IsZero() {
			return 0, false
		}
		high, low := bits.Mul64(magnitude(p.word), magnitude(p.cell.word))
		sum += p.word * p.cell.word
		if high != 0 || low >= wordLimit || magnitude(sum) >= wordLimit {
			return 0, false
		}
	}
	return sum, true
}

// sumOfOneSign is the quick way for wide cells and factors of one limb, whose products all
// have the same sign. It makes a pass for each product, less one if some factor is ±1.
func (a *integers) sumOfOneSign(z *decimal.Integer) bool {
	var total *decimal.Number
	free := -1 // the product that needs no pass
	for i := range a.products {
		p := &a.products[i]
		isNegative := p.cell.wide.IsNegative != (p.word < 0)
		if p.cell.state != inLimbs || magnitude(p.word) >= vector.Base || i > 0 && isNegative != z.IsNegative {
			return false
		}
		z.IsNegative = isNegative
		if magnitude(p.word) == 1 && len(a.products) > 1 {
			free, total = i, &p.cell.wide.Magnitude
		}
	}
	for i := range a.products {
		if p := &a.products[i]; i != free {
			z.Magnitude.MulAdd(a.cpu, &p.cell.wide.Magnitude, uint32(magnitude(p.word)), total)
			total = &z.Magnitude
		}
	}
	return len(a.products) > 0
}

// sum adds up any products.
func (a *integers) sum(z *decimal.Integer) {
	for i := range a.products {
		p := &a.products[i]
		if p.wide.IsZero() {
			a.factor.SetInt64(p.word)
		} else {
			a.factor.SetBig(a.cpu, p.wide.Num())
		}
		long, short := &p.cell.wide, &a.factor
		if p.cell.state == inWord {
			a.widened.SetInt64(p.cell.word)
			long = &a.widened
		}
		if len(long.Magnitude.Limbs()) < len(short.Magnitude.Limbs()) {
			long, short = short, long
		}
		a.combination.Add(a.cpu, long, short)
	}
	a.combination.Take(a.cpu, z)
}

// divide divides z by an integer that is not 0, and reports whether that was exact.
func (a *integers) divide(z *decimal.Integer, divisor exact.Value) (isExact bool) {
	if z.Magnitude.IsZero() {
		return true
	}
	if word, ok := divisor.Int64(); ok {
		isExact = a.quotient.DivExact(a.cpu, &a.divider, &z.Magnitude, magnitude(word))
	} else if wide := divisor.Abs().Num(); wide.IsUint64() {
		isExact = a.quotient.DivExact(a.cpu, &a.divider, &z.Magnitude, wide.Uint64())
	} else {
		isExact = a.quotient.DivExactWide(&z.Magnitude, wide)
	}
	z.Magnitude, a.quotient = a.quotient, z.Magnitude
	z.IsNegative = z.IsNegative != (divisor.Sign() < 0)
	return isExact
}

func (a *integers) emit(out *batch.Batch, cells []integer) int {
	for i := range cells {
		switch z := &cells[i]; {
		case z.state == unknown:
			return i
		case z.state == inWord && a.mod == 0:
			out.AppendInt(z.word)
		case z.state == inWord:
			remainder := z.word % a.mod
			if remainder < 0 {
				remainder += a.mod
			}
			out.AppendInt(remainder)
		case a.mod != 0:
			out.AppendWord(a.reducer.Of(&z.wide))
		case z.wide.IsNegative:
			out.AppendNegated(&z.wide.Magnitude)
		default:
			out.AppendNumber(&z.wide.Magnitude)
		}
	}
	return len(cells)
}
