package family

import (
	"context"

	"github.com/summa/summa/internal/batch"
	"github.com/summa/summa/internal/engine"
	"github.com/summa/summa/internal/family/recurrence"
	"github.com/summa/summa/internal/grid"
)

// This file is the candidate that adds the rows of Pascal's triangle.

// maxPascalBytes is the largest half row that is kept. Past the caches, adding gains little.
const maxPascalBytes = 16 << 20

// pascalBytes estimates the memory of the longest half row.
func (t *table) pascalBytes() float64 {
	const (
		residueBytes = 8
		// A number has a header and whole vectors of limbs, and room to grow by a quarter.
		numberBytes, bytesPerDigit = 128, 0.625
	)
	columns := float64(max(0, min(t.hull.high[0]/2, t.hull.high[1])) + 1)
	if t.config.Mod != 0 {
		return columns * residueBytes
	}
	middle := t.family.form(grid.Point{max(0, t.hull.high[0]), int64(columns) - 1})
	return columns * (numberBytes + bytesPerDigit*middle.Log10())
}

// canAddRows reports whether the table has natural n only, and half rows that are small enough.
func (t *table) canAddRows() bool {
	const share = 4 // The half rows of all workers may take one part in so many of the memory.
	limit := float64(maxPascalBytes)
	if t.config.MaxMemory > 0 {
		limit = min(limit, float64(t.config.MaxMemory)/share/float64(max(1, t.config.Workers)))
	}
	return t.hull.low[0] >= 0 && t.pascalBytes() <= limit
}

// pascalSuits takes a run along k that has several rows around it, and that asks for a fair
// part of the half row. An addition costs a fraction of a ratio.
func pascalSuits(t *table, p *grid.Point) bool {
	const fewestRows, additionsPerRatio = 4, 4
	if t.grid.Moving() != 1 || t.hull.width(0) < fewestRows || !t.addsRows() {
		return false
	}
	return min(p[0]/2, t.hull.high[1])/additionsPerRatio < t.runLength(p)
}

func pascalCost(t *table) (cost, error) {
	if !t.canAddRows() {
		return cost{}, t.refuseScheme("needs every n to be natural, and half a row to be small enough to keep")
	}
	price := cost{memory: t.pascalBytes()}
	if t.config.Scheme == auto {
		return price, nil
	}
	const bytesPerStep = 8
	steps := float64(t.hull.width(0)) * price.memory / bytesPerStep
	return price, t.checkWork(steps, engine.MaxSteps, "for its additions")
}

type pascalKernel struct{ *recurrence.Pascal }

func newPascalKernel(t *table) kernel {
	binomials := recurrence.Sequence{Form: t.family.form, Ratio: t.family.ratio}
	return pascalKernel{recurrence.NewPascal(binomials, t.config.CPU, t.ring, t.hull.high[1])}
}

func (k pascalKernel) append(ctx context.Context, out *batch.Batch, run grid.Run) error {
	if run.Axis == 1 {
		return k.Append(ctx, out, run.Start[0], run.Start[1], run.Count)
	}
	for i := range run.Count {
		if err := k.Append(ctx, out, run.Start[0]+i, run.Start[1], 1); err != nil {
			return err
		}
	}
	return nil
}
