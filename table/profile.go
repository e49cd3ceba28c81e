package table

import (
	"math/big"
	"sort"

	"github.com/summa/summa/internal/engine"
)

// A profile is the work along a table, sampled. It depends on the table alone,
// and is cut in integers, so every machine finds the same parts and row groups.
// Changing that needs a new splitVersion.
type profile struct {
	starts []int64    // the first row of each stretch, and then the end
	each   []int64    // the weight of a row in each stretch
	before []*big.Int // the weight before each of starts
	widest int64      // digits of the longest value
}

// rowWeight is what a row costs besides its digits.
const rowWeight = 16

func newProfile(t engine.Table) profile {
	rows := t.Grid().Rows()
	stretches := min(rows, 1024)
	p := profile{starts: []int64{0}, before: []*big.Int{new(big.Int)}}
	for i := range stretches {
		first, end := p.starts[i], rows/stretches*(i+1)+rows%stretches*(i+1)/stretches
		digits := t.Digits(first, end-first)
		weight := big.NewInt(digits + rowWeight)
		p.starts, p.each, p.widest = append(p.starts, end), append(p.each, digits+rowWeight), max(p.widest, digits)
		p.before = append(p.before, weight.Mul(weight, big.NewInt(end-first)).Add(weight, p.before[i]))
	}
	return p
}

// weightBefore returns the weight of the rows before one.
func (p *profile) weightBefore(row int64) *big.Int {
	i := sort.Search(len(p.each), func(i int) bool { return p.starts[i+1] > row })
	weight := big.NewInt(row - p.starts[i])
	if i < len(p.each) {
		weight.Mul(weight, big.NewInt(p.each[i]))
	}
	return weight.Add(weight, p.before[i])
}

// weight returns that of count rows, which is roughly their bytes before encoding.
func (p *profile) weight(first, count int64) *big.Int {
	weight := p.weightBefore(first + count)
	return weight.Sub(weight, p.weightBefore(first))
}

func (p *profile) bytes() float64 {
	total, _ := p.before[len(p.each)].Float64()
	return total
}

// piece cuts count rows into pieces of about equal weight, and returns one,
// from 0. A piece is empty only where there are more pieces than rows.
func (p *profile) piece(first, count, index, pieces int64) (pieceFirst, pieceCount int64) {
	cut := func(index int64) int64 {
		if index == pieces {
			return first + count
		} else if count <= pieces {
			return first + min(count, index)
		}
		// Each piece is given one row, and the rest of the weight is shared out.
		target := p.weight(first, count-pieces)
		target.Mul(target, big.NewInt(index)).Quo(target, big.NewInt(pieces)).Add(target, p.weightBefore(first))
		i := sort.Search(len(p.each)-1, func(i int) bool { return p.before[i+1].Cmp(target) > 0 })
		return p.starts[i] + target.Sub(target, p.before[i]).Quo(target, big.NewInt(p.each[i])).Int64() + index
	}
	return cut(index), cut(index+1) - cut(index)
}
