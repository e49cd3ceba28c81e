package vector

import (
	"encoding/binary"
	"fmt"
	"math/big"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
)

// patterns make the limbs that stress carries: none, all, and rippling ones.
var patterns = map[string]func(*rand.Rand) uint32{
	"random": func(r *rand.Rand) uint32 { return r.Uint32N(Base) },
	"zeros":  func(*rand.Rand) uint32 { return 0 },
	"nines":  func(*rand.Rand) uint32 { return Base - 1 },
	"edges": func(r *rand.Rand) uint32 {
		return []uint32{0, 0, 1, Base - 1, Base - 1, Base - 2, Base / 2, Base/2 - 1}[r.IntN(8)]
	},
}

// everyCase runs check for each CPU and pattern, at each of the lengths.
func everyCase(t *testing.T, lengths []int, check func(t *testing.T, c CPU, length int, limb func() uint32)) {
	for _, c := range Available() {
		for name, pattern := range patterns {
			t.Run(c.String()+"/"+name, func(t *testing.T) {
				r := rand.New(rand.NewPCG(1, 2))
				for _, length := range lengths {
					check(t, c, length, func() uint32 { return pattern(r) })
				}
			})
		}
	}
}

func upTo(last int) (lengths []int) {
	for length := 1; length <= last; length++ {
		lengths = append(lengths, length)
	}
	return lengths
}

func toBig(limbs []uint32) *big.Int {
	z := new(big.Int)
	for _, limb := range slices.Backward(limbs) {
		if limb >= Base {
			return big.NewInt(-1)
		}
		z.Mul(z, big.NewInt(Base)).Add(z, big.NewInt(int64(limb)))
	}
	return z
}

func laneToBig(number []Limb, lane int) *big.Int {
	limbs := make([]uint32, len(number))
	for i := range number {
		limbs[i] = number[i][lane]
	}
	return toBig(limbs)
}

// long returns length limbs of a pattern, and zeros after them up to room.
func long(t *testing.T, length, room int, limb func() uint32) []uint32 {
	limbs := guarded[uint32](t, room)
	for i := range length {
		limbs[i] = limb()
	}
	return limbs
}

func lanes(t *testing.T, length, room int, limb func() uint32) []Limb {
	number := guarded[Limb](t, room)
	for i := range length * Lanes {
		number[i/Lanes][i%Lanes] = limb()
	}
	return number
}

func TestDigits(t *testing.T) {
	everyCase(t, upTo(70), func(t *testing.T, c CPU, length int, limb func() uint32) {
		limbs, text := long(t, length, length, limb), guarded[byte](t, 8*length)
		c.Digits(text, limbs)
		want := toBig(limbs).String()
		want = strings.Repeat("0", len(text)-len(want)) + want
		if string(text) != want {
			t.Fatalf("got %s, want %s", text, want)
		}
	})
}

func TestSpacedDigitsCoverLeadingZeros(t *testing.T) {
	everyCase(t, upTo(50), func(t *testing.T, c CPU, width int, limb func() uint32) {
		count, stride := 1+width%4, 8*width+3-width%9
		limbs, text := long(t, count*width, count*width, limb), guarded[byte](t, (count-1)*stride+8*width)
		want := make([]byte, len(text))
		for i := range count {
			copy(want[(count-1-i)*stride:], fmt.Sprintf("%0*d", 8*width, toBig(limbs[i*width:][:width])))
		}
		if c.SpacedDigits(text, limbs, count, stride); string(text) != string(want) {
			t.Fatalf("got %q, want %q", text, want)
		}
	})
}

// The halves of a limb are split apart first, so these limbs cover every case.
func TestDigitsOfEveryHalf(t *testing.T) {
	var limbs []uint32
	for half := range uint32(10000) {
		limbs = append(limbs, half*10000, half*10000+9999, half, 9999*10000+half)
	}
	for _, c := range Available() {
		text := make([]byte, 8*len(limbs))
		c.Digits(text, limbs)
		for i, limb := range limbs {
			got := string(text[8*(len(limbs)-1-i):][:8])
			if want := fmt.Sprintf("%08d", limb); got != want {
				t.Fatalf("%v: got %s, want %s", c, got, want)
			}
		}
	}
}

func TestTranspose(t *testing.T) {
	everyCase(t, upTo(21), func(t *testing.T, c CPU, length int, limb func() uint32) {
		number, flat := lanes(t, length, length, limb), guarded[uint32](t, length*Lanes)
		c.Transpose(flat, number)
		for i, got := range flat {
			if want := number[i%length][Lanes-1-i/length]; got != want {
				t.Fatalf("length %d, element %d: got %d, want %d", length, i, got, want)
			}
		}
	})
}

func TestAddAndSubLanes(t *testing.T) {
	everyCase(t, upTo(20), func(t *testing.T, c CPU, length int, limb func() uint32) {
		a, b := lanes(t, length, length+1, limb), lanes(t, length, length+1, limb)
		before := slices.Clone(a)
		c.AddLanes(a, b)
		for lane := range Lanes {
			want := new(big.Int).Add(laneToBig(before, lane), laneToBig(b, lane))
			if laneToBig(a, lane).Cmp(want) != 0 {
				t.Fatalf("got %v, want %v", laneToBig(a, lane), want)
			}
		}
		c.SubLanes(a, b)
		if !slices.Equal(a, before) {
			t.Fatalf("length %d: subtracting does not undo adding", length)
		}
	})
}

func TestMulLanes(t *testing.T) {
	lengths := append(upTo(leastJoinedSquare+4), MaxFactorLimbs)
	everyCase(t, lengths, func(t *testing.T, c CPU, length int, limb func() uint32) {
		a := lanes(t, length, length, limb)
		factors := [][]Limb{a}
		for _, other := range []int{1, 3, leastJoinedLimbs, leastJoinedLimbs + 1, length + 1} {
			factors = append(factors, lanes(t, other, other, limb))
		}
		for _, b := range factors {
			got, twin := guarded[Limb](t, len(a)+len(b)), MakeLimbs(len(a)+len(b))
			c.MulLanes(got, a, b)
			Portable.MulLanes(twin, b, a)
			if !slices.Equal(got, twin) {
				t.Fatalf("%d by %d limbs: differs from the twin", len(a), len(b))
			}
			lane := length % Lanes
			want := new(big.Int).Mul(laneToBig(a, lane), laneToBig(b, lane))
			if laneToBig(got, lane).Cmp(want) != 0 {
				t.Fatalf("%d by %d limbs: wrong product", len(a), len(b))
			}
		}
	})
}

func TestMulAdd(t *testing.T) {
	everyCase(t, upTo(66), func(t *testing.T, c CPU, length int, limb func() uint32) {
		room := Padded(length + 1)
		a, got := long(t, length, room, limb), guarded[uint32](t, room)
		addends := [][]uint32{nil, long(t, length, room, limb), long(t, 1, room, func() uint32 { return 1 })}
		for _, factor := range []uint32{0, 1, 2, 9999, 10000, Base / 2, Base - 1, limb()} {
			for _, b := range addends {
				copy(got, a)
				c.MulAdd(got, got, factor, b)
				want := new(big.Int).Mul(toBig(a), big.NewInt(int64(factor)))
				want.Add(want, toBig(b))
				if toBig(got).Cmp(want) != 0 {
					t.Fatalf("%v·%d + %v: got %v, want %v", a, factor, b, got, want)
				}
			}
		}
	})
}

func TestDiv(t *testing.T) {
	everyCase(t, upTo(66), func(t *testing.T, c CPU, length int, limb func() uint32) {
		src, got := long(t, length, Padded(length)+8, limb), guarded[uint32](t, Padded(length))
		for _, divisor := range []uint64{
			1, 2, 3, 49, 9999, 390625, MaxVectorDivisor - 9, MaxVectorDivisor - 1, MaxVectorDivisor,
			MaxVectorDivisor + 1, Base - 1, 1<<64 - 1, uint64(limb())%MaxVectorDivisor + 1,
		} {
			c.Div(new(Divider), got, src, divisor)
			if want := new(big.Int).Quo(toBig(src), new(big.Int).SetUint64(divisor)); toBig(got).Cmp(want) != 0 {
				t.Fatalf("%v/%d: got %v, want %v", src, divisor, got, want)
			}
			// Only other architectures take this route by themselves.
			twin := make([]uint32, len(got))
			divByReciprocal(twin, src, newWordDivisor(divisor))
			if !slices.Equal(twin, got) {
				t.Fatalf("%v/%d by its reciprocal: got %v, want %v", src, divisor, twin, got)
			}
		}
	})
}

func TestMulAddLoose(t *testing.T) {
	value := func(loose []uint32) *big.Int {
		limbs := append(slices.Clone(loose), 0)
		Carry(limbs)
		return toBig(limbs)
	}
	everyCase(t, upTo(66), func(t *testing.T, c CPU, length int, limb func() uint32) {
		loose := func() uint32 { return 10*limb() + 9*min(1, limb()) }
		a := long(t, length, Padded(length+1), loose)
		for _, factor := range []uint32{0, 1, MaxLooseFactor - 1, MaxLooseFactor, limb() / 2} {
			got := long(t, length, len(a), loose)
			twin, want := slices.Clone(got), new(big.Int).Mul(value(a), big.NewInt(int64(factor)))
			want.Add(want, value(got))
			c.MulAddLoose(got, a, factor)
			Portable.MulAddLoose(twin, a, factor)
			if !slices.Equal(got, twin) || value(got).Cmp(want) != 0 || slices.Max(got) >= LooseLimit {
				t.Fatalf("%v·%d: got %v, want %v", a, factor, got, want)
			}
		}
	})
}

func TestSumAndScale(t *testing.T) {
	value := func(loose []uint32) *big.Int {
		z := new(big.Int)
		for _, limb := range slices.Backward(loose) {
			z.Mul(z, big.NewInt(Base)).Add(z, big.NewInt(int64(limb)))
		}
		return z
	}
	everyCase(t, upTo(34), func(t *testing.T, c CPU, length int, limb func() uint32) {
		room := (length/TermStep + 1) * TermStep
		for _, factor := range []uint32{0, 1, MaxLooseFactor - 1, MaxLooseFactor, limb() / 2} {
			greatest := uint64(TermLimit - 1)
			if factor == 1 {
				greatest = 1<<32 - 1
			}
			loose := func() uint32 { return uint32(uint64(limb()) * greatest / (Base - 1)) }
			term := long(t, length, room, loose)
			sum := long(t, length, room, func() uint32 { return min(limb(), uint32(1<<32-1-greatest)) })
			wantSum := new(big.Int).Add(value(sum), value(term))
			wantTerm := new(big.Int).Mul(value(term), big.NewInt(int64(factor)))
			twinSum, twinTerm := slices.Clone(sum), slices.Clone(term)
			c.SumAndScale(sum, term, factor)
			Portable.SumAndScale(twinSum, twinTerm, factor)
			if !slices.Equal(sum, twinSum) || value(sum).Cmp(wantSum) != 0 {
				t.Fatalf("the sum is %v, want %v", sum, wantSum)
			}
			if !slices.Equal(term, twinTerm) || value(term).Cmp(wantTerm) != 0 || slices.Max(term) >= TermLimit {
				t.Fatalf("times %d, the term is %v, want %v", factor, term, wantTerm)
			}
		}
	})
}

func TestCarry(t *testing.T) {
	everyCase(t, upTo(20), func(t *testing.T, _ CPU, length int, limb func() uint32) {
		limbs := long(t, length, length+1, func() uint32 { return limb() + Base*(limb()%10) })
		want := new(big.Int)
		for _, loose := range slices.Backward(limbs) {
			want.Mul(want, big.NewInt(Base))
			want.Add(want, big.NewInt(int64(loose)))
		}
		Carry(limbs)
		if toBig(limbs).Cmp(want) != 0 {
			t.Fatalf("got %v, want %v", limbs, want)
		}
	})
}

func TestLimbTextOfEveryHalf(t *testing.T) {
	for half := range uint32(halfBase) {
		limb := half*halfBase + (halfBase - 1 - half)
		if got := binary.LittleEndian.AppendUint64(nil, LimbText(limb)); string(got) != fmt.Sprintf("%08d", limb) {
			t.Fatalf("%d gives %s", limb, got)
		}
	}
}
