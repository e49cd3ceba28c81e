package plan

import (
	"sort"

	"github.com/summa/summa/internal/engine"
)

const (
	// profileStretches is the most stretches in which some rows are weighed.
	profileStretches = 256
	// rowOverhead is roughly the bytes that a row takes besides its digits.
	rowOverhead = 16
)

// A Profile is how the work of some rows is spread along them. A row's weight is
// roughly its bytes before encoding. Row groups are cut by it and progress is told by
// it, but parts are not: any release may improve it.
//
// Its products are converted before they are added, which keeps a processor from
// fusing two roundings into one. Every machine then finds the same row groups.
type Profile struct {
	First, Count int64
	// Weight is that of all the rows.
	Weight    float64
	stretches []stretch
	widest    int64 // digits of the longest value
}

// A stretch is consecutive rows that are taken to weigh alike.
type stretch struct {
	first, count            int64
	rowWeight, weightBefore float64
}

func newProfile(table engine.Table, first, count int64) Profile {
	p := Profile{First: first, Count: count}
	for left := min(count, profileStretches); left > 0; left-- {
		rows := count / left
		digits := table.Digits(first, rows)
		s := stretch{first: first, count: rows, rowWeight: float64(digits) + rowOverhead, weightBefore: p.Weight}
		p.stretches = append(p.stretches, s)
		p.Weight += float64(s.rowWeight * float64(rows))
		p.widest = max(p.widest, digits)
		first += rows
		count -= rows
	}
	return p
}

// find returns the last stretch that is not past some place.
func (p *Profile) find(isPast func(s stretch) bool) stretch {
	return p.stretches[sort.Search(len(p.stretches)-1, func(i int) bool { return isPast(p.stretches[i+1]) })]
}

// Fraction returns the share of the weight that lies before a row.
func (p *Profile) Fraction(row int64) float64 {
	if row >= p.First+p.Count {
		return 1
	}
	s := p.find(func(s stretch) bool { return s.first > row })
	return min(1, (s.weightBefore+float64(s.rowWeight*float64(row-s.first)))/p.Weight)
}

// rowAt is the inverse of Fraction.
func (p *Profile) rowAt(fraction float64) int64 {
	if fraction >= 1 {
		return p.First + p.Count
	}
	weight := float64(fraction * p.Weight)
	s := p.find(func(s stretch) bool { return s.weightBefore > weight })
	return s.first + min(s.count, int64((weight-s.weightBefore)/s.rowWeight))
}
