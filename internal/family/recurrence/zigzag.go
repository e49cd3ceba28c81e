package recurrence

import (
	"context"

	"golang.org/x/sync/errgroup"

	"github.com/summa/summa/internal/batch"
	"github.com/summa/summa/internal/decimal"
	"github.com/summa/summa/internal/engine"
	"github.com/summa/summa/internal/modular"
	"github.com/summa/summa/internal/progress"
	"github.com/summa/summa/internal/vector"
)

// Zigzag lists Euler's zigzag numbers E(n), by climbing from n = 0.
//
// E(2u+parity) sums the paths of u steps up and u down that stay above ground,
// where a step down from height h weighs h·(h+parity). That is one small
// multiplication for each of n²/4 cells, against Seidel's n²/2 longer additions.
// Even and odd n have separate paths, so two workers can climb side by side.
type Zigzag struct {
	Config engine.Config

	parities [2]paths
}

// paths holds, for the steps up taken so far, the weight for each number of
// steps down: as numbers, or as residues.
type paths struct {
	numbers  []decimal.Loose
	residues []uint64
	spare    decimal.Loose
}

// Append appends count values from E(n) on.
func (z *Zigzag) Append(ctx context.Context, out *batch.Batch, n, count int64) error {
	values := make([]decimal.Number, count)
	var group errgroup.Group
	group.SetLimit(max(1, z.Config.Workers))
	for start := range min(2, count) {
		group.Go(func() error {
			return z.parities[(n+start)%2].fill(ctx, z.Config, n+start, values[start:])
		})
	}
	err := group.Wait()
	for i := range values {
		out.AppendNumber(&values[i])
	}
	return err
}

// fill sets every other value, to E(n), E(n+2), and so on.
func (p *paths) fill(ctx context.Context, config engine.Config, n int64, values []decimal.Number) error {
	first := int(n / 2) // in steps up
	last := first + (len(values)-1)/2
	parity := uint64(n % 2)
	if len(p.numbers)+len(p.residues) > first {
		*p = paths{}
	}
	for ups := len(p.numbers) + len(p.residues); ups <= last; ups++ {
		// The work so far grows like the square of the steps up, or faster.
		done, total := float64(ups)*float64(ups), float64(last)*float64(last)
		if err := progress.Report(ctx, "climbing to a zigzag number", done, total); err != nil {
			return err
		}
		if config.Mod != 0 {
			p.climbResidues(modular.Modulus(config.Mod), parity)
		} else {
			p.climb(config.CPU, parity)
		}
		switch {
		case ups < first:
		case config.Mod != 0:
			values[2*(ups-first)].SetWord(p.residues[ups])
		default:
			values[2*(ups-first)].SetLoose(&p.numbers[ups])
		}
	}
	return nil
}

// climb takes one more step up.
func (p *paths) climb(cpu vector.CPU, parity uint64) {
	p.numbers = append(p.numbers, decimal.Loose{})
	p.numbers[0].SetWord(1)
	for downs := 1; downs < len(p.numbers); downs++ {
		p.descend(cpu, &p.numbers[downs], &p.numbers[downs-1], uint64(len(p.numbers)-downs), parity)
	}
}

// descend adds to a cell the paths whose last step is down from a height.
func (p *paths) descend(cpu vector.CPU, cell, higher *decimal.Loose, height, parity uint64) {
	if weight := height * (height + parity); weight <= vector.MaxLooseFactor {
		cell.AddProduct(cpu, higher, uint32(weight))
		return
	}
	// The weight is too large for one pass, so its two factors take one each.
	p.spare.SetWord(0)
	p.spare.AddProduct(cpu, higher, uint32(height))
	cell.AddProduct(cpu, &p.spare, uint32(height+parity))
}

// climbResidues is climb modulo m.
func (p *paths) climbResidues(m modular.Modulus, parity uint64) {
	p.residues = append(p.residues, 0)
	p.residues[0] = 1
	for downs := 1; downs < len(p.residues); downs++ {
		height := uint64(len(p.residues) - downs)
		p.residues[downs] = m.Add(p.residues[downs], m.Mul(p.residues[downs-1], height*(height+parity)))
	}
}
