package series

import (
	"math/big"
	"math/bits"
	"slices"

	"github.com/summa/summa/internal/formula/exact"
)

// planes sums the far taps of a filter that has hundreds, each with the coefficient 1
// or -1. Partition numbers spend nearly all their time there.
//
// Adding big integers from all over a long window waits on memory. So each value is
// cut into chunks that leave room for carries, and plane l holds chunk l of every row.
// A tap that reaches back at least blockRows then adds a run of each plane to a whole
// block of rows at once, with no carries, and reads memory in order.
type planes struct {
	budget      *exact.Budget
	plus, minus []int64   // the delays of the taps, by their sign
	chunks      [][]int64 // each with the sign of its value; a plane starts at its first row
	starts      []int64   // the first row of each plane
	rows, count int64     // how many have been recorded, and will be

	block      [][blockRows]int64 // the sums for the current block, by plane
	total, top big.Int
}

const (
	blockRows = 128
	// chunkBits leaves room in a word for the sum of mostFarTaps chunks and a carry.
	chunkBits   = 50
	mostFarTaps = 1 << (62 - chunkBits)
	// leastFarTaps is how many it takes to repay cutting up and rebuilding each value.
	leastFarTaps = 24
)

// takeFarTaps moves a filter's far taps into planes, or returns nil if that would not pay.
func takeFarTaps(f *filter[big.Int], count int64, budget *exact.Budget) *planes {
	near := slices.IndexFunc(f.taps, func(t tap[big.Int]) bool { return t.delay >= blockRows })
	// Planes keep every row, so they suit only a filter whose window would keep most.
	if near < 0 || f.mask < count/2 || bits.UintSize != 64 {
		return nil
	}
	far := f.taps[near:]
	isScaled := func(t tap[big.Int]) bool { return t.unit == 0 }
	if len(far) < leastFarTaps || len(far) > mostFarTaps || slices.ContainsFunc(far, isScaled) {
		return nil
	}
	p := &planes{budget: budget, count: count}
	for _, t := range far {
		if t.unit > 0 {
			p.plus = append(p.plus, t.delay)
		} else {
			p.minus = append(p.minus, t.delay)
		}
	}
	f.taps = f.taps[:near]
	f.mask = blockRows - 1
	return p
}

// record takes the next row of the filter's window.
func (p *planes) record(value *big.Int) {
	for len(p.chunks)*chunkBits < value.BitLen() {
		// A block of zeros in front lets a run start before the plane does.
		const chunkBytes = 8
		length := blockRows + p.count - p.rows
		p.budget.Hold(chunkBytes * length)
		p.chunks = append(p.chunks, make([]int64, length))
		p.starts = append(p.starts, p.rows-blockRows)
	}
	words := value.Bits()
	for l := 0; l*chunkBits < value.BitLen(); l++ {
		at, shift := l*chunkBits/64, uint(l*chunkBits%64)
		chunk := uint64(words[at]) >> shift
		if at+1 < len(words) {
			chunk |= uint64(words[at+1]) << (64 - shift)
		}
		p.chunks[l][p.rows-p.starts[l]] = int64(chunk&(1<<chunkBits-1)) * int64(value.Sign())
	}
	p.rows++
}

// sum returns the sum of the far taps for row n, which is the next to be recorded.
func (p *planes) sum(n int64) *big.Int {
	if n%blockRows == 0 {
		p.sumBlock(n)
	}
	length := len(p.block)*chunkBits/64 + 2
	words := slices.Grow(p.total.Bits()[:0], length)[:length]
	clear(words)
	carry := int64(0)
	for l := range p.block {
		carry += p.block[l][n%blockRows]
		chunk := uint64(carry) & (1<<chunkBits - 1)
		carry >>= chunkBits
		at, shift := l*chunkBits/64, uint(l*chunkBits%64)
		words[at] |= big.Word(chunk << shift)
		words[at+1] |= big.Word(chunk >> (64 - shift))
	}
	p.total.SetBits(words)
	if carry != 0 {
		p.top.Lsh(p.top.SetInt64(carry), uint(len(p.block)*chunkBits))
		p.total.Add(&p.total, &p.top)
	}
	return &p.total
}

// sumBlock sums the far taps for the block of rows from first on.
func (p *planes) sumBlock(first int64) {
	p.block = slices.Grow(p.block[:0], len(p.chunks))[:len(p.chunks)]
	for l, plane := range p.chunks {
		var plus, minus [blockRows]int64
		p.addRuns(&plus, plane, first-p.starts[l], p.plus)
		p.addRuns(&minus, plane, first-p.starts[l], p.minus)
		for i := range plus {
			p.block[l][i] = plus[i] - minus[i]
		}
	}
}

// addRuns adds the runs of a plane that start each delay before a place, four at a time.
func (p *planes) addRuns(sum *[blockRows]int64, plane []int64, place int64, delays []int64) {
	reached, _ := slices.BinarySearch(delays, place+1)
	delays = delays[:reached]
	p.budget.Spend(int64(reached) * blockRows)
	run := func(i int) *[blockRows]int64 {
		if i >= len(delays) {
			return (*[blockRows]int64)(plane) // These are the zeros in front.
		}
		return (*[blockRows]int64)(plane[place-delays[i]:])
	}
	for i := 0; i < len(delays); i += 4 {
		a, b, c, d := run(i), run(i+1), run(i+2), run(i+3)
		for j := 0; j < blockRows; j += 2 {
			sum[j] += a[j] + b[j] + c[j] + d[j]
			sum[j+1] += a[j+1] + b[j+1] + c[j+1] + d[j+1]
		}
	}
}
