package recurrence

import (
	"context"

	"golang.org/x/sync/errgroup"

	"github.com/summa/summa/kernels/internal/core"
	"github.com/summa/summa/kernels/internal/decimal"
	"github.com/summa/summa/kernels/internal/modular"
	"github.com/summa/summa/kernels/internal/vector"
)

// Zigzag fills rows of Euler's zigzag numbers E(n), where row 0 is n = Offset.
//
// E(2u+parity) sums the paths of u steps up and u down that stay above ground,
// where a step down from height h weighs h·(h+parity). That is one small
// multiplication for each of n²/4 cells, against Seidel's n²/2 longer additions.
type Zigzag struct {
	Config core.Config
	Offset int64

	parities [2]paths
}

// paths holds, for the steps up taken so far, the weight for each number of
// steps down: as numbers, or as residues.
type paths struct {
	numbers  []decimal.Number
	residues []uint64
	spare    decimal.Number
}

// Fill implements core.Filler.
func (z *Zigzag) Fill(ctx context.Context, batch *core.Batch, first, count int64) error {
	n, values := z.Offset+first, make([]decimal.Number, count)
	var group errgroup.Group
	group.SetLimit(max(1, z.Config.Workers))
	for start := range min(2, count) {
		group.Go(func() error {
			parity := uint64(n+start) % 2
			for i := start; i < count; i += 2 {
				if err := z.parities[parity].value(ctx, z.Config, int((n+i)/2), parity, &values[i]); err != nil {
					return err
				}
			}
			return nil
		})
	}
	err := group.Wait()
	for i := range values {
		batch.AppendNumber(&values[i])
	}
	return err
}

func (p *paths) value(ctx context.Context, config core.Config, ups int, parity uint64, value *decimal.Number) error {
	if len(p.numbers)+len(p.residues) > ups+1 {
		*p = paths{}
	}
	for len(p.numbers)+len(p.residues) <= ups {
		if err := ctx.Err(); err != nil {
			return err
		}
		if config.Mod != 0 {
			p.climbResidues(modular.Modulus(config.Mod), parity)
		} else {
			p.climb(config.CPU, parity)
		}
	}
	if config.Mod != 0 {
		value.SetWord(p.residues[ups])
	} else {
		value.Set(&p.numbers[ups])
	}
	return nil
}

// climb takes one more step up.
func (p *paths) climb(cpu vector.CPU, parity uint64) {
	p.numbers = append(p.numbers, decimal.Number{})
	p.numbers[0].SetWord(1)
	for downs := 1; downs < len(p.numbers); downs++ {
		height, cell, higher := uint64(len(p.numbers)-downs), &p.numbers[downs], &p.numbers[downs-1]
		if weight := height * (height + parity); weight < vector.Base {
			cell.MulAdd(cpu, higher, uint32(weight), cell)
		} else {
			p.spare.MulAdd(cpu, higher, uint32(height), nil)
			cell.MulAdd(cpu, &p.spare, uint32(height+parity), cell)
		}
	}
}

func (p *paths) climbResidues(m modular.Modulus, parity uint64) {
	p.residues = append(p.residues, 0)
	p.residues[0] = 1
	for downs := 1; downs < len(p.residues); downs++ {
		height := uint64(len(p.residues) - downs)
		p.residues[downs] = m.Add(p.residues[downs], m.Mul(p.residues[downs-1], height*(height+parity)))
	}
}
