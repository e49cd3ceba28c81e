package vector

import (
	"math/big"
	"math/rand/v2"
	"slices"
	"testing"
)

// stepBig is one step in math/big. It returns the additions that it made.
func stepBig(s Schedule, state []*big.Int) (additions int64) {
	for top := s.Degree; top > 0; top-- {
		first := top
		if s.Moessner {
			first = 1
		}
		for i := first; i <= top; i++ {
			state[i].Add(state[i], state[i-1])
			additions++
		}
	}
	return additions
}

// schedules covers every specialised kernel, and the general one on each side.
func schedules() (all []Schedule) {
	for degree := range 20 {
		all = append(all, Schedule{degree, false}, Schedule{degree, true})
	}
	return all
}

func TestStepWords(t *testing.T) {
	r := rand.New(rand.NewPCG(3, 4))
	for _, c := range Available() {
		lanes := c.WordLanes()
		for _, s := range schedules() {
			for steps, mod := range []uint64{0, 2, 1e9 + 7, 1<<63 - 1, 0} {
				state, out := guarded[uint64](t, (s.Degree+1)*lanes), guarded[uint64](t, (steps+1)*lanes)
				for i := range state {
					state[i] = []uint64{0, mod - 1, r.Uint64N(mod - 1)}[r.IntN(3)]
				}
				before := slices.Clone(state)
				additions := c.StepWords(s, state, out, mod)
				modulus := new(big.Int).Add(new(big.Int).SetUint64(mod-1), big.NewInt(1))
				for lane := range lanes {
					var want []*big.Int
					for i := range s.Degree + 1 {
						want = append(want, new(big.Int).SetUint64(before[i*lanes+lane]))
					}
					for step := range steps + 1 {
						made := stepBig(s, want)
						value := new(big.Int).Mod(want[s.Degree], modulus)
						if made != additions || value.Uint64() != out[step*lanes+lane] {
							t.Fatalf("%v %v mod %d: step %d is wrong in lane %d", c, s, mod, step, lane)
						}
					}
					for i, register := range want {
						if register.Mod(register, modulus).Uint64() != state[i*lanes+lane] {
							t.Fatalf("%v %v mod %d: register %d is wrong in lane %d", c, s, mod, i, lane)
						}
					}
				}
			}
		}
	}
}

func TestStepWide(t *testing.T) {
	r := rand.New(rand.NewPCG(5, 6))
	for _, c := range Available() {
		for _, s := range schedules() {
			lanes := c.WideLanes(s)
			state, want := guarded[uint64](t, 2*(s.Degree+1)*lanes), make([][]*big.Int, lanes)
			for i := range (s.Degree + 1) * lanes {
				low, high := []uint64{0, 1, 1<<63 - 1, 1 << 63, 1<<64 - 1, r.Uint64()}[r.IntN(6)], r.Uint64N(4)
				state[i+i/lanes*lanes], state[i+i/lanes*lanes+lanes] = low, high
				value := new(big.Int).Lsh(new(big.Int).SetUint64(high), 64)
				want[i%lanes] = append(want[i%lanes], value.Add(value, new(big.Int).SetUint64(low)))
			}
			for steps := 1; steps <= 3; steps++ {
				out := guarded[byte](t, 16*lanes*steps)
				additions := c.StepWide(s, state, out)
				for i := range lanes * steps {
					lane := want[i%lanes]
					got := new(big.Int).SetBytes(out[16*i:][:16])
					if stepBig(s, lane) != additions || got.Cmp(lane[s.Degree]) != 0 {
						t.Fatalf("%v %v: got %x, want %x", c, s, out[16*i:][:16], lane[s.Degree])
					}
				}
			}
		}
	}
}

func TestStepLimbs(t *testing.T) {
	everyCase(t, upTo(9), func(t *testing.T, c CPU, length int, limb func() uint32) {
		for _, s := range schedules()[:20] {
			var r Registers
			widths := make([]int, s.Degree+1)
			for i := range widths {
				widths[i] = length + i + 1
			}
			r.Reset(s, widths)
			var want [Lanes][]*big.Int
			for i, width := range widths {
				copy(r.Register(i), lanes(t, width-1, width, limb))
				for lane := range want {
					want[lane] = append(want[lane], laneToBig(r.Register(i), lane))
				}
			}
			additions, fits := c.Step(&r)
			for lane := range want {
				if stepBig(s, want[lane]) != additions || !fits {
					t.Fatalf("%v: %d additions, fits %t", s, additions, fits)
				}
				for i := range widths {
					if got := laneToBig(r.Register(i), lane); got.Cmp(want[lane][i]) != 0 {
						t.Fatalf("%v, register %d: got %v, want %v", s, i, got, want[lane][i])
					}
				}
			}
		}
	})
}

func TestStepReportsOverflowAnywhere(t *testing.T) {
	for _, c := range Available() {
		for _, s := range []Schedule{{5, false}, {5, true}} {
			for place := range s.Degree * Lanes {
				var r Registers
				r.Reset(s, []int{1, 1, 1, 1, 1, 1})
				register, lane := place/Lanes, place%Lanes
				r.Register(register)[0][lane] = 1
				r.Register(register + 1)[0][lane] = Base - 1
				if _, fits := c.Step(&r); fits {
					t.Errorf("%v %v: register %d overflowed unnoticed in lane %d", c, s, register+1, lane)
				}
			}
		}
	}
}
