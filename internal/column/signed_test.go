package column

import (
	"math"
	"math/big"
	"testing"

	"pgregory.net/rapid"
)

func TestSignedArithmeticAgreesWithBig(t *testing.T) {
	word := rapid.OneOf(rapid.SampledFrom([]uint64{0, 1 << 63, math.MaxUint64}), rapid.Uint64())
	rapid.Check(t, func(t *rapid.T) {
		const count = 3
		width := rapid.IntRange(1, 6).Draw(t, "width")
		c := Column{Words: rapid.SliceOfN(word, count*width, count*width).Draw(t, "words"), Width: width}
		check := func(what string, got []uint64, want *big.Int) {
			if ToSignedBig(new(big.Int), got).Cmp(want) != 0 {
				t.Fatalf("%s: got %x, want %x", what, got, want)
			}
		}

		total, longest := new(big.Int), 0
		for k := range int64(count) {
			v := ToBig(new(big.Int), c.Cell(k))
			if v.Bit(64*width-1) == 1 {
				v.Sub(v, new(big.Int).Lsh(big.NewInt(1), uint(64*width)))
				longest = max(longest, new(big.Int).Not(v).BitLen())
			} else {
				longest = max(longest, v.BitLen())
			}
			check("ToSignedBig", c.Cell(k), v)
			cell := make([]uint64, SignedWidthFor(v.BitLen(), 0))
			FromSignedBig(cell, v)
			check("FromSignedBig", cell, v)
			total.Add(total, v)
		}
		if c.SignedBitLen() != longest {
			t.Fatalf("SignedBitLen is %d, want %d", c.SignedBitLen(), longest)
		}

		c.WidenSigned(width + 1)
		c.Accumulate(count)
		check("Accumulate", c.Cell(count-1), total)

		small := rapid.Int64().Draw(t, "small")
		SetInt(c.Cell(0), small)
		check("SetInt", c.Cell(0), big.NewInt(small))
	})
}
