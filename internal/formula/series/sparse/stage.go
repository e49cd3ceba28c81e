package sparse

import (
	"slices"

	"github.com/summa/summa/internal/formula/exact"
	"github.com/summa/summa/internal/formula/series/program"
	"github.com/summa/summa/internal/vector"
)

const (
	// chunkBase is the base of a chunk, which lies from -chunkBase/2 to chunkBase/2 - 1.
	chunkBase = vector.Base * vector.Base
	// blockRows is how many rows of one plane are made before those of the next. What they
	// read then stays in the cache.
	blockRows = 1024
	// spanRows is how many rows a distant tap is added to at a time, reading memory in order.
	spanRows = 256
	// runRows is how many rows are summed together, each in a register.
	runRows = 8
	// mostWeight is how many chunks are added between carries. A word has room for 1,844.
	mostWeight = 1800
	// largestCoefficient keeps the runRows-1 near taps within that weight.
	largestCoefficient = mostWeight / runRows
)

// A block holds blockRows rows, as their chunks in each plane from the lowest.
type block [][blockRows]int64

// grow adds a plane of zeros.
func (b *block) grow() { *b = append(*b, [blockRows]int64{}) }

// toLanes returns some rows across lanes, in ten's complement. It reuses a buffer.
func (b block) toLanes(buffer []vector.Limb, first, count int) []vector.Limb {
	number := slices.Grow(buffer[:0], 2*len(b)+1)[:2*len(b)+1]
	clear(number)
	var borrows [vector.Lanes]int64 // -1 or 0
	for l := range b {
		low, high := &number[2*l], &number[2*l+1]
		for lane, chunk := range b[l][first : first+count] {
			chunk += borrows[lane]
			borrows[lane] = chunk >> 63
			natural := uint64(chunk + borrows[lane]&chunkBase)
			low[lane] = uint32(natural % vector.Base)
			high[lane] = uint32(natural / vector.Base)
		}
	}
	for lane, borrow := range borrows {
		number[2*len(b)][lane] = uint32(borrow & (vector.Base - 1))
	}
	return number
}

// A tap adds the row so many before, times a coefficient.
type tap struct {
	delay       int
	coefficient int64
}

// A bundle is some taps with one coefficient, whose sum fits a word.
type bundle struct {
	delays      []int // in ascending order
	coefficient int64
}

// A filter multiplies or divides by a polynomial. Either way a row of its output is that
// of its input plus the taps, which read the output in a division and otherwise the input.
type filter struct {
	isDivision bool
	near       []tap    // these may read the run that is being made
	far        []bundle // these only earlier runs
	distant    []bundle // and these only earlier spans
	terms      int64
}

// newFilter takes a polynomial whose constant term is 1, for the rows below count. It
// reports false unless the coefficients are small integers.
func newFilter(p program.Polynomial, isDivision bool, count int64) (*filter, bool) {
	f := &filter{isDivision: isDivision}
	var far, distant []tap
	for _, m := range p[1:] {
		if m.Exponent >= count {
			break
		}
		size, ok := m.Coefficient.Abs().Int64()
		if !ok || size > largestCoefficient {
			return nil, false
		}
		t := tap{int(m.Exponent), size * int64(m.Coefficient.Sign())}
		if isDivision {
			t.coefficient = -t.coefficient
		}
		f.terms++
		switch {
		case t.delay < runRows:
			f.near = append(f.near, t)
		case t.delay < spanRows:
			far = append(far, t)
		default:
			distant = append(distant, t)
		}
	}
	f.far, f.distant = bundlesOf(far), bundlesOf(distant)
	return f, true
}

func bundlesOf(taps []tap) (bundles []bundle) {
	latest := map[int64]int{} // the last bundle of each coefficient
	for _, t := range taps {
		i, ok := latest[t.coefficient]
		if !ok || int64(len(bundles[i].delays)+1)*max(t.coefficient, -t.coefficient) > mostWeight {
			i = len(bundles)
			latest[t.coefficient] = i
			bundles = append(bundles, bundle{coefficient: t.coefficient})
		}
		bundles[i].delays = append(bundles[i].delays, t.delay)
	}
	return bundles
}

// A stage is a filter with the rows that its taps read.
type stage struct {
	*filter
	budget *exact.Budget
	count  int64
	planes []plane
}

// A plane holds one chunk of each row, from the block in which it was first needed.
// It has spanRows zeros in front, for a span that starts before that.
type plane struct {
	start  int64 // the row of chunks[0]
	chunks []int64
}

// pass replaces a block of the input, which starts at a row, with that of the output.
func (s *stage) pass(b *block, first int64) {
	var carries [blockRows]int64
	for l := 0; l < max(len(*b), len(s.planes)) || carries != [blockRows]int64{}; l++ {
		if l == len(*b) {
			b.grow()
		}
		if l == len(s.planes) {
			const chunkBytes = 8
			length := spanRows + s.count - first + blockRows
			s.budget.Hold(chunkBytes * length)
			s.planes = append(s.planes, plane{start: first - spanRows, chunks: make([]int64, length)})
		}
		// A step of a budget is about a nanosecond, which is the time of this many additions.
		const additionsPerStep = 4
		s.budget.Spend(blockRows * (1 + s.terms/additionsPerStep))
		p := s.planes[l]
		for i := 0; i < blockRows; i += spanRows {
			s.passSpan((*span)((*b)[l][i:]), (*span)(carries[i:]), p.chunks, int(first-p.start)+i)
		}
	}
}

// A span and a run are the same chunk of some neighbouring rows.
type (
	span = [spanRows]int64
	run  = [runRows]int64
)

// passSpan replaces a span of the input with that of the output, and the carries from the
// plane below with those to the plane above. The span is at a place in its plane.
func (f *filter) passSpan(chunks, carries *span, plane []int64, place int) {
	var total span
	for i := range total {
		total[i] = chunks[i] + carries[i]
	}
	clear(carries[:])
	for _, b := range f.distant {
		var sums span
		addSpans(&sums, plane, place, b.delays)
		addCarrying(total[:], carries[:], sums[:], b.coefficient)
	}
	for i := 0; i < spanRows; i += runRows {
		f.passRun((*run)(chunks[i:]), (*run)(total[i:]), (*run)(carries[i:]), plane, place+i)
	}
}

// addCarrying adds a multiple of some sums to the totals, and moves their excess to the carries.
func addCarrying(totals, carries, sums []int64, coefficient int64) {
	for i, sum := range sums {
		total := totals[i] + sum*coefficient
		carry := carryOf(total)
		totals[i] = total - carry*chunkBase
		carries[i] += carry
	}
}

// passRun finishes a run, whose total lacks only the far and the near taps.
func (f *filter) passRun(chunks, total, carries *run, plane []int64, place int) {
	for _, b := range f.far {
		var sums run
		sumRuns(&sums, plane, place, b.delays)
		addCarrying(total[:], carries[:], sums[:], b.coefficient)
	}
	for i, sum := range total {
		for _, t := range f.near {
			sum += t.coefficient * plane[place+i-t.delay]
		}
		carry := carryOf(sum)
		carries[i] += carry
		output := sum - carry*chunkBase
		plane[place+i] = chunks[i]
		if f.isDivision {
			plane[place+i] = output
		}
		chunks[i] = output
	}
}

// carryOf returns sum/chunkBase to the nearest integer, for a sum of a few more than mostWeight chunks.
func carryOf(sum int64) int64 {
	const lift = mostWeight/2 + 10 // So many times the base make any such sum positive.
	return int64((uint64(sum)+lift*chunkBase+chunkBase/2)/chunkBase) - lift
}

// sumRuns sums the runs of a plane that start each delay before a place.
func sumRuns(sums *run, plane []int64, place int, delays []int) {
	var s0, s1, s2, s3, s4, s5, s6, s7 int64
	for _, delay := range delays {
		r := (*run)(plane[place-delay:])
		s0 += r[0]
		s1 += r[1]
		s2 += r[2]
		s3 += r[3]
		s4 += r[4]
		s5 += r[5]
		s6 += r[6]
		s7 += r[7]
	}
	*sums = run{s0, s1, s2, s3, s4, s5, s6, s7}
}

// addSpans adds the spans of a plane that start each delay before a place. Most of the
// time is spent here. It takes eight at once, which is what the registers can point to.
func addSpans(sums *span, plane []int64, place int, delays []int) {
	reached, _ := slices.BinarySearch(delays, place)
	at := func(i int) *span {
		if i >= reached {
			return (*span)(plane) // These are the zeros in front.
		}
		return (*span)(plane[place-delays[i]:])
	}
	for i := 0; i < reached; i += 8 {
		addEight(sums, at(i), at(i+1), at(i+2), at(i+3), at(i+4), at(i+5), at(i+6), at(i+7))
	}
}

//go:noinline
func addEight(sums, a, b, c, d, e, f, g, h *span) {
	_, _, _, _, _, _, _, _, _ = sums[0], a[0], b[0], c[0], d[0], e[0], f[0], g[0], h[0] // No nil check in the loop.
	for j := 0; j < spanRows-1; j += 2 {
		sums[j] += a[j] + b[j] + c[j] + d[j] + e[j] + f[j] + g[j] + h[j]
		sums[j+1] += a[j+1] + b[j+1] + c[j+1] + d[j+1] + e[j+1] + f[j+1] + g[j+1] + h[j+1]
	}
}
