package recurrence

import (
	"context"

	"github.com/summa/summa/internal/batch"
	"github.com/summa/summa/internal/decimal"
	"github.com/summa/summa/internal/family/meter"
	"github.com/summa/summa/internal/family/product"
	"github.com/summa/summa/internal/grid"
	"github.com/summa/summa/internal/progress"
	"github.com/summa/summa/internal/vector"
)

// A Pascal gives binomials for n ≥ 0 by C(n+1,k) = C(n,k) + C(n,k-1). Since C(n,k) = C(n,n-k),
// it keeps only the first half of one row, and so makes one addition for every two values.
// It adds from the right, so that the new row can replace the old. A far-off row is seeded by
// the ratio along k.
type Pascal struct {
	cpu     vector.CPU
	lastK   int64 // no later column is kept
	n       int64 // of the row that is held, or -1
	numbers []decimal.Number
	meter   meter.Meter

	// Under a modulus the row is of residues, and a walker seeds it.
	mod      uint64
	residues []uint64
	seeder   *Walker

	// Scratch space.
	factor, spare decimal.Number
	divider       vector.Divider
}

// NewPascal returns a Pascal for the columns up to lastK. The ring is nil for exact values.
func NewPascal(binomials Sequence, cpu vector.CPU, ring *product.Ring, lastK int64) *Pascal {
	const walkerCells = 2
	p := &Pascal{cpu: cpu, lastK: lastK, n: -1}
	if ring != nil {
		p.mod = uint64(ring.Mod)
		p.seeder = NewResidueWalker(binomials, ring, walkerCells)
	}
	return p
}

// Append appends C(n,k) for count values of k, from first ≥ 0 to at most lastK.
func (p *Pascal) Append(ctx context.Context, out *batch.Batch, n, first, count int64) error {
	if err := p.moveTo(ctx, n); err != nil {
		return err
	}
	// The columns are those of the half that is held, then their mirror images, then zeros.
	held := max(0, min(count, n/2-first+1))
	nonzero := max(0, min(count-1, n-first)+1)
	if p.mod == 0 {
		for i := range nonzero {
			out.AppendNumber(&p.numbers[min(first+i, n-first-i)])
		}
	} else if nonzero > 0 {
		values := out.GrowWords(int(nonzero))
		if held > 0 {
			copy(values[:held], p.residues[first:])
		}
		for i := held; i < nonzero; i++ {
			values[i] = p.residues[n-first-i]
		}
	}
	clear(out.GrowWords(int(count - nonzero)))
	return nil
}

// width returns how many columns of a row are held.
func (p *Pascal) width(n int64) int { return int(min(n/2, p.lastK)) + 1 }

func (p *Pascal) moveTo(ctx context.Context, n int64) error {
	// Seeding a row takes about as long as this many rows of additions.
	const exactRows, residueRows = 8, 64
	reach := int64(exactRows)
	if p.mod != 0 {
		reach = residueRows
	}
	if p.n < 0 || n < p.n || n-p.n > reach {
		p.n = -1
		if err := p.seed(ctx, n); err != nil {
			return err
		}
		p.n = n
	}
	for p.n < n {
		p.n++
		add := p.addNumbers
		if p.mod != 0 {
			add = p.addResidues
		}
		if p.meter.Due(add()) {
			if err := progress.Report(ctx, "adding rows", 0, 0); err != nil {
				return err
			}
		}
	}
	return nil
}

// addNumbers makes row n from the one before, and returns the steps that it took. A new
// middle column starts as its mirror image in the old row, which is its left neighbour.
func (p *Pascal) addNumbers() (steps int64) {
	if last := len(p.numbers) - 1; last+1 < p.width(p.n) {
		p.numbers = append(p.numbers, decimal.Number{})
		p.numbers[last+1].Set(&p.numbers[last])
	}
	row := p.numbers
	for k := len(row) - 1; k > 0; k-- {
		row[k].Add(p.cpu, &row[k], &row[k-1])
	}
	return int64(len(row) * len(row[len(row)-1].Limbs()))
}

// addResidues is addNumbers under a modulus.
func (p *Pascal) addResidues() (steps int64) {
	if len(p.residues) < p.width(p.n) {
		p.residues = append(p.residues, p.residues[len(p.residues)-1])
	}
	mod, left := p.mod, uint64(0)
	for k, above := range p.residues {
		// If the sum is below the modulus, the difference wraps around and is the greater.
		sum := left + above
		p.residues[k] = min(sum, sum-mod)
		left = above
	}
	return int64(len(p.residues))
}

func (p *Pascal) seed(ctx context.Context, n int64) error {
	width := p.width(n)
	if p.mod != 0 {
		row := batch.Batch{Kind: batch.Int64, Words: p.residues[:0]}
		err := p.seeder.Append(ctx, &row, grid.Run{Start: grid.Point{n}, Axis: 1, Count: int64(width)}, 0)
		p.seeder.Finish(&row)
		p.residues = row.Words
		return err
	}
	p.numbers = p.numbers[:min(width, len(p.numbers))]
	p.numbers = append(p.numbers, make([]decimal.Number, width-len(p.numbers))...)
	p.numbers[0].SetWord(1)
	for k := 1; k < width; k++ {
		if factor := uint64(n) - uint64(k-1); factor < vector.Base {
			p.spare.MulAdd(p.cpu, &p.numbers[k-1], uint32(factor), nil)
		} else {
			p.factor.SetWord(factor)
			p.spare.Mul(p.cpu, &p.numbers[k-1], &p.factor)
		}
		p.numbers[k].Div(p.cpu, &p.divider, &p.spare, uint64(k))
		if p.meter.Due(int64(len(p.spare.Limbs()))) {
			if err := progress.Report(ctx, "seeding a row", float64(k), float64(width)); err != nil {
				return err
			}
		}
	}
	return nil
}
