package vector

import (
	"math/bits"
	"slices"
	"sync"
)

// MaxFactorLimbs is how many products of limbs a word can sum: 1,800·10^16 < 2^64.
const MaxFactorLimbs = 1800

// MulLanes sets dst, of len(a)+len(b) limbs, to a·b in each lane. The shorter factor has 1
// to MaxFactorLimbs limbs. Passing one slice twice squares it, in half the time.
//
// It is schoolbook multiplication by columns. Column c is the sum of a[i]·b[c-i], and
// the carry of the column before. Its remainder modulo Base is limb c of the product.
func (c CPU) MulLanes(dst, a, b []Limb) {
	if len(dst) != len(a)+len(b) || min(len(a), len(b)) > MaxFactorLimbs {
		panic("vector: MulLanes got the wrong lengths")
	}
	isSquare := &a[0] == &b[0] && len(a) == len(b)
	set := &sets[c]
	routine := set.mulLanes
	if isSquare {
		routine = set.squareLanes
	}
	switch {
	case isSquare && set.squareTiles != nil && len(a) >= leastTiledSquare:
		scratch := spareTiles.Get().(*tileScratch)
		for lane := 0; lane < Lanes; lane += set.productLanes {
			set.squareTiles(&dst[0][lane], &a[0][lane], &scratch[0][0], len(a))
		}
		spareTiles.Put(scratch)
	case routine != nil:
		for lane := 0; lane < Lanes; lane += set.productLanes {
			routine(&dst[0][lane], &a[0][lane], &b[0][lane], len(a), len(b))
		}
	case isSquare && len(a) < leastJoinedSquare:
		squareShort(dst, a)
	case min(len(a), len(b)) < leastJoinedLimbs:
		mulShort(dst, a, b)
	default:
		mulJoined(dst, a, b, isSquare)
	}
}

// leastTiledSquare is the length from which it pays to copy a number, and square it by tiles.
const leastTiledSquare = 12

// A tileScratch has room for that copy, and for the four zeros that follow it. The copy
// keeps the even and the odd lanes apart, which doubles its size.
type tileScratch [2 * (MaxFactorLimbs + 4)]Limb

var spareTiles = sync.Pool{New: func() any { return new(tileScratch) }}

// These are the lengths from which joining limbs is quicker, on an AMD EPYC: that of the
// shorter factor, and that of a number that is squared.
const (
	leastJoinedLimbs  = 10
	leastJoinedSquare = 36
)

// columnTerms returns the first i, and one past the last, for which a column of a product
// has the term a[i]·b[column-i]. For a square it keeps to i < column-i: the caller counts
// those terms twice, and adds the one on the diagonal.
func columnTerms(column, aLength, bLength int, isSquare bool) (first, end int) {
	first = max(0, column-bLength+1)
	if isSquare {
		return first, (column + 1) / 2
	}
	return first, min(column+1, aLength)
}

// mulShort multiplies limb by limb, four lanes at a time.
func mulShort(dst, a, b []Limb) {
	for lane := 0; lane <= Lanes-4; lane += 4 {
		var sum0, sum1, sum2, sum3 uint64 // each starts a column as its carry
		for column := range dst {
			first, end := columnTerms(column, len(a), len(b), false)
			for i := first; i < end; i++ {
				x, y := (*[4]uint32)(a[i][lane:]), (*[4]uint32)(b[column-i][lane:])
				sum0 += uint64(x[0]) * uint64(y[0])
				sum1 += uint64(x[1]) * uint64(y[1])
				sum2 += uint64(x[2]) * uint64(y[2])
				sum3 += uint64(x[3]) * uint64(y[3])
			}
			out := (*[4]uint32)(dst[column][lane:])
			out[0], sum0 = uint32(sum0%Base), sum0/Base
			out[1], sum1 = uint32(sum1%Base), sum1/Base
			out[2], sum2 = uint32(sum2%Base), sum2/Base
			out[3], sum3 = uint32(sum3%Base), sum3/Base
		}
	}
}

// squareShort is mulShort for a², with half the products.
func squareShort(dst, a []Limb) {
	for lane := 0; lane <= Lanes-4; lane += 4 {
		var sum0, sum1, sum2, sum3 uint64
		for column := range dst {
			first, end := columnTerms(column, len(a), len(a), true)
			for i := first; i < end; i++ {
				x, y := (*[4]uint32)(a[i][lane:]), (*[4]uint32)(a[column-i][lane:])
				sum0 += 2 * (uint64(x[0]) * uint64(y[0]))
				sum1 += 2 * (uint64(x[1]) * uint64(y[1]))
				sum2 += 2 * (uint64(x[2]) * uint64(y[2]))
				sum3 += 2 * (uint64(x[3]) * uint64(y[3]))
			}
			if column%2 == 0 {
				x := (*[4]uint32)(a[column/2][lane:])
				sum0 += uint64(x[0]) * uint64(x[0])
				sum1 += uint64(x[1]) * uint64(x[1])
				sum2 += uint64(x[2]) * uint64(x[2])
				sum3 += uint64(x[3]) * uint64(x[3])
			}
			out := (*[4]uint32)(dst[column][lane:])
			out[0], sum0 = uint32(sum0%Base), sum0/Base
			out[1], sum1 = uint32(sum1%Base), sum1/Base
			out[2], sum2 = uint32(sum2%Base), sum2/Base
			out[3], sum3 = uint32(sum3%Base), sum3/Base
		}
	}
}

// A quad holds one word for each of four lanes.
type quad [4]uint64

// spareQuads keeps mulJoined's scratch space between calls.
var spareQuads = sync.Pool{New: func() any { return new([]quad) }}

// mulJoined multiplies in base 10^16, which takes a quarter of the products, four lanes at
// a time. A column has at most 900 terms below 10^32, and so is below 10^35 with its
// carry. That fits a double word, and the next carry, below 10^19, fits a word.
func mulJoined(dst, a, b []Limb, isSquare bool) {
	aLength, bLength := (len(a)+1)/2, (len(b)+1)/2
	scratch := spareQuads.Get().(*[]quad)
	defer spareQuads.Put(scratch)
	*scratch = slices.Grow((*scratch)[:0], aLength+bLength)[:aLength+bLength]
	// y is kept in reverse, so that a column runs up both factors.
	x, y := (*scratch)[:aLength], (*scratch)[aLength:]
	var pastEnd Limb // takes the zero that an odd length leaves over
	for lane := 0; lane <= Lanes-4; lane += 4 {
		joinLanes(x, a, lane)
		if isSquare {
			copy(y, x)
		} else {
			joinLanes(y, b, lane)
		}
		slices.Reverse(y)
		var carries, highs, lows quad
		for column := 0; 2*column < len(dst); column++ {
			first, end := columnTerms(column, aLength, bLength, isSquare)
			sumProducts(&highs, &lows, x[first:end], y[bLength-1-column+first:])
			if isSquare {
				completeSquare(&highs, &lows, x, column)
			}
			upper := &pastEnd
			if 2*column+1 < len(dst) {
				upper = &dst[2*column+1]
			}
			carryColumn((*[4]uint32)(dst[2*column][lane:]), (*[4]uint32)(upper[lane:]), &highs, &lows, &carries)
		}
	}
}

// carryColumn adds each lane's carry to its column, and divides by joinedBase. The
// remainder gives two limbs of the product, and the quotient is the next carry.
func carryColumn(lower, upper *[4]uint32, highs, lows, carries *quad) {
	// These are the fields of joinedBase's wordDivisor. It has 54 bits.
	const (
		shift      = 64 - 54
		normalised = joinedBase << shift
		reciprocal = (1<<128-1)/normalised - 1<<64
	)
	for i := range carries {
		low, carry := bits.Add64(lows[i], carries[i], 0)
		high := (highs[i]+carry)<<shift | low>>(64-shift)
		quotient, remainder := divideShifted(high, low<<shift, normalised, reciprocal)
		carries[i] = quotient
		lower[i], upper[i] = split(remainder >> shift)
	}
}

// joinLanes sets joined to the joined limbs of four lanes of a number.
func joinLanes(joined []quad, number []Limb, lane int) {
	var zero Limb
	for i := range joined {
		upper := &zero
		if 2*i+1 < len(number) {
			upper = &number[2*i+1]
		}
		low, high := (*[4]uint32)(number[2*i][lane:]), (*[4]uint32)(upper[lane:])
		joined[i] = quad{join(low[0], high[0]), join(low[1], high[1]), join(low[2], high[2]), join(low[3], high[3])}
	}
}

// sumProducts sets a double word for each lane to the sum of x[i]·y[i]. It takes two lanes
// at a time, since amd64 has too few registers for all four.
func sumProducts(highs, lows *quad, x, y []quad) {
	y = y[:len(x)]
	var high0, low0, high1, low1 uint64
	for i := range x {
		high0, low0 = addProduct(high0, low0, x[i][0], y[i][0])
		high1, low1 = addProduct(high1, low1, x[i][1], y[i][1])
	}
	highs[0], lows[0], highs[1], lows[1] = high0, low0, high1, low1
	var high2, low2, high3, low3 uint64
	for i := range x {
		high2, low2 = addProduct(high2, low2, x[i][2], y[i][2])
		high3, low3 = addProduct(high3, low3, x[i][3], y[i][3])
	}
	highs[2], lows[2], highs[3], lows[3] = high2, low2, high3, low3
}

// completeSquare doubles a column of x², and adds its term on the diagonal if it has one.
func completeSquare(highs, lows *quad, x []quad, column int) {
	var diagonal quad
	if column%2 == 0 {
		diagonal = x[column/2]
	}
	for i, limb := range diagonal {
		highs[i], lows[i] = addProduct(highs[i]<<1|lows[i]>>63, lows[i]<<1, limb, limb)
	}
}

// addProduct adds x·y to a double word.
func addProduct(high, low, x, y uint64) (newHigh, newLow uint64) {
	productHigh, productLow := bits.Mul64(x, y)
	low, carry := bits.Add64(low, productLow, 0)
	high, _ = bits.Add64(high, productHigh, carry)
	return high, low
}
