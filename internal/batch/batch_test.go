package batch

import (
	"math/big"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/summa/summa/internal/decimal"
	"github.com/summa/summa/internal/vector"
)

// edges returns the numbers of either sign that lie next to a power of 2 or of 10.
func edges() (values []*big.Int) {
	for base, exponents := range map[int64]int64{2: 135, 10: 50} {
		for exponent := range exponents {
			power := new(big.Int).Exp(big.NewInt(base), big.NewInt(exponent), nil)
			for _, offset := range []int64{-1, 0, 1} {
				value := new(big.Int).Add(power, big.NewInt(offset))
				values = append(values, value, new(big.Int).Neg(value))
			}
		}
	}
	return values
}

func holds(kind Kind, v *big.Int) bool {
	return kind == Text || v.IsInt64() || kind == Decimal && len(new(big.Int).Abs(v).String()) <= 38
}

func expect(t *testing.T, b *Batch, want ...*big.Int) {
	t.Helper()
	if err := b.Finish(); (err == nil) != holds(b.Kind, want[0]) {
		t.Fatalf("kind %d, %v: %v", b.Kind, want[0], err)
	} else if err != nil {
		return
	}
	if b.Len() != len(want) {
		t.Fatalf("got %d values, want %d", b.Len(), len(want))
	}
	for i, value := range want {
		got := b.Value(new(big.Int), i).String()
		if b.Kind == Text {
			got = string(b.Text[b.Starts[i]:b.Ends[i]])
		}
		if got != value.String() {
			t.Fatalf("kind %d, value %d: got %s, want %v", b.Kind, i, got, value)
		}
	}
}

func inEveryLane(limbs []uint32) []vector.Limb {
	number := vector.MakeLimbs(len(limbs))
	for i, limb := range limbs {
		for lane := range vector.Lanes {
			number[i][lane] = limb
		}
	}
	return number
}

func TestEveryFormIsHeldExactlyOrRefused(t *testing.T) {
	for _, cpu := range vector.Available() {
		for _, kind := range []Kind{Int64, Decimal, Text} {
			for _, value := range edges() {
				b := &Batch{Kind: kind, CPU: cpu}
				b.AppendBig(value)
				expect(t, b, value)

				var magnitude decimal.Number
				magnitude.SetBig(cpu, value)
				b.Reset()
				if value.Sign() > 0 {
					b.AppendNumber(&magnitude)
					b.AppendLanes(inEveryLane(magnitude.Limbs()), 2)
				} else if b.AppendNegated(&magnitude); value.Sign() < 0 {
					b.AppendNegatedLanes(inEveryLane(magnitude.Limbs()), 2)
				} else {
					b.AppendLanes(vector.MakeLimbs(3), 2)
				}
				expect(t, b, value, value, value)

				limbs := append(slices.Clone(magnitude.Limbs()), 0)
				if value.Sign() < 0 {
					decimal.Complement(limbs)
				}
				b.Reset()
				b.AppendSignedLanes(inEveryLane(limbs), 2)
				expect(t, b, value, value)
			}
		}
	}
}

func TestWordsOfAnySignsAndLengths(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 2))
	for round := range 600 {
		b := &Batch{Kind: Kind(round % 3), CPU: vector.Available()[r.IntN(len(vector.Available()))]}
		shift, spread, signs := r.IntN(63), 1+r.IntN(2)*r.IntN(30), r.IntN(3)
		var want []*big.Int
		for range 1 + r.IntN(1<<r.IntN(11)) {
			v := (r.Int64() | 1<<62) >> (shift + r.IntN(spread))
			if signs == 1 || signs == 2 && r.IntN(2) == 0 {
				v = ^v
			}
			b.AppendInt(v)
			want = append(want, big.NewInt(v))
		}
		expect(t, b, want...)
	}
}

func TestBatchKeepsOrderAcrossForms(t *testing.T) {
	for _, cpu := range vector.Available() {
		b, number := Batch{Kind: Text, CPU: cpu}, vector.MakeLimbs(5)
		number[4][1] = 7
		b.AppendWord(1e16)
		b.AppendLanes(number, 2)
		b.AppendWord(0)
		b.AppendBig(new(big.Int).Lsh(big.NewInt(1), 64))
		if err := b.Finish(); err != nil {
			t.Fatal(err)
		}
		for i, want := range []string{
			"10000000000000000", "0", "700000000000000000000000000000000", "0", "18446744073709551616",
		} {
			if got := string(b.Text[b.Starts[i]:b.Ends[i]]); got != want {
				t.Errorf("%v: got %s, want %s", cpu, got, want)
			}
		}
	}
}

func TestMarginsSurroundEveryLongValue(t *testing.T) {
	margins := Margins{Before: 3, After: 1}
	for _, cpu := range vector.Available() {
		for digits := int64(57); digits < 140; digits++ {
			// The lanes end with the least number of one more digit, or just short of it.
			for _, gap := range []int64{vector.Lanes - 1, vector.Lanes} {
				first := new(big.Int).Exp(big.NewInt(10), big.NewInt(digits), nil)
				first.Sub(first, big.NewInt(gap))
				lanes := vector.MakeLimbs(int(digits/limbDigits) + 1)
				var values, negated []*big.Int
				for lane := range vector.Lanes {
					value := new(big.Int).Add(first, big.NewInt(int64(lane)))
					values, negated = append(values, value), append(negated, new(big.Int).Neg(value))
					var number decimal.Number
					number.SetBig(cpu, value)
					for i, limb := range number.Limbs() {
						lanes[i][lane] = limb
					}
				}
				b := &Batch{Kind: Text, CPU: cpu, Margins: margins}
				b.AppendLanes(lanes, vector.Lanes)
				b.AppendLanes(lanes, vector.Lanes)
				b.AppendNegatedLanes(lanes, vector.Lanes)
				short := []*big.Int{big.NewInt(0), big.NewInt(-7), big.NewInt(1e16), big.NewInt(-1 << 63)}
				for _, value := range short {
					b.AppendBig(value)
				}
				expect(t, b, slices.Concat(values, values, negated, short)...)

				end := 0
				for i := range b.Len() {
					if int(b.Starts[i]) != end+margins.Before {
						t.Fatalf("%d digits: value %d starts at %d, after %d", digits, i, b.Starts[i], end)
					}
					end = int(b.Ends[i]) + margins.After
				}
				if !b.HasMargins() || len(b.Text) != end {
					t.Fatalf("%d digits: the text has %d bytes, and its last margin ends at %d", digits, len(b.Text), end)
				}
				clear(b.GrowWords(fewWords + 1))
				if err := b.Finish(); err != nil || b.HasMargins() {
					t.Fatalf("%d digits: many short values were given margins: %v", digits, err)
				}
			}
		}
	}
}
