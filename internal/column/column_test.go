package column

import (
	"math"
	"math/big"
	"testing"

	"pgregory.net/rapid"
)

func TestArithmeticAgreesWithBig(t *testing.T) {
	limb := rapid.OneOf(rapid.Just[uint64](math.MaxUint64), rapid.Uint64())
	rapid.Check(t, func(t *rapid.T) {
		const count = 3
		c := Column{Mod: rapid.SampledFrom([]uint64{0, 0, 6, math.MaxInt64}).Draw(t, "mod")}
		c.Reset(count, WidthFor(rapid.IntRange(0, 640).Draw(t, "bits"), c.Mod))
		wrap := new(big.Int).SetUint64(c.Mod)
		if c.Mod == 0 {
			wrap.Lsh(big.NewInt(1), uint(64*c.Width))
		}
		var v [count]*big.Int
		for k := range v {
			v[k] = ToBig(new(big.Int), rapid.SliceOfN(limb, c.Width, c.Width).Draw(t, "limbs"))
			FromBig(c.Cell(int64(k)), v[k].Mod(v[k], wrap))
		}
		check := func(what string, got []uint64, want *big.Int) {
			if ToBig(new(big.Int), got).Cmp(want) != 0 {
				t.Fatalf("%s: got %x, want %x", what, got, want)
			}
		}
		if want := max(v[0].BitLen(), v[1].BitLen(), v[2].BitLen()); c.BitLen() != want {
			t.Fatalf("BitLen is %d, want %d", c.BitLen(), want)
		}

		z, short := make([]uint64, c.Width), c.Cell(1)[:rapid.IntRange(1, c.Width).Draw(t, "narrower")]
		want := new(big.Int)
		c.Add(z, c.Cell(0), short)
		check("Add", z, want.Mod(want.Add(v[0], ToBig(want, short)), wrap))
		c.Sub(z, z, short)
		check("Sub", z, v[0])

		total, factor := make([]uint64, c.Width+2), limb.Draw(t, "factor")
		AddProduct(total, c.Cell(0), factor)
		AddProduct(total, c.Cell(1), factor)
		check("AddProduct", total, want.Mul(want.Add(v[0], v[1]), new(big.Int).SetUint64(factor)))

		c.Accumulate(count)
		c.Widen(c.Width + 1)
		check("Accumulate", c.Cell(2), want.Mod(want.Add(want.Add(v[0], v[1]), v[2]), wrap))
	})
}
