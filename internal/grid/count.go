package grid

import (
	"math"
	"math/big"
	"math/bits"
	"slices"
)

// This file finds a row without walking to it, where each range follows at most
// one axis. The axes then form a forest, in which k is a child of n in k=0..n.
//
// The weight of a value v of an axis is the number of points that its
// descendants have under it. That is a product of sums of its children's
// weights, between ends that are linear in v and rounded down. So between a few
// breaks, and on each residue of v modulo a period, the weight is a polynomial in
// v. A few samples fix the polynomial, and Newton's formula sums it.

// countless stands for any count past 2^63-1. Sums and products saturate at it.
const countless = math.MaxUint64

// maxPeriod is the longest period whose residues are summed one by one.
const maxPeriod = 64

// A forest numbers the points of a grid by counting them.
type forest struct {
	limits []limit
	nodes  [MaxAxes]node
}

// A node describes the weight along one axis.
type node struct {
	children []int
	degree   int
	period   uint64
	breaks   []int64 // the last value of each polynomial piece, in order
}

// newForest reports false for limits that it cannot count quickly.
func newForest(limits []limit) (*forest, bool) {
	f := &forest{limits: limits}
	for axis := range limits {
		f.nodes[axis].period = 1
	}
	for axis, l := range slices.Backward(limits) {
		n := &f.nodes[axis]
		if l.hasTwoParents() || n.period > maxPeriod && n.degree > 1 {
			return nil, false
		}
		slices.Sort(n.breaks)
		n.breaks = slices.Compact(n.breaks)
		if l.parent() != constantEnd {
			f.nodes[l.parent()].adopt(axis, n, &l)
		}
	}
	return f, true
}

// adopt adds a child's share to the description of its parent's weight.
func (n *node) adopt(axis int, child *node, l *limit) {
	n.children = append(n.children, axis)
	n.degree += child.degree + 1
	if slope, intercept := l.room(); slope.Sign() != 0 {
		n.breaks = append(n.breaks, crossing(slope, intercept))
	}
	for _, e := range []end{l.from, l.to} {
		if e.parent == constantEnd {
			continue
		}
		n.period = leastCommonMultiple(n.period, saturatingMul(uint64(e.Over), child.period))
		// The parent has a break wherever an end passes one of the child's.
		for _, last := range child.breaks {
			intercept := big.NewInt(last)
			intercept.Add(intercept, big.NewInt(1))
			intercept.Mul(intercept, big.NewInt(e.Over))
			intercept.Sub(big.NewInt(e.Plus), intercept)
			intercept.Add(intercept, big.NewInt(1))
			n.breaks = append(n.breaks, crossing(big.NewInt(e.Times), intercept))
		}
	}
}

// rows counts the whole grid.
func (f *forest) rows() uint64 { return f.countOthers(&Point{}, -1) }

// countOthers counts the points of those axes after one that do not descend from
// it, given the axes before it.
func (f *forest) countOthers(p *Point, axis int) uint64 {
	count := uint64(1)
	for later := axis + 1; later < len(f.limits); later++ {
		if l := &f.limits[later]; l.parent() == constantEnd || l.parent() < axis {
			count = saturatingMul(count, f.sum(later, l.from.at(p), l.to.at(p)))
		}
	}
	return count
}

func (f *forest) point(row int64) (p Point) {
	left := uint64(row)
	for axis := range f.limits {
		l := &f.limits[axis]
		first, others := l.from.at(&p), f.countOthers(&p, axis)
		if len(f.nodes[axis].children) == 0 {
			p[axis] = first + int64(left/others)
			left %= others
			continue
		}
		// Search for the first value that has more than that many rows up to it.
		low, high := first, l.to.at(&p)
		for low < high {
			middle := low + int64(uint64(high-low)/2)
			if f.sum(axis, first, middle)*others > left {
				high = middle
			} else {
				low = middle + 1
			}
		}
		p[axis] = low
		left -= f.sum(axis, first, low-1) * others
	}
	return p
}

// weight counts the points that an axis's descendants have under one of its values.
func (f *forest) weight(axis int, value int64) uint64 {
	var p Point
	p[axis] = value
	weight := uint64(1)
	for _, child := range f.nodes[axis].children {
		l := &f.limits[child]
		weight = saturatingMul(weight, f.sum(child, l.from.at(&p), l.to.at(&p)))
	}
	return weight
}

// sum adds an axis's weights from first to last.
func (f *forest) sum(axis int, first, last int64) (total uint64) {
	if last < first {
		return 0
	}
	n := &f.nodes[axis]
	if n.degree == 0 {
		return saturate(uint64(last-first) + 1)
	}
	for _, end := range n.breaks {
		if first <= end && end < last {
			total = saturatingAdd(total, f.sumPiece(axis, first, end))
			first = end + 1
		}
	}
	return saturatingAdd(total, f.sumPiece(axis, first, last))
}

// sumPiece is sum where no break lies between first and last.
func (f *forest) sumPiece(axis int, first, last int64) (total uint64) {
	n := &f.nodes[axis]
	span := uint64(last - first)
	if n.period > maxPeriod {
		return sumLengths(&f.limits[n.children[0]], first, span+1)
	}
	for residue := range min(n.period, span+1) {
		terms := (span-residue)/n.period + 1
		at := func(term uint64) uint64 { return f.weight(axis, first+int64(residue+term*n.period)) }
		if n.degree == 1 {
			total = saturatingAdd(total, sumLine(at(0), at(terms-1), terms))
			continue
		}
		var samples []uint64
		for term := range min(terms, uint64(n.degree)+1) {
			samples = append(samples, at(term))
		}
		total = saturatingAdd(total, sumPolynomial(samples, terms))
	}
	return total
}

// sumLine adds the terms of an arithmetic progression, given its ends.
func sumLine(first, last, terms uint64) uint64 {
	if first == countless || last == countless {
		return countless
	}
	high, low := bits.Mul64(first+last, terms)
	if high != 0 {
		return countless
	}
	return low / 2
}

// sumPolynomial adds p(0) to p(terms-1), given enough of them to fix p. By
// Newton's formula, the k-th forward difference at 0 counts C(terms, k+1) times.
func sumPolynomial(samples []uint64, terms uint64) uint64 {
	if slices.Contains(samples, countless) {
		return countless
	}
	differences := make([]big.Int, len(samples))
	for i, sample := range samples {
		differences[i].SetUint64(sample)
	}
	var total, scratch big.Int
	choose := big.NewInt(1)
	for k := range uint64(len(samples)) {
		choose.Mul(choose, scratch.SetUint64(terms-k))
		choose.Quo(choose, scratch.SetUint64(k+1))
		total.Add(&total, scratch.Mul(choose, &differences[0]))
		for i := range len(samples) - 1 {
			differences[i].Sub(&differences[i+1], &differences[i])
		}
	}
	return countOf(&total)
}

// sumLengths adds the lengths of a range over consecutive values of its parent.
// They lie in one piece, so a negative total means that each range is empty.
func sumLengths(l *limit, first int64, terms uint64) uint64 {
	count := new(big.Int).SetUint64(terms)
	sumOf := func(e end) *big.Int {
		start := big.NewInt(e.Times*first + e.Plus)
		return sumFloors(count, big.NewInt(e.Times), start, big.NewInt(e.Over))
	}
	total := sumOf(l.to)
	total.Sub(total, sumOf(l.from))
	total.Add(total, count)
	if total.Sign() < 0 {
		return 0
	}
	return countOf(total)
}

// sumFloors adds floor((slope·i + start)/over) for i from 0 to count-1. It takes
// out the whole parts of the slope and the start. What is left counts the lattice
// points under a line, and counting those by rows swaps the slope and the divisor,
// which then shrink as in Euclid's algorithm.
func sumFloors(count, slope, start, over *big.Int) *big.Int {
	if count.Sign() == 0 {
		return new(big.Int)
	}
	wholeSlope, slope := new(big.Int).DivMod(slope, over, new(big.Int))
	wholeStart, start := new(big.Int).DivMod(start, over, new(big.Int))
	total := new(big.Int).Sub(count, big.NewInt(1))
	total.Mul(total, count)
	total.Rsh(total, 1)
	total.Mul(total, wholeSlope)
	total.Add(total, wholeStart.Mul(wholeStart, count))

	top := new(big.Int).Mul(slope, count)
	top.Add(top, start)
	height, rest := top.DivMod(top, over, new(big.Int))
	return total.Add(total, sumFloors(height, over, rest, slope))
}

func countOf(value *big.Int) uint64 {
	if !value.IsInt64() {
		return countless
	}
	return value.Uint64()
}

func saturate(count uint64) uint64 {
	if count > math.MaxInt64 {
		return countless
	}
	return count
}

func saturatingAdd(a, b uint64) uint64 {
	if a == countless || b == countless {
		return countless
	}
	return saturate(a + b)
}

func saturatingMul(a, b uint64) uint64 {
	if high, low := bits.Mul64(a, b); high == 0 {
		return saturate(low)
	}
	return countless
}

func leastCommonMultiple(a, b uint64) uint64 {
	divisor, rest := a, b
	for rest != 0 {
		divisor, rest = rest, divisor%rest
	}
	return saturatingMul(a/divisor, b)
}
