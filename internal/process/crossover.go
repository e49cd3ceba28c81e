package process

import (
	"math"

	"github.com/summa/summa/internal/vector"
)

// A cost is the time of an operation, in nanoseconds, by the words in its numbers.
type cost struct{ fixed, perWord float64 }

func (c cost) at(words float64) float64 { return c.fixed + c.perWord*words }

// The additions are fitted to BenchmarkSums, on an AMD EPYC with AVX2, and rounded in favour
// of binary. Only the ratios matter.
var (
	binaryAddition   = cost{fixed: 12, perWord: 1}
	decimalOnVectors = cost{fixed: 26, perWord: 0.5}
	decimalPortably  = cost{fixed: 32, perWord: 2.9}
	// Conversion divides the whole number again and again. This is an estimate for each word.
	conversionOfWord = cost{fixed: 8, perWord: 2}
)

// widthForDecimal returns the width in words from which the sums are quicker in decimal.
func (p *process) widthForDecimal() int {
	const never = math.MaxInt
	if p.config.Mod != 0 || p.signs().isMixed() {
		return never
	}
	// In decimal each entry is converted, and in binary each row. Without --struck there
	// are many entries to a row, so they must be short.
	const shortEntryBits = 4 * wordBits
	entryBits, isSure := p.stream.log2(p.entriesUpTo(p.m.Last))
	if !p.spec.Struck && (!isSure || entryBits > shortEntryBits) {
		return never
	}
	all := p.blocks.atLeast(p.m.Last)
	rows := float64(p.m.Last-p.m.First) + 1
	if p.spec.Struck {
		rows = max(rows, float64(all.entries-p.blocks.atLeast(p.m.First-1).entries))
	}
	decimalAddition := decimalOnVectors
	if p.config.CPU == vector.Portable {
		decimalAddition = decimalPortably
	}
	// Narrower numbers may be written as DECIMAL, which is binary.
	const narrowest, widest = 3, 1 << 20
	for width := narrowest; width < widest; width += 1 + width/8 {
		w := float64(width)
		inBinary := all.additions*binaryAddition.at(w) + rows*w*conversionOfWord.at(w)
		// In binary every sum has the greatest width. In decimal they average half of it.
		inDecimal := all.additions * decimalAddition.at(w/2)
		if inDecimal < inBinary {
			return width
		}
	}
	return never
}
