// Package families works out the residues of the built-in families and OEIS ids, each
// from its textbook formula. Where a formula is extended to negative axes, it is
// reflected onto natural ones.
package families

import (
	"context"

	"github.com/summa/summa/internal/engine"
	"github.com/summa/summa/internal/grid"
	"github.com/summa/summa/internal/oracle/effort"
	"github.com/summa/summa/internal/oracle/exact"
	"github.com/summa/summa/internal/oracle/newton"
	"github.com/summa/summa/internal/oracle/residue"
	"github.com/summa/summa/internal/refusal"
)

// A Cursor sets out[i] to the residue at points[i]. It is for one goroutine.
type Cursor = func(ctx context.Context, out []uint64, points []grid.Point) error

// A family makes a cursor for any modulus.
type family func(*residue.Modulus) Cursor

var families = map[string]family{
	"power":          power,
	"long":           long,
	"factorial":      factorial,
	"multifactorial": polynomialInFirst(multifactorial, 1),
	"rising":         quotients(rising),
	"falling":        quotients(falling),
	"superfactorial": superfactorial,
	"binomial":       quotients(binomial),
	"multiset":       quotients(multiset),
	"catalan":        convolution(2, 1, 0),
	"fuss-catalan":   polynomialInFirst(quotients(fussCatalan), 2),
	"fibonacci":      fibonacci,
	"zigzag":         zigzag,
	"polygonal":      polygonal,
}

// Cursors returns the maker of cursors for a family or an OEIS id, by its canonical
// name. They are serial if each must repeat the work of reaching its rows.
func Cursors(name string, m *residue.Modulus, ranges []grid.Range) (cursor func() Cursor, isSerial bool, err error) {
	if spec, ok := shiftedSums[name]; ok {
		cursor, err = shiftedSum(spec, m, ranges[0])
		return cursor, true, err
	}
	f, ok := families[name]
	if !ok {
		f, ok = sequences[name]
	}
	if !ok {
		return nil, false, refusal.Errorf("there is no independent check of %s", name)
	}
	return func() Cursor { return f(m) }, false, nil
}

const activity = "seeking a row to check"

// pointwise makes a cursor of a formula that takes only a few steps at any point.
func pointwise(at func(p *grid.Point) uint64) Cursor {
	return func(_ context.Context, out []uint64, points []grid.Point) error {
		for i := range points {
			out[i] = at(&points[i])
		}
		return nil
	}
}

// stepwise makes a cursor of a function that may take long to reach a point.
func stepwise(at func(meter *effort.Meter, p *grid.Point) (uint64, error)) Cursor {
	return func(ctx context.Context, out []uint64, points []grid.Point) error {
		meter := effort.Start(ctx, activity)
		for i := range points {
			var err error
			if out[i], err = at(meter, &points[i]); err != nil {
				return err
			}
		}
		return nil
	}
}

// placed makes a sequence of a cursor, by saying at which point each term lies.
func placed(inner Cursor, place func(n int64) grid.Point) Cursor {
	var places []grid.Point
	return func(ctx context.Context, out []uint64, points []grid.Point) error {
		places = places[:0]
		for i := range points {
			places = append(places, place(points[i][0]))
		}
		return inner(ctx, out, places)
	}
}

// polynomialInFirst speeds up a family that is a polynomial in its first axis, of at most
// the degree that another axis gives. Along the first axis, a table of differences takes
// additions where the family would take as many multiplications.
func polynomialInFirst(f family, degreeAxis int) family {
	const rowsPerSample = 4
	return func(m *residue.Modulus) Cursor {
		inner, basis := f(m), newton.NewBasis(m)
		return func(ctx context.Context, out []uint64, points []grid.Point) error {
			if len(points) == 0 || points[0][degreeAxis] >= int64(len(points)/rowsPerSample) || !countFirst(points) {
				return inner(ctx, out, points)
			}
			samples := make([]uint64, points[0][degreeAxis]+1)
			if err := inner(ctx, samples, points[:len(samples)]); err != nil {
				return err
			}
			meter := effort.Start(ctx, activity)
			polynomial, err := basis.Interpolate(meter, exact.Of(0), samples)
			for i := 0; i < len(points) && err == nil; i++ {
				out[i], err = polynomial.At(meter, exact.Of(int64(i)))
			}
			return err
		}
	}
}

// countFirst reports whether some points count up by 1 along the first axis alone.
func countFirst(points []grid.Point) bool {
	next := points[0]
	for _, p := range points {
		if p != next {
			return false
		}
		next[0]++
	}
	return true
}

// ErrTooLong is the refusal of a point whose value is past the limit on digits.
var ErrTooLong = refusal.Errorf("its value has more than %s digits, which no table holds",
	refusal.Figure(engine.MaxDigits))

// checkFactors refuses a whole value that has too many factors to be in any table.
func checkFactors(m *residue.Modulus, count uint64) error {
	// Each factor at least doubles the value, and four doublings add a digit.
	if m.IsRandom() && count > 4*engine.MaxDigits {
		return ErrTooLong
	}
	return nil
}

// magnitude returns the absolute value of an axis.
func magnitude(value int64) uint64 { return uint64(max(value, -value)) }
