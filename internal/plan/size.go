package plan

import "github.com/summa/summa/internal/format"

// sizeSamples is how many rows an estimate of size looks at. It is prime, so that it
// shares no period with an axis.
const sizeSamples = 101

// Sample calls visit with a few rows spread over many, and how many each stands for.
func Sample(first, count, samples int64, visit func(row int64, weight float64)) {
	samples = min(samples, count)
	for i := range samples {
		stretch := count / samples
		start := first + stretch*i + count%samples*i/samples
		// The place within each stretch starts in the middle, and moves on by about the
		// golden ratio, so as not to beat with an axis.
		const middle, golden = sizeSamples / 2, sizeSamples * 618 / 1000
		place := float64((middle+golden*i)%sizeSamples) / sizeSamples
		visit(start+int64(float64(stretch)*place), float64(count)/float64(samples))
	}
}

// Size estimates the bytes of some rows, without computing any. Before the plan is
// prepared only Least means anything, and it counts one digit for each value.
func (p *Plan) Size(first, count int64) (size format.Size) {
	// A definition.Measurer is right to within this many digits.
	const slack = 3
	isPrepared := p.Split.Parts > 0
	Sample(first, count, sizeSamples, func(row int64, weight float64) {
		point := p.Table.Grid().Point(row)
		digits, sureDigits := int64(1), int64(1)
		if isPrepared {
			digits = p.Table.Digits(row, 1)
		}
		if p.isMeasured && p.Config.Mod == 0 {
			sureDigits = max(1, digits-slack)
		}
		size.Typical += weight * p.Format.RowSize(&p.Schema, row, point, digits).Typical
		size.Least += weight * p.Format.RowSize(&p.Schema, row, point, sureDigits).Least
	})
	return size
}
