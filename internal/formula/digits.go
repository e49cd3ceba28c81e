package formula

import (
	"context"
	"errors"
	"math"
	"math/bits"
	"slices"
	"strconv"

	"github.com/summa/summa/internal/engine"
	"github.com/summa/summa/internal/formula/exact"
	"github.com/summa/summa/internal/formula/syntax"
	"github.com/summa/summa/internal/grid"
)

// A ladder estimates the digits of values from a few that were computed. Entry r holds
// the digits of the longest value that was seen up to about 2^r from the origin.
type ladder []float64

// measure climbs the ladder for as long as that is quick. It counts steps and not
// time, so its result depends on the table alone. A row that fails is passed over.
func (t *table) measure(ctx context.Context) error {
	const steps, memory = 1 << 20, 64 << 20
	if t.config.Mod != 0 {
		return nil
	}
	budget := exact.NewBudget(ctx, memory)
	budget.Ration(steps)
	row, err := newRowFunc(t.formula, grid.Point{}, t.quickCorner(), engine.Config{MaxMemory: memory}, budget)
	if err != nil {
		return ctx.Err()
	}
	extent := t.distance(t.low, t.quickCorner())
	longest := 0.0
	for rung := 0; rung < 63 && 1<<rung/2 < max(1, extent); rung++ {
		for _, p := range t.samplesAt(1 << rung) {
			value, err := row(ctx, p)
			var failed *exact.Error
			switch {
			case err == nil:
				longest = max(longest, logarithm(value))
			case ctx.Err() != nil, errors.Is(err, exact.ErrRation):
				return ctx.Err()
			case errors.As(err, &failed) && failed.Cause >= exact.TooLong:
				return nil
			}
		}
		t.ladder = append(t.ladder, longest)
	}
	return nil
}

// origin is where a formula's values begin to grow.
func (t *table) origin() int64 {
	if t.formula.Kind == syntax.Triangle {
		return 0
	}
	return Start(t.formula)[0]
}

// distance returns how far a box reaches from the origin.
func (t *table) distance(low, high grid.Point) int64 {
	origin := float64(t.origin())
	furthest := max(origin-float64(low[0]), float64(high[0])-origin, -float64(low[1]), float64(high[1]))
	return int64(min(furthest, 1<<62))
}

// samplesAt returns a few points at about a distance from the origin, in order, and no
// further out than the table goes. Neighbours are taken since every other value may be 0.
func (t *table) samplesAt(distance int64) (points []grid.Point) {
	const neighbours = 3
	origin := t.origin()
	rowsAt := func(n, inwards int64) {
		for back := min(distance, neighbours) - 1; back >= 0; back-- {
			columns := []int64{0}
			if t.formula.Kind == syntax.Triangle {
				last := min(distance, max(t.high[1], -t.low[1]))
				columns = []int64{max(-distance, min(t.low[1], 0)), min(last, 1), last / 2, last}
			}
			for _, k := range slices.Compact(columns) {
				points = append(points, grid.Point{n + back*inwards, min(k, t.high[1])})
			}
		}
	}
	if t.low[0] < origin {
		rowsAt(max(origin-distance, t.low[0]), 1)
	}
	if t.high[0] >= origin {
		rowsAt(min(origin+distance, t.high[0]), -1)
	}
	return points
}

// logarithm returns that of |value| to base ten, or 0 for 0.
func logarithm(value exact.Value) float64 {
	if word, ok := value.Int64(); ok {
		return math.Log10(max(1, math.Abs(float64(word))))
	}
	return float64(value.Num().BitLen()) * math.Ln2 / math.Ln10
}

func (t *table) Digits(first, count int64) int64 {
	if t.config.Mod != 0 {
		return int64(len(strconv.FormatUint(t.config.Mod-1, 10)))
	}
	if count <= 0 {
		return 1
	}
	distance := t.distance(t.grid.Box(first, count))
	return int64(min(t.ladder.at(distance, t.distance(t.low, t.high))+1, engine.MaxDigits))
}

// at estimates the logarithm of the longest value up to a distance from the origin, in
// a table that goes as far as extent.
func (l ladder) at(distance, extent int64) float64 {
	// A formula too slow to measure is taken to have values of this many digits.
	const unknown = 100
	if len(l) == 0 {
		return unknown
	}
	rung := bits.Len64(uint64(max(1, distance) - 1))
	if rung == 0 {
		return l[0]
	}
	below, above := math.Ldexp(1, rung-1), math.Ldexp(1, rung)
	if rung < len(l) {
		above = min(above, float64(extent))
	}
	share := (float64(distance) - below) / (above - below)
	return l.height(rung-1) + share*(l.height(rung)-l.height(rung-1))
}

// height returns a rung, and continues the ladder past its top. Each rise is taken to
// be a constant times the one before: 1 for a polynomial, 2 for a power, and so on.
func (l ladder) height(rung int) float64 {
	// A ratio below leastRatio, or a rise below leastRise digits, is put down to noise.
	const leastRatio, leastRise = 1.25, 2
	top := len(l) - 1
	if rung <= top || top < 2 {
		return l[min(rung, top)]
	}
	height, rise := l[top], l[top]-l[top-1]
	ratio := rise / max(l[top-1]-l[top-2], leastRise)
	if ratio < leastRatio {
		ratio = 1
	}
	for range rung - top {
		rise *= ratio
		height = min(height+rise, 2*engine.MaxDigits)
		// A ratio a little over 2 is that of n·log n, and falls towards 2.
		if ratio > 2 && ratio < 3 {
			ratio -= (ratio - 2) / 8
		}
	}
	return height
}
