package vector

import "math/bits"

// Padded rounds a count of limbs up to the whole vectors that MulAdd needs.
func Padded(limbs int) int { return (limbs + Lanes - 1) &^ (Lanes - 1) }

// scale returns factor·2^32/Base, rounded down. For any limb v of 32 bits, v·scale>>32 is
// then at most v·factor/Base, and short of it by less than 1 + v/2^32. This is Shoup's way
// to split a product without dividing.
func scale(factor uint32) uint64 { return uint64(factor) << 32 / Base }

// MulAdd sets dst to a·factor + b, for one number laid along the vector. The limbs and
// the factor are below Base, and b may be nil. The slices are equally long, a positive
// multiple of Lanes, with room for the result. dst may be a or b.
func (c CPU) MulAdd(dst, a []uint32, factor uint32, b []uint32) {
	if len(dst)%Lanes != 0 || len(a) != len(dst) || b != nil && len(b) != len(dst) || factor >= Base {
		panic("vector: MulAdd got the wrong lengths or factor")
	}
	set := &sets[c]
	if set.mulAddLong == nil {
		mulAdd(pairsOf(dst), pairsOf(a), factor, pairsOf(b))
		return
	}
	routine := set.mulAddLong
	switch {
	case b == nil:
		routine = set.mulLong
		b = a // it is not read
	case factor == 1:
		routine = set.addLong
	}
	// The assembly moves each carry up by one limb only, which is nearly always enough.
	greatest := routine(&dst[0], &a[0], &b[0], len(dst), uint64(factor), scale(factor))
	if greatest >= Base {
		Carry(dst)
	}
}

// mulAdd splits each limb's product into high·Base + low, and adds the number made of
// the lows to that made of the highs, one limb up, and to b if that is not empty.
//
// The highs are exact. With scaled = factor·2^64/Base rounded up, v·scaled/2^64 passes
// v·factor/Base by at most v/2^64, which is less than the 1/Base that could change its floor.
func mulAdd(dst, a []pair, factor uint32, b []pair) {
	if factor == 1 && len(b) > 0 {
		add(dst, a, b)
		return
	}
	a = a[:len(dst)]
	scaled, _ := bits.Div64(uint64(factor), 0, Base)
	scaled++
	var highBelow, productCarry, sumCarry uint64
	for i := range dst {
		limbs := a[i].load()
		high0, _ := bits.Mul64(uint64(uint32(limbs)), scaled)
		high1, _ := bits.Mul64(limbs>>32, scaled)
		limbs = limbs*uint64(factor) - (high0|high1<<32)*Base
		limbs, productCarry = addPairs(limbs, highBelow|high0<<32, productCarry)
		highBelow = high1
		if i < len(b) {
			limbs, sumCarry = addPairs(limbs, b[i].load(), sumCarry)
		}
		dst[i].store(limbs)
	}
}

func add(dst, a, b []pair) {
	a, b = a[:len(dst)], b[:len(dst)]
	var sum, carry uint64
	for i := range dst {
		sum, carry = addPairs(a[i].load(), b[i].load(), carry)
		dst[i].store(sum)
	}
}

const (
	// LooseLimit is what a loose limb stays below.
	LooseLimit = 10 * Base
	// MaxLooseFactor is the largest factor that keeps it there.
	MaxLooseFactor = Base / 2
	// looseShift gives the least power of 2 above Base. Shifting a limb by it finds most of
	// the limb's carry, and never too much.
	looseShift = 27
	// moveHigh, added to a pair, takes Base from a limb and adds 1 to the next.
	moveHigh = 1<<32 - Base
)

// MulAddLoose adds a·factor to dst, in half the time of MulAdd, since it carries only
// roughly: limbs may be anywhere below LooseLimit, before and after. The factor is at most
// MaxLooseFactor. The slices are as for MulAdd, and the last limb of each is 0.
//
// Each limb gives high = a·scale(factor)>>32 + dst>>27 to the limb above, and becomes
//
//	a·factor + dst - high·Base + the high of the limb below.
//
// That is never negative, since high is never too large. Of the product it keeps less
// than Base·(1 + LooseLimit/2^32) < 1.24·Base. Of dst it keeps less than 2^27, and
// 2^27-Base for each 2^27 that it gives, which is at most 3.4·Base in all. From below it
// gets at most 5·Base + 7. The three together are below 10·Base.
func (c CPU) MulAddLoose(dst, a []uint32, factor uint32) {
	if len(dst)%Lanes != 0 || len(a) != len(dst) || factor > MaxLooseFactor {
		panic("vector: MulAddLoose got the wrong lengths or factor")
	}
	if routine := sets[c].mulAddLoose; routine != nil {
		routine(&dst[0], &a[0], len(dst), uint64(factor), scale(factor))
		return
	}
	mulAddLoose(pairsOf(dst), pairsOf(a), uint64(factor), scale(factor))
}

// mulAddLoose follows MulAddLoose's formula for both limbs of a pair at once.
func mulAddLoose(dst, a []pair, factor, scaled uint64) {
	const topBits = (1<<(32-looseShift) - 1) * bothHalves
	a = a[:len(dst)]
	var highBelow uint64
	for i := range dst {
		limbs, addends := a[i].load(), dst[i].load()
		high0 := uint64(uint32(limbs)) * scaled >> 32
		high1 := (limbs >> 32) * scaled >> 32
		highs := high0 + high1<<32 + addends>>looseShift&topBits
		dst[i].store(limbs*factor + addends + highs*moveHigh + highBelow)
		highBelow = highs >> 32
	}
}

const (
	// TermLimit is what the limbs of a term stay below in SumAndScale.
	TermLimit = 21 * Base / 10
	// TermsPerSum is how many such limbs fit 32 bits together.
	TermsPerSum = (1<<32 - 1) / TermLimit
	// TermStep is how many limbs SumAndScale takes at a time.
	TermStep = 8
)

// SumAndScale adds each limb of term to that of sum, with no carries, and then multiplies
// term by a factor up to MaxLooseFactor. The slices are equally long, a positive multiple of
// TermStep, and the last limb of term is 0. The caller keeps the sums within 32 bits.
//
// A limb v carries as in MulAddLoose. It keeps less than Base·(1 + v/2^32), and gives at most
// v·factor/Base. So limbs below TermLimit stay there, and a factor of 1 brings any limbs there.
func (c CPU) SumAndScale(sum, term []uint32, factor uint32) {
	if len(term)%TermStep != 0 || len(sum) != len(term) || factor > MaxLooseFactor {
		panic("vector: SumAndScale got the wrong lengths or factor")
	}
	if routine := sets[c].sumAndScale; routine != nil {
		routine(&sum[0], &term[0], len(term), uint64(factor), scale(factor))
		return
	}
	sumAndScale(pairsOf(sum), pairsOf(term), uint64(factor), scale(factor))
}

// sumAndScale takes two pairs at a time, which halves the cost of its loop.
func sumAndScale(sum, term []pair, factor, scaled uint64) {
	sum = sum[:len(term)]
	var high uint64
	for i := 0; i < len(term)-1; i += 2 {
		limbs := term[i].load()
		sum[i].store(sum[i].load() + limbs)
		limbs, high = scalePair(limbs, factor, scaled, high)
		term[i].store(limbs)

		limbs = term[i+1].load()
		sum[i+1].store(sum[i+1].load() + limbs)
		limbs, high = scalePair(limbs, factor, scaled, high)
		term[i+1].store(limbs)
	}
}

// scalePair multiplies a pair with rough carries, and returns what it gives to the pair above.
func scalePair(limbs, factor, scaled, highBelow uint64) (product, high uint64) {
	first := uint64(uint32(limbs)) * scaled >> 32
	high = (limbs >> 32) * scaled >> 32
	return limbs*factor + (first+high<<32)*moveHigh + highBelow, high
}

// Carry brings limbs from below LooseLimit to below Base. The last limb is 0, to take the carry.
func Carry(limbs []uint32) {
	// Each limb is divided on its own. Only a comparison waits for the limb below.
	var highBelow, carry uint32
	for i, limb := range limbs {
		excess := int32(limb%Base + highBelow + carry - Base)
		isShort := excess >> 31 // -1 if the sum is below Base, and else 0
		limbs[i] = uint32(excess + Base&isShort)
		highBelow = limb / Base
		carry = uint32(1 + isShort)
	}
}
