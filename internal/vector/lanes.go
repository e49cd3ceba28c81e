package vector

import "unsafe"

// MakeLimbs returns count zero limbs that each fill one cache line.
func MakeLimbs(count int) []Limb {
	// Go aligns a block to 64 bytes only for some sizes.
	words := make([]uint32, (count+1)*Lanes)
	skip := -uintptr(unsafe.Pointer(&words[0])) % 64 / 4
	return unsafe.Slice((*Limb)(words[skip:]), count)
}

// An addition adds src to dst. The assembly knows its layout.
type addition struct {
	dst, src *uint32
	limbs    int
}

// chain is how many additions the assembly takes together.
const chain = 4

// Registers is the state of a Schedule in decimal limbs, across lanes.
type Registers struct {
	schedule  Schedule
	limbs     []Limb
	starts    []int
	widths    []int
	additions []addition // in the order of the first pass
}

// Reset sets the registers to 0, with these many limbs each. A register is made
// at least as wide as the one below it.
func (r *Registers) Reset(s Schedule, widths []int) {
	r.schedule, r.starts, r.widths, r.additions = s, r.starts[:0], r.widths[:0], r.additions[:0]
	widest := 1
	for _, width := range widths[:s.Degree+1] {
		widest = max(widest, width)
		r.widths = append(r.widths, widest)
	}
	target := func(i int) int {
		if s.Moessner {
			return 1 + i
		}
		return s.Degree - i
	}
	for i := 0; i+chain <= s.Degree; i += chain {
		width := max(r.widths[target(i)], r.widths[target(i+chain-1)])
		for j := range chain {
			r.widths[target(i+j)] = width
		}
	}
	// Each is padded to the width of the next, which reads that much of it.
	total := 0
	for i := range r.widths {
		r.starts = append(r.starts, total)
		total += r.widths[min(i+1, s.Degree)]
	}
	if total > cap(r.limbs) {
		r.limbs = MakeLimbs(total + total/4)
	}
	r.limbs = r.limbs[:total]
	clear(r.limbs)
	for i := range s.Degree {
		dst := r.Register(target(i))
		r.additions = append(r.additions, addition{&dst[0][0], &r.Register(target(i) - 1)[0][0], len(dst)})
	}
}

// Register returns the limbs of register i.
func (r *Registers) Register(i int) []Limb { return r.limbs[r.starts[i]:][:r.widths[i]] }

// Step advances the registers, and returns the additions made in one lane. It
// reports false if a sum outgrew its register.
func (c CPU) Step(r *Registers) (additions int64, fits bool) {
	var carried uint32
	additions = r.schedule.passes(func(first, count, direction int) {
		if c == Portable {
			for i := first; i != first+count*direction; i += direction {
				carried |= addLanes(r.Register(i), r.limbs[r.starts[i-1]:])
			}
			return
		}
		chains, chained := sets[c].addDownward, count-count%chain
		if direction > 0 {
			chains = sets[c].addUpward
		}
		if chained > 0 {
			carried |= chains(&r.additions[0].dst, chained)
		}
		if chained < count {
			carried |= sets[c].addLanes(&r.additions[chained].dst, count-chained)
		}
	})
	return additions, carried == 0
}

// AddLanes adds src to dst, which is as long and has room for the sum.
func (c CPU) AddLanes(dst, src []Limb) {
	if c == Portable {
		addLanes(dst, src)
		return
	}
	one := addition{&dst[0][0], &src[:len(dst)][0][0], len(dst)}
	sets[c].addLanes(&one.dst, 1)
}

func addLanes(dst, src []Limb) (carried uint32) {
	src = src[:len(dst)]
	// Two lanes share a word: biased by 2^31-Base, a sum that must carry sets
	// the top bit of its half.
	const halves = 1<<32 + 1
	var carries [Lanes / 2]uint64
	for i := range dst {
		to, from := &dst[i], &src[i]
		for pair, carry := range &carries {
			sum := uint64(to[2*pair]) | uint64(to[2*pair+1])<<32
			sum += uint64(from[2*pair]) | uint64(from[2*pair+1])<<32
			sum += carry
			carry = (sum + (1<<31-Base)*halves) >> 31 & halves
			sum -= carry * Base
			to[2*pair], to[2*pair+1], carries[pair] = uint32(sum), uint32(sum>>32), carry
		}
	}
	for _, carry := range carries {
		carried |= uint32(carry | carry>>32)
	}
	return carried
}

// SubLanes subtracts src from dst, which is as long and in no lane smaller.
func (c CPU) SubLanes(dst, src []Limb) {
	src = src[:len(dst)]
	if c != Portable {
		sets[c].subLanes(&dst[0][0], &src[0][0], len(dst))
		return
	}
	var borrows [Lanes]int32
	for i := range dst {
		for lane, borrow := range &borrows {
			difference := int32(dst[i][lane]-src[i][lane]) + borrow
			borrows[lane] = difference >> 31
			dst[i][lane] = uint32(difference + Base&borrows[lane])
		}
	}
}

// MaxFactorLimbs is how many limb products a column's 64 bits can sum.
const MaxFactorLimbs = 1800

// MulLanes sets dst, of len(a)+len(b) limbs, to a·b. The shorter factor has 1 to
// MaxFactorLimbs limbs. Passing one slice twice squares it, in half the time.
func (c CPU) MulLanes(dst, a, b []Limb) {
	if len(dst) != len(a)+len(b) || min(len(a), len(b)) > MaxFactorLimbs {
		panic("vector: MulLanes got the wrong lengths")
	}
	square := &a[0] == &b[0] && len(a) == len(b)
	if c == Portable {
		mulLanes(dst, a, b, square)
		return
	}
	multiply := sets[c].mulLanes
	if square {
		multiply = sets[c].squareLanes
	}
	for lane := 0; lane < Lanes; lane += sets[c].vectorBytes / 4 {
		multiply(&dst[0][lane], &a[0][lane], &b[0][lane], len(a), len(b))
	}
}

func mulLanes(dst, a, b []Limb, square bool) {
	var carries [Lanes]uint64
	for column := range dst {
		low, high := max(0, column-len(b)+1), min(column, len(a)-1)
		weight := uint64(1)
		if square {
			high, weight = (column+1)/2-1, 2
		}
		for lane := 0; lane < Lanes; lane += 4 {
			var s0, s1, s2, s3 uint64
			for i := low; i <= high; i++ {
				x, y := (*[4]uint32)(a[i][lane&12:]), (*[4]uint32)(b[column-i][lane&12:])
				s0 += uint64(x[0]) * uint64(y[0])
				s1 += uint64(x[1]) * uint64(y[1])
				s2 += uint64(x[2]) * uint64(y[2])
				s3 += uint64(x[3]) * uint64(y[3])
			}
			sums := (*[4]uint64)(carries[lane&12:])
			sums[0] += weight * s0
			sums[1] += weight * s1
			sums[2] += weight * s2
			sums[3] += weight * s3
		}
		if square && column%2 == 0 {
			for lane, limb := range &a[column/2] {
				carries[lane] += uint64(limb) * uint64(limb)
			}
		}
		for lane, sum := range &carries {
			dst[column][lane], carries[lane] = uint32(sum%Base), sum/Base
		}
	}
}
