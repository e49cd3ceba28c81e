package vector

// These are the steps of a number-theoretic transform, which package ntt explains. They work
// modulo a prime p below 2^30, so that a residue may grow to 4p before it is reduced.

// LeafLength is the number of coefficients at which a transform stops splitting.
const LeafLength = 16

// A Factor is a residue that is ready to multiply others, by Shoup's method.
type Factor struct {
	Value    uint32
	quotient uint32 // Value·2^32/p, rounded down
}

// NewFactor returns the Factor of a value below p.
func NewFactor(value, p uint32) Factor { return Factor{value, uint32(uint64(value) << 32 / uint64(p))} }

// times returns a residue of v·Value below 2p, for any v. The multiple of p that it takes
// away is the greatest possible, or one less.
func (f Factor) times(v, p uint32) uint32 {
	return v*f.Value - uint32(uint64(v)*uint64(f.quotient)>>32)*p
}

// reduce takes limit from v if v reaches it. Otherwise the difference wraps, and is not the least.
func reduce(v, limit uint32) uint32 { return min(v, v-limit) }

// halfBlock returns half the length of each of some blocks, which must be whole leaves.
func halfBlock(data []uint32, blocks int) int {
	half := len(data) / blocks / 2
	if half == 0 || half%LeafLength != 0 || 2*half*blocks != len(data) {
		panic("vector: the blocks of a transform are not whole leaves")
	}
	return half
}

// SplitBlocks cuts data into one block for each root. It turns the halves x and y of each into
// x + root·y and x - root·y. Residues are below 4p, before and after.
func (c CPU) SplitBlocks(data []uint32, roots []Factor, p uint32) {
	half := halfBlock(data, len(roots))
	if routine := sets[c].splitBlocks; routine != nil {
		routine(&data[0], half, len(roots), &roots[0].Value, uint64(p))
		return
	}
	for block, root := range roots {
		lower, upper := data[2*block*half:][:half], data[(2*block+1)*half:][:half]
		for i := range lower {
			x, y := reduce(lower[i], 2*p), root.times(upper[i], p)
			lower[i], upper[i] = x+y, x-y+2*p
		}
	}
}

// JoinBlocks turns the halves of each block into x + y and root·(x - y). With the inverse roots,
// that undoes SplitBlocks but for a factor of 2. Residues are below 2p, before and after.
func (c CPU) JoinBlocks(data []uint32, roots []Factor, p uint32) {
	half := halfBlock(data, len(roots))
	if routine := sets[c].joinBlocks; routine != nil {
		routine(&data[0], half, len(roots), &roots[0].Value, uint64(p))
		return
	}
	for block, root := range roots {
		lower, upper := data[2*block*half:][:half], data[(2*block+1)*half:][:half]
		for i := range lower {
			x, y := lower[i], upper[i]
			lower[i], upper[i] = reduce(x+y, 2*p), root.times(x-y+2*p, p)
		}
	}
}

// leavesAtOnce is how many leaves the assembly lays out before it multiplies them.
const leavesAtOnce = 16

// LeafScratch is the room that MulLeaves works in.
type LeafScratch struct {
	layout [leavesAtOnce * 3 * LeafLength]uint32
	scale  Factor
}

// MulLeaves takes a and b as one polynomial of LeafLength coefficients for each root. It sets
// dst to their products modulo t^LeafLength - root, times scale/2^32. The residues of a and b
// are below 4p, and those of dst below 2p. dst may be a or b.
//
// Each coefficient sums 16 products below p², so it fits a word, whose upper half is below 4p.
// Montgomery's reduction then subtracts the multiple of p that has the same lower half.
func (c CPU) MulLeaves(scratch *LeafScratch, dst, a, b []uint32, roots []Factor, scale Factor, p uint32) {
	if len(dst) != LeafLength*len(roots) || len(a) != len(dst) || len(b) != len(dst) {
		panic("vector: MulLeaves got the wrong lengths")
	}
	// An odd p is its own inverse to three bits, and each of Newton's steps doubles those.
	inverse := p
	for range 4 {
		inverse *= 2 - p*inverse
	}
	routine := sets[c].mulLeaves
	if routine == nil {
		for i, root := range roots {
			start := i * LeafLength
			mulLeaf(dst[start:], a[start:], b[start:], root, scale, p, inverse)
		}
		return
	}
	scratch.scale = scale
	for first := 0; first < len(roots); first += leavesAtOnce {
		start, count := first*LeafLength, min(len(roots)-first, leavesAtOnce)
		routine(&dst[start], &a[start], &b[start], &scratch.layout[0], count,
			&roots[first].Value, &scratch.scale.Value, uint64(p), uint64(inverse))
	}
}

func mulLeaf(dst, a, b []uint32, root, scale Factor, p, inverse uint32) {
	var reduced [LeafLength]uint64
	var wrapped [2 * LeafLength]uint64 // root·b, and then b
	for i := range LeafLength {
		scaled := reduce(scale.times(b[i], p), p)
		wrapped[i] = uint64(reduce(root.times(scaled, p), p))
		wrapped[LeafLength+i] = uint64(scaled)
		reduced[i] = uint64(reduce(reduce(a[i], 2*p), p))
	}
	for j := range LeafLength {
		var sum uint64
		for i := range LeafLength {
			sum += reduced[i] * wrapped[LeafLength+j-i]
		}
		multiple := uint64(uint32(sum)*inverse) * uint64(p)
		dst[j] = reduce(reduce(uint32(sum>>32), 2*p)+p-uint32(multiple>>32), 2*p)
	}
}

// MixRadices is Garner's form of the Chinese remainder theorem, for ascending primes p, q and r.
// It takes a number's residues x, y and z, each below twice its prime. It replaces them by the
// digits for which the number is x + p·(y + q·z). The inverses are 1/p modulo q, 1/p modulo r
// and 1/q modulo r. The slices are equally long, a positive multiple of LeafLength.
func (c CPU) MixRadices(x, y, z []uint32, primes *[3]uint32, inverses *[3]Factor) {
	if len(x)%LeafLength != 0 || len(y) != len(x) || len(z) != len(x) {
		panic("vector: MixRadices got the wrong lengths")
	}
	if routine := sets[c].mixRadices; routine != nil {
		routine(&x[0], &y[0], &z[0], len(x), &primes[0], &inverses[0].Value)
		return
	}
	p, q, r := primes[0], primes[1], primes[2]
	for i := range x {
		x[i] = reduce(x[i], p)
		y[i] = reduce(inverses[0].times(y[i]+q-x[i], q), q)
		z[i] = reduce(inverses[2].times(inverses[1].times(z[i]+r-x[i], r)+r-y[i], r), r)
	}
}
