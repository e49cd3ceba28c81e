package process

import (
	"context"
	"fmt"
	"math/big"

	"github.com/summa/summa/internal/batch"
	"github.com/summa/summa/internal/engine"
	"github.com/summa/summa/internal/expr"
	"github.com/summa/summa/internal/family/polynomial"
	"github.com/summa/summa/internal/grid"
	"github.com/summa/summa/internal/refusal"
	"github.com/summa/summa/internal/vector"
)

const (
	// maxDegree keeps the first values within 5·10^8 additions.
	maxDegree = 1000
	// Past maxParallelDegree, seeding a worker at a page costs more than filling the page.
	maxParallelDegree = 24
)

var errNoDifferences = refusal.Errorf("--scheme difference gives only the values, for a constant --blocks and "+
	"a --start that is a polynomial in t, up to a total degree of %d; use --scheme auto", maxDegree)

// A differenceTable holds the blocks' values where they are a polynomial in m.
//
// They are one when the stream is a polynomial and all blocks have one length L, since
// each of the L-1 passes then sums polynomials, and raises the degree by 1. The passes give
// as many first values as fix it. Their differences give any other, without those before it.
type differenceTable struct {
	*process
	grid   *grid.Grid
	degree int
	digits float64 // of the longest value: a bound from below until Prepare
	values newton  // with its origin at m = 1
}

// valueDegree bounds the degree of the values in m, if they are a polynomial.
func (p *process) valueDegree() (degree int64, isPolynomial bool) {
	if p.spec.Inverse || p.spec.Struck || p.spec.Input != nil || !p.blocks.isConstant() {
		return 0, false
	}
	streamDegree, isPolynomial := p.stream.start.Degree(0)
	return int64(streamDegree) + p.blocks.constant - 1, isPolynomial
}

// hasPolynomialValues also needs the values to be within the limit on digits, because only
// the passes check each one.
func (p *process) hasPolynomialValues() bool {
	degree, isPolynomial := p.valueDegree()
	if !isPolynomial || degree > maxDegree {
		return false
	}
	log2, isSure := p.log2(p.m.Last)
	return isSure && log2 < expr.MaxBits-1
}

// differencesPay reports whether there are more blocks than the values that it takes to
// seed every lane, with a few more for the cost of starting.
func (p *process) differencesPay() bool {
	degree, _ := p.valueDegree()
	return p.m.Last >= vector.Lanes*(degree+4)
}

func newDifferenceTable(p *process) (engine.Table, error) {
	degree, _ := p.valueDegree()
	t := &differenceTable{process: p, degree: int(degree)}
	if p.mustGrow() {
		t.digits = expr.Digits(float64(p.blocks.constant-1) * expr.Word(p.m.Last).Log2Below())
	}
	if err := t.checkMemory(); err != nil {
		return nil, err
	}
	var err error
	t.grid, err = grid.New([]grid.Range{p.m})
	if err != nil {
		return nil, err
	}
	return t, nil
}

func (t *differenceTable) memory() float64 { return polynomial.Memory(uint64(t.degree), t.digits) }

func (t *differenceTable) checkMemory() error {
	if t.memory() <= float64(t.config.MaxMemory) {
		return nil
	}
	return refusal.Errorf("the differences of degree %d need %s or more by m=%d, and --max-memory is %s; %s",
		t.degree, sizeText(t.memory()), t.m.Last, sizeText(float64(t.config.MaxMemory)), t.memoryAdvice())
}

func (t *differenceTable) Grid() *grid.Grid { return t.grid }

func (t *differenceTable) Method() engine.Method {
	return engine.Method{
		Scheme:     schemeDifference,
		Detail:     fmt.Sprintf("the values are a polynomial of degree %d in m", t.degree),
		Additive:   true,
		Sequential: t.degree > maxParallelDegree,
		Memory:     int64(t.memory()),
	}
}

// Prepare runs the passes over the first degree+1 blocks. Under a modulus it finds a
// polynomial with the same residues, since Newton's formula has whole coefficients.
func (t *differenceTable) Prepare(ctx context.Context) (err error) {
	values := make([]big.Int, t.degree+1)
	opening := *t.process
	opening.m = grid.Range{First: 1, Last: int64(len(values))}
	mc := opening.newMachine()
	mc.goal = opening.m.Last
	mc.activity = "finding the first values"
	for i := range values {
		if err := mc.advanceTo(ctx, int64(i+1), 1); err != nil {
			return err
		}
		mc.sum(&values[i], mc.passes())
	}
	t.values, err = newNewton(ctx, values)
	if err != nil || t.config.Mod != 0 {
		return err
	}
	t.digits = expr.Digits(float64(t.values.greatestUpTo(uint64(t.m.Last - 1)).BitLen()))
	return t.checkMemory()
}

func (t *differenceTable) Digits(first, count int64) int64 {
	return t.digitsUpTo(t.m.First + first + count - 1)
}

// stepsFromOrigin returns how far a row's block lies from m = 1.
func (t *differenceTable) stepsFromOrigin(row int64) uint64 { return uint64(t.m.First-1) + uint64(row) }

func (t *differenceTable) FirstAbove(ctx context.Context, first, count int64, limit *big.Int) (int64, bool, error) {
	if t.config.Mod != 0 {
		allFit := limit.Cmp(new(big.Int).SetUint64(t.config.Mod-1)) >= 0
		return engine.ScanUnproved(ctx, t, first, count, limit, func(_, _ int64) bool { return allFit })
	}
	h, found, err := t.values.firstAbove(ctx, t.stepsFromOrigin(first), t.stepsFromOrigin(first+count), limit)
	if !found {
		return 0, false, err
	}
	return int64(h - t.stepsFromOrigin(0)), true, nil
}

func (t *differenceTable) Filler() engine.Filler {
	values := polynomial.Function{
		Schedule: vector.Schedule{Degree: t.degree},
		Origin:   1,
		Natural:  t.values.isNatural(),
		At: func(_ context.Context, z *big.Int, m int64, _ *big.Int) error {
			t.values.at(z, uint64(m-1))
			return nil
		},
	}
	f := &differenceFiller{table: t, stepper: polynomial.Stepper{CPU: t.config.CPU, Mod: t.config.Mod}}
	f.stepper.Reset(values, t.m.Last)
	return f
}

type differenceFiller struct {
	table   *differenceTable
	stepper polynomial.Stepper
}

func (f *differenceFiller) Fill(ctx context.Context, out *batch.Batch, first, count int64) error {
	if count == 0 {
		return nil
	}
	t := f.table
	fitWords := t.config.Mod != 0 || t.values.greatestUpTo(t.stepsFromOrigin(first+count-1)).IsInt64()
	return f.stepper.Append(ctx, out, t.m.First+first, count, fitWords)
}
