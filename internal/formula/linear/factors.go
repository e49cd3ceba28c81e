package linear

import (
	"github.com/summa/summa/internal/modular"
	"github.com/summa/summa/internal/relation"
	"github.com/summa/summa/internal/vector"
)

const (
	// Factors are sought within these bounds, which cover those of the usual binomial sums.
	maxSlope  = 8
	maxOffset = 32
	// maxPieces is how many divisions on vectors still beat one without them.
	maxPieces = 3
)

// A linearFactor is slope·n + offset.
type linearFactor struct{ slope, offset int64 }

// A cutter cuts a recurrence's divisor into pieces that the vector kernel can divide by.
//
// The divisor soon passes vector.MaxVectorDivisor, as n² does at n = 1,449. But it is
// mostly a product of linear factors, and those stay small. The factors are only hints:
// a piece is taken only if it divides the number at hand.
type cutter struct {
	factors []linearFactor
	pieces  []uint64
}

func newCutter(divisor relation.Polynomial) *cutter {
	c := new(cutter)
	for slope := int64(1); slope <= maxSlope; slope++ {
		for offset := int64(-maxOffset); offset <= maxOffset; offset++ {
			isReduced := modular.GCD(uint64(max(offset, -offset)), uint64(slope)) == 1
			if factor := (linearFactor{slope, offset}); isReduced && factor.seemsToDivide(divisor) {
				c.factors = append(c.factors, factor)
			}
		}
	}
	return c
}

// seemsToDivide reports whether slope^degree·p(-offset/slope) is 0 modulo 2^64.
func (f linearFactor) seemsToDivide(p relation.Polynomial) bool {
	value, power := int64(0), int64(1)
	for _, part := range p {
		value = value*f.slope + part.Int64()*power
		power *= -f.offset
	}
	return value == 0
}

// cut returns numbers whose product is the divisor, which is the magnitude of the
// polynomial at n. They are a few small ones, or else the divisor alone. They are valid
// until the next call.
func (c *cutter) cut(divisor uint64, n int64) []uint64 {
	c.pieces = c.pieces[:0]
	rest := divisor
	for _, factor := range c.factors {
		value := factor.slope*n + factor.offset
		size := uint64(max(value, -value))
		for rest > vector.MaxVectorDivisor && size > 1 && size <= vector.MaxVectorDivisor && rest%size == 0 {
			c.add(size)
			rest /= size
		}
	}
	if rest <= vector.MaxVectorDivisor {
		c.add(rest)
	}
	if rest > vector.MaxVectorDivisor || len(c.pieces) > maxPieces {
		c.pieces = append(c.pieces[:0], divisor)
	}
	return c.pieces
}

// add puts a small number into the first piece that has room for it, or into a new one.
func (c *cutter) add(size uint64) {
	for i, piece := range c.pieces {
		if piece*size <= vector.MaxVectorDivisor {
			c.pieces[i] *= size
			return
		}
	}
	c.pieces = append(c.pieces, size)
}
