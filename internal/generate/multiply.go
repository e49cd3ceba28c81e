package main

import (
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// The constants of longProduct.carry, which explains them.
const (
	baseTwos    = 8  // base is 2^8·390625
	roughShift  = 6  // the rough quotient counts units of 2^6·base
	exactShift  = 50 // that of the reciprocal of 390625
	carriedBits = 38 // bounds what the rough quotient leaves of a column, with its carry
)

// A longProduct emits schoolbook multiplication for one vector's worth of lanes.
//
// Column c of a·b is the sum of a[i]·b[c-i]. A product of limbs is below 10^16, and the
// shorter factor has at most 1,800 limbs, so a column is below 1.8·10^19 < 2^64. VPMULUDQ
// multiplies only the even 32-bit elements, so the even and the odd lanes each have a
// vector of sums and a vector of carries.
type longProduct struct {
	*emitter
	dst, columns  reg.Register
	aLow, bHigh   reg.Register // the limbs of the first product in the column at hand
	aLast         reg.Register
	bFirst, bLast reg.Register

	roughInverse        op
	bases, exactInverse vectorRegister
	sums, carries       [2]vectorRegister // for even lanes, and for odd
	x, y, product       vectorRegister
}

func (e *emitter) beginProduct(name, summary string) *longProduct {
	e.begin(name, "func(dst, a, b *uint32, aCount, bCount int)", summary,
		"dst gets aCount+bCount limbs, and the shorter factor has 1 to 1,800.")
	p := &longProduct{emitter: e}
	p.dst = e.argument("dst")
	p.aLow = e.argument("a")
	p.bHigh = e.argument("b")
	aCount := e.argument("aCount")
	bCount := e.argument("bCount")

	e.Comment("Count the aCount+bCount-1 columns, and find the ends of a and b.")
	p.aLast = e.copyOf(aCount)
	p.columns = aCount
	e.LEAQ(at(aCount, -1).Idx(bCount, 1), p.columns)
	p.bFirst = e.copyOf(p.bHigh)
	p.bLast = bCount
	e.findLastLimb(p.aLast, p.aLow)
	e.findLastLimb(p.bLast, p.bFirst)

	p.loadConstants()
	p.sums[0] = e.vector("the even lanes' column")
	p.sums[1] = e.vector("the odd lanes' column")
	p.carries[0] = e.zero("the even lanes' carries")
	p.carries[1] = e.zero("the odd lanes' carries")
	p.x, p.y, p.product = e.scratch(), e.scratch(), e.scratch()
	return p
}

// loadConstants gives a register to each constant that carry needs.
func (p *longProduct) loadConstants() {
	p.bases = p.constant(64, base)
	p.roughInverse = p.constant(64, 1<<(64-roughShift)/base)
	p.exactInverse = p.constant(64, reciprocal(base>>baseTwos, exactShift, 1<<(carriedBits-baseTwos)))
}

// findLastLimb turns a count of limbs, in place, into the address of the last.
func (e *emitter) findLastLimb(count, first reg.Register) {
	e.SHLQ(imm(lanesShift), count)
	e.LEAQ(at(first, -lanesBytes).Idx(count, 1), count)
}

// mulLanes emits dst = a·b. A column ends where either factor does.
func (e *emitter) mulLanes() {
	p := e.beginProduct("mulLanes", "sets dst to a*b, in the lanes of one vector.")
	p.eachColumn(func(a, b reg.Register) {
		e.Label("next_product")
		p.accumulate(a, b)
		p.stepInward(a, b)
		e.CMPQ(a, p.aLast)
		e.unless(e.JA, "carry_column", func() {
			e.CMPQ(b, p.bFirst)
			e.JAE(operand.LabelRef("next_product"))
		})
	})
}

// squareLanes emits dst = a², where b is a. A column holds a[i]·a[j] twice for i < j, so
// it sums those once, until i and j meet or cross, and doubles.
func (e *emitter) squareLanes() {
	p := e.beginProduct("squareLanes", "sets dst to a*a, in the lanes of one vector. b must be a.")
	p.eachColumn(func(a, b reg.Register) {
		e.CMPQ(a, b)
		e.unless(e.JAE, "double_column", func() {
			e.Label("next_product")
			p.accumulate(a, b)
			p.stepInward(a, b)
			e.CMPQ(a, b)
			e.JB(operand.LabelRef("next_product"))
		})
		e.Comment("Double the column. If the last comparison found that the two limbs met, add that square.")
		for _, sum := range p.sums {
			e.VPADDQ(sum, sum, sum)
		}
		e.unless(e.JNE, "carry_column", func() { p.accumulate(a, a) })
	})
}

// eachColumn emits the loop over columns, and ends the routine. sumColumn adds up one
// column, given the addresses of its first two limbs in registers that it may change.
func (p *longProduct) eachColumn(sumColumn func(a, b reg.Register)) {
	p.repeat("next_column", p.columns, 1, func() {
		p.Comment("Start the column at 0, from its lowest limb of a and its highest of b.")
		for _, sum := range p.sums {
			p.clear(sum)
		}
		sumColumn(p.copyOf(p.aLow), p.copyOf(p.bHigh))
		for i := range p.sums {
			p.carry(p.sums[i], p.carries[i])
		}
		p.store(p.sums)
		p.advance(p.dst, lanesBytes)

		p.Comment("The next column starts one limb further up b, or past its end, further up a.")
		p.advance(p.bHigh, lanesBytes)
		p.CMPQ(p.bHigh, p.bLast)
		p.unless(p.JBE, "column_done", func() {
			p.MOVQ(p.bLast, p.bHigh)
			p.advance(p.aLow, lanesBytes)
		})
	})
	p.Comment("The last carries are the top limb.")
	p.store(p.carries)
	p.end()
}

// accumulate adds the product of the limbs at a and b to the column.
func (p *longProduct) accumulate(a, b reg.Register) {
	p.Comment("Add a product of limbs: in the even lanes, and then in the odd.")
	p.move(at(a, 0), p.x)
	p.move(at(b, 0), p.y)
	p.VPMULUDQ(p.x, p.y, p.product)
	p.VPADDQ(p.product, p.sums[0], p.sums[0])
	p.VPSRLQ(imm(32), p.x, p.x)
	p.VPSRLQ(imm(32), p.y, p.y)
	p.VPMULUDQ(p.x, p.y, p.product)
	p.VPADDQ(p.product, p.sums[1], p.sums[1])
}

// stepInward moves to the next product of a column.
func (p *longProduct) stepInward(a, b reg.Register) {
	p.Comment("Go one limb up a and one down b, and see whether the column goes on.")
	p.advance(a, lanesBytes)
	p.advance(b, -lanesBytes)
}

// carry divides sum + carries by the base. It leaves the remainder in sum, and the
// quotient in carries.
//
// Vectors multiply only 32 bits by 32, so this takes two steps. The first finds
// sum/(64·base) roughly, from the upper half of sum; the 64 makes that quotient fit 32
// bits. Three roundings leave it short by less than 3, so under 192·base of the sum
// remains. A carry is below 2^64/base, and the two together are below 2^38. The second
// step is exact: it drops the base's eight factors of 2, which leaves 30 bits, and
// multiplies by the reciprocal of 390625.
func (p *longProduct) carry(sum, carries vectorRegister) {
	rough, y := p.x, p.y
	p.Commentf("Take most multiples of 64*10^8 out of %s, which leaves under 2^38 with the carry.", sum.Asm())
	p.VPSRLQ(imm(32), sum, rough)
	p.VPMULUDQ(p.roughInverse, rough, rough)
	p.VPSRLQ(imm(32), rough, rough)
	p.VPMULUDQ(p.bases, rough, y)
	p.VPSLLQ(imm(roughShift), y, y)
	p.VPSUBQ(y, sum, sum)
	p.VPSLLQ(imm(roughShift), rough, rough)
	p.VPADDQ(carries, sum, sum)

	p.Comment("Divide the rest exactly by 10^8. The two quotients make the next carry.")
	p.VPSRLQ(imm(baseTwos), sum, y)
	p.VPMULUDQ(p.exactInverse, y, y)
	p.VPSRLQ(imm(exactShift), y, y)
	p.VPADDQ(rough, y, carries)
	p.VPMULUDQ(p.bases, y, y)
	p.VPSUBQ(y, sum, sum)
}

// store writes the even and the odd lanes' limbs at dst.
func (p *longProduct) store(limbs [2]vectorRegister) {
	even, odd := limbs[0], limbs[1]
	p.Comment("Put the odd lanes back between the even, and store the limb.")
	p.VPSLLQ(imm(32), odd, odd)
	p.VPADDQ(odd, even, even)
	p.move(even, at(p.dst, 0))
}
