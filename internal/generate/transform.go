package main

import "github.com/mmcloughlin/avo/reg"

// These repeat the layout that vector's transform.go defines.
const (
	leafLength  = 16
	leafBytes   = leafLength * limbBytes
	factorBytes = 2 * limbBytes // a value, and then its quotient
)

// transformRoutines emits the steps of a number-theoretic transform, modulo a prime p below 2^30.
// The docs of vector's transform.go give the range of each routine's residues.
func (e *emitter) transformRoutines() {
	e.splitBlocks()
	e.joinBlocks()
	e.mulLeaves()
	e.mixRadices()
}

// A field emits arithmetic on residues of 32 bits.
type field struct {
	*emitter
	high, odd vectorRegister // scratch
	pickHighs vectorRegister // only under AVX-512
}

// A shoupFactor holds a value, and value·2^32/p rounded down, in every 32 bits.
type shoupFactor struct{ value, quotient vectorRegister }

func (e *emitter) newField() field {
	f := field{emitter: e, high: e.scratch(), odd: e.scratch()}
	if e.isAVX512() {
		f.pickHighs = e.highIndices()
	}
	return f
}

// broadcast returns a vector with 32 bits from memory in every element.
func (f field) broadcast(holds string, from op) vectorRegister {
	v := f.vector(holds)
	f.VPBROADCASTD(from, v)
	return v
}

// primeAndDouble returns vectors of the argument p, and of twice that.
func (f field) primeAndDouble() (p, twiceP vectorRegister) {
	p = f.spreadArgument("p")
	f.VPSHUFD(imm(0), p, p)
	twiceP = f.vector("2p")
	f.VPADDD(p, p, twiceP)
	return p, twiceP
}

func (f field) newFactor(holds string) shoupFactor {
	return shoupFactor{f.vector(holds), f.vector("its quotient")}
}

func (f field) loadFactor(pointer reg.Register, index int, to shoupFactor) {
	f.VPBROADCASTD(at(pointer, index*factorBytes), to.value)
	f.VPBROADCASTD(at(pointer, index*factorBytes+limbBytes), to.quotient)
}

// mergeHighs interleaves the upper halves of the words of even and odd, into even.
func (f field) mergeHighs(even, odd op) {
	const oddElements = 0b10101010
	if f.isAVX512() {
		f.VPERMT2D(odd, f.pickHighs, even)
		return
	}
	f.VMOVSHDUP(even, even)
	f.VPBLENDD(imm(oddElements), odd, even, even)
}

// times multiplies any v by a factor, by Shoup's method, and leaves it below 2p.
func (f field) times(v op, factor shoupFactor, p op) {
	f.VMOVSHDUP(v, f.odd)
	f.VPMULUDQ(factor.quotient, v, f.high)
	f.VPMULUDQ(factor.quotient, f.odd, f.odd)
	f.mergeHighs(f.high, f.odd)
	f.VPMULLD(factor.value, v, v)
	f.VPMULLD(p, f.high, f.high)
	f.VPSUBD(f.high, v, v)
}

// reduce takes limit from the elements of v that reach it. For the others the difference wraps.
func (f field) reduce(v, limit op) {
	f.VPSUBD(limit, v, f.high)
	f.VPMINUD(f.high, v, v)
}

// eachButterfly emits a routine that loads x and y from the two halves of each block, and stores
// them again after a butterfly.
func (e *emitter) eachButterfly(name, summary string, butterfly func(f field, x, y, p, twiceP op, root shoupFactor)) {
	e.begin(name, "func(data *uint32, half, blocks int, roots *uint32, p uint64)",
		summary, "A block has two halves, x and y, of a positive multiple of 16 residues each.")
	lower := e.argument("data")
	half := e.argument("half")
	blocks := e.argument("blocks")
	roots := e.argument("roots")
	f := e.newField()
	p, twiceP := f.primeAndDouble()
	root := f.newFactor("the block's root")
	x, y := e.vector("x"), e.vector("y")
	upper := at(lower, 0).Idx(half, limbBytes)
	e.repeat("next_block", blocks, 1, func() {
		f.loadFactor(roots, 0, root)
		e.repeat("next_butterflies", e.copyOf(half), e.limbsPerVector(), func() {
			e.move(at(lower, 0), x)
			e.move(upper, y)
			butterfly(f, x, y, p, twiceP, root)
			e.move(x, at(lower, 0))
			e.move(y, upper)
			e.advance(lower, e.vectorBytes)
		})
		e.LEAQ(upper, lower)
		e.advance(roots, factorBytes)
	})
	e.end()
}

func (e *emitter) splitBlocks() {
	const summary = "turns each block into x + root*y and x - root*y, which stay below 4p."
	e.eachButterfly("splitBlocks", summary, func(f field, x, y, p, twiceP op, root shoupFactor) {
		e.Comment("Bring root*y and x below 2p.")
		f.times(y, root, p)
		f.reduce(x, twiceP)

		e.Comment("Add and subtract.")
		e.VPSUBD(y, x, f.high)
		e.VPADDD(y, x, x)
		e.VPADDD(twiceP, f.high, y)
	})
}

func (e *emitter) joinBlocks() {
	const summary = "turns each block into x + y and root*(x - y), which stay below 2p."
	e.eachButterfly("joinBlocks", summary, func(f field, x, y, p, twiceP op, root shoupFactor) {
		e.Comment("Add and subtract.")
		e.VPSUBD(y, x, f.high)
		e.VPADDD(y, x, x)
		e.VPADDD(twiceP, f.high, y)

		e.Comment("Bring the sum, and root times the difference, below 2p.")
		f.reduce(x, twiceP)
		f.times(y, root, p)
	})
}

// mulLeaves emits products modulo t^16 - root. A first loop lays out root·b, b and a for each
// leaf. Coefficient j of the product is then the sum over i of a[i] times element 16+j-i of
// that layout, so the second loop needs only unaligned loads. Had the loops been one, those
// loads would wait for the stores.
func (e *emitter) mulLeaves() {
	const layoutBytes = 3 * leafBytes
	e.begin("mulLeaves", "func(dst, a, b, layout *uint32, count int, roots, scale *uint32, p, inverse uint64)",
		"sets count leaves of dst to a*b*scale/2^32, modulo t^16 - root and p.",
		"layout has room for 48 residues a leaf, and inverse is 1/p modulo 2^32.")
	f := e.newField()
	p, twiceP := f.primeAndDouble()
	v := e.scratch()
	scale, root := f.newFactor("scale"), f.newFactor("the leaf's root")
	f.loadFactor(e.argument("scale"), 0, scale)
	a, b := e.argument("a"), e.argument("b")
	roots := e.argument("roots")
	layout := e.argument("layout")
	e.repeat("lay_out_leaf", e.argument("count"), 1, func() {
		f.loadFactor(roots, 0, root)
		for offset := 0; offset < leafBytes; offset += e.vectorBytes {
			e.Comment("Store scale*b, root*scale*b and a, each below p.")
			e.move(at(b, offset), v)
			f.times(v, scale, p)
			f.reduce(v, p)
			e.move(v, at(layout, leafBytes+offset))
			f.times(v, root, p)
			f.reduce(v, p)
			e.move(v, at(layout, offset))
			e.move(at(a, offset), v)
			f.reduce(v, twiceP)
			f.reduce(v, p)
			e.move(v, at(layout, 2*leafBytes+offset))
		}
		e.advance(a, leafBytes)
		e.advance(b, leafBytes)
		e.advance(roots, factorBytes)
		e.advance(layout, layoutBytes)
	})

	inverse := e.spreadArgument("inverse")
	// The sums of even and of odd coefficients, for each vector of a leaf.
	sums := make([][2]vectorRegister, leafBytes/e.vectorBytes)
	for i := range sums {
		sums[i] = [2]vectorRegister{e.vector("even sums"), e.vector("odd sums")}
	}
	dst := e.argument("dst")
	layout = e.argument("layout")
	e.repeat("multiply_leaf", e.argument("count"), 1, func() {
		e.Comment("Add up 16 products for each coefficient. Each is below 2^60.")
		for i := range leafLength {
			e.VPBROADCASTD(at(layout, 2*leafBytes+i*limbBytes), v)
			for part, pair := range sums {
				for parity, sum := range pair {
					window := at(layout, leafBytes+part*e.vectorBytes+(parity-i)*limbBytes)
					if i == 0 {
						e.VPMULUDQ(window, v, sum)
						continue
					}
					e.VPMULUDQ(window, v, f.high)
					e.VPADDQ(f.high, sum, sum)
				}
			}
		}
		for part, pair := range sums {
			even, odd := pair[0], pair[1]
			e.Comment("Find the multiple of p that has the same lower half as each sum.")
			e.VPMULUDQ(inverse, even, v)
			e.VPMULUDQ(inverse, odd, f.odd)
			e.VPMULUDQ(p, v, v)
			e.VPMULUDQ(p, f.odd, f.odd)
			f.mergeHighs(v, f.odd)
			f.mergeHighs(even, odd)

			e.Comment("Subtract the upper halves, and bring that below 2p.")
			f.reduce(even, twiceP)
			e.VPADDD(p, even, even)
			e.VPSUBD(v, even, even)
			f.reduce(even, twiceP)
			e.move(even, at(dst, part*e.vectorBytes))
		}
		e.advance(dst, leafBytes)
		e.advance(layout, layoutBytes)
	})
	e.end()
}

func (e *emitter) mixRadices() {
	e.begin("mixRadices", "func(x, y, z *uint32, count int, primes, inverses *uint32)",
		"turns residues modulo three ascending primes p, q and r into the digits of x + p*(y + q*z).",
		"The inverses are 1/p modulo q, 1/p modulo r and 1/q modulo r. count is a positive multiple of 16.")
	f := e.newField()
	primes, inverses := e.argument("primes"), e.argument("inverses")
	var moduli, digits [3]vectorRegister
	var pointers [3]reg.Register
	var factors [3]shoupFactor
	for i, name := range []string{"x", "y", "z"} {
		moduli[i] = f.broadcast("the prime of "+name, at(primes, i*limbBytes))
		digits[i] = e.vector(name)
		pointers[i] = e.argument(name)
		factors[i] = f.newFactor("an inverse")
		f.loadFactor(inverses, i, factors[i])
	}
	e.repeat("next_residues", e.argument("count"), e.limbsPerVector(), func() {
		unused := factors[:]
		for i, digit := range digits {
			e.Comment("Take away each earlier digit and divide by its prime. Then reduce.")
			e.move(at(pointers[i], 0), digit)
			for _, earlier := range digits[:i] {
				e.VPADDD(moduli[i], digit, digit)
				e.VPSUBD(earlier, digit, digit)
				f.times(digit, unused[0], moduli[i])
				unused = unused[1:]
			}
			f.reduce(digit, moduli[i])
			e.move(digit, at(pointers[i], 0))
			e.advance(pointers[i], e.vectorBytes)
		}
	})
	e.end()
}
