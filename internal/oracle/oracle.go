// Package oracle says what a table's values must be, modulo a random prime or
// the table's own modulus. It shares no arithmetic with the kernels, so that
// one mistake cannot be made in both.
package oracle

import (
	"context"
	"fmt"

	"github.com/summa/summa/internal/engine"
	"github.com/summa/summa/internal/grid"
)

// An Oracle knows the residue of every row of one table.
type Oracle struct {
	*Modulus
	Grid *grid.Grid
	// Serial is set where every cursor must repeat the work of reaching its
	// rows, so that more than a few of them gain nothing.
	Serial bool
	// Cursor returns a new cursor, for one goroutine.
	Cursor func() Cursor
}

// A Cursor sets out[i] to the residue at points[i], which lies in the grid. It
// is fastest where points follow one another, within a call and between calls.
type Cursor func(ctx context.Context, out []uint64, points []grid.Point) error

// New returns an oracle without a Cursor, which the caller supplies. Its modulus
// is mod, or a random prime where mod is 0.
func New(domain *grid.Grid, mod uint64) *Oracle {
	if mod == 0 {
		return &Oracle{Modulus: randomModulus(), Grid: domain}
	}
	return &Oracle{Modulus: newModulus(mod), Grid: domain}
}

// A stepper returns the residue at one point, and may keep state to reach the next.
type stepper func(ctx context.Context, p *grid.Point) (uint64, error)

func (at stepper) fill(ctx context.Context, out []uint64, points []grid.Point) (err error) {
	for i := range points {
		if out[i], err = at(ctx, &points[i]); err != nil {
			return err
		}
	}
	return nil
}

// checkSteps refuses work that summa would have refused when writing the table.
func checkSteps(steps float64) error {
	if steps > engine.MaxSteps {
		return fmt.Errorf("checking it would take %.3g steps, and the limit is %.0e", steps, engine.MaxSteps)
	}
	return nil
}

// checkFactors refuses a product that is too long to be in any table.
func (m *Modulus) checkFactors(count uint64) error {
	// A factor doubles the value at the least, and 2^4 > 10.
	if m.exact && count > 4*engine.MaxDigits {
		return fmt.Errorf("its value has more than %d digits, which no table holds", engine.MaxDigits)
	}
	return checkSteps(float64(count))
}

// interrupted looks at the context once in many steps of a long loop.
func interrupted(ctx context.Context, step uint64) bool {
	return step%1024 == 1023 && ctx.Err() != nil
}
