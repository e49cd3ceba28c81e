package process

import (
	"context"
	"fmt"
	"math/big"

	"github.com/summa/summa/internal/batch"
	"github.com/summa/summa/internal/column"
	"github.com/summa/summa/internal/engine"
	"github.com/summa/summa/internal/expr"
	"github.com/summa/summa/internal/family/polynomial"
	"github.com/summa/summa/internal/vector"
)

const (
	maxDegree = 1000
	// Past this degree, seeding a worker at a page costs more than filling it.
	maxParallelDegree = 24
)

// A valuePolynomial is the blocks' values as a polynomial in m. They are one
// when the stream is a polynomial and all blocks have one length, since each
// pass then sums polynomials, and raises the degree by 1. The passes give its
// first values, and differences give any other without those before it.
//
// Summing, and taking every N-th entry, both keep differences from turning
// negative, so a stream with none gives values with none.
type valuePolynomial struct {
	degree      int
	memory      float64
	differences []big.Int // at m = 1
}

// findPolynomial returns nil where the scheme does not apply, or does not pay.
func (t *forward) findPolynomial() *valuePolynomial {
	start := t.stream.start
	if t.config.Scheme == schemePasses || t.spec.Struck || t.blocks.constant == 0 || start == nil {
		return nil
	}
	streamDegree, ok := start.Degree(0)
	degree := int64(streamDegree) + t.blocks.constant - 1
	if !ok || degree > maxDegree || t.config.Scheme == schemeAuto && t.m.Last < 16*(degree+4) {
		return nil
	}
	// The seeds are exact even with a modulus.
	exact := forward{process: &process{blocks: t.blocks, stream: t.stream}}
	log2, sure := exact.log2(t.m.Last, true)
	if !sure || log2 >= expr.MaxBits-1 || !rises(start, streamDegree) {
		return nil
	}
	return &valuePolynomial{degree: int(degree), memory: polynomial.Memory(uint64(degree), expr.Digits(log2))}
}

// rises reports whether a polynomial in t has no negative difference at t = 1.
func rises(e *expr.Expr, degree int) bool {
	values := make([]big.Int, degree+1)
	for k := range values {
		value, err := e.Eval([]expr.Int{expr.Word(int64(k + 1))})
		if err != nil {
			return false
		}
		value.Into(&values[k])
	}
	return toDifferences(values)
}

// toDifferences turns consecutive values into the forward differences at the
// first, and reports whether none of those is negative.
func toDifferences(values []big.Int) bool {
	for order := range values {
		if values[order].Sign() < 0 {
			return false
		}
		for k := len(values) - 1; k > order; k-- {
			values[k].Sub(&values[k], &values[k-1])
		}
	}
	return true
}

// sample runs the passes over as many blocks as fix the polynomial.
func (v *valuePolynomial) sample(ctx context.Context, p *process) error {
	mc := p.newMachine()
	mc.sums.Mod = 0
	v.differences = make([]big.Int, v.degree+1)
	for k := range v.differences {
		value, err := mc.seek(ctx, int64(k+1), 1)
		if err != nil {
			return err
		}
		column.ToBig(&v.differences[k], value)
	}
	if !toDifferences(v.differences) {
		return fmt.Errorf("the values of %s have a negative difference; this is a bug in summa, and --scheme passes avoids it", p.stream.start)
	}
	return nil
}

// at sets z to the value of block m, by Newton's formula.
func (v *valuePolynomial) at(z *big.Int, m uint64, _ *big.Int) {
	var term, word big.Int
	choose := big.NewInt(1)
	z.SetUint64(0)
	for k := range min(uint64(len(v.differences)), m) {
		z.Add(z, term.Mul(&v.differences[k], choose))
		choose.Mul(choose, word.SetUint64(m-1-k)).Quo(choose, word.SetUint64(k+1))
	}
}

// firstAbove returns how many of count blocks from m on have values within a limit.
func (v *valuePolynomial) firstAbove(m, count int64, limit *big.Int) (within int64, found bool) {
	var value big.Int
	for past := count; within < past; {
		middle := within + (past-within)/2
		if v.at(&value, uint64(m+middle), nil); value.Cmp(limit) > 0 {
			past = middle
		} else {
			within = middle + 1
		}
	}
	return within, within < count
}

func (v *valuePolynomial) method() engine.Method {
	return engine.Method{
		Scheme: schemeDifference, Detail: fmt.Sprintf("the values are a polynomial of degree %d in m", v.degree),
		Additive: true, Sequential: v.degree > maxParallelDegree, Memory: int64(v.memory),
	}
}

func (v *valuePolynomial) filler(p *process) engine.Filler {
	f := &differenceFiller{values: v, first: uint64(p.m.First), stepper: polynomial.Stepper{CPU: p.config.CPU, Mod: p.config.Mod}}
	f.stepper.Start(polynomial.Polynomial{Schedule: vector.Schedule{Degree: v.degree}, Least: 1, At: v.at}, uint64(p.m.Last))
	return f
}

type differenceFiller struct {
	values  *valuePolynomial
	first   uint64 // the m of row 0
	stepper polynomial.Stepper
}

func (f *differenceFiller) Fill(ctx context.Context, out *batch.Batch, first, count int64) error {
	if count == 0 {
		return nil
	}
	var greatest big.Int
	m := f.first + uint64(first)
	f.values.at(&greatest, m+uint64(count-1), nil)
	return f.stepper.Fill(ctx, out, m, uint64(count), greatest.IsInt64())
}
