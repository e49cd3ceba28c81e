package polynomial

import (
	"context"
	"encoding/binary"
	"errors"
	"math/big"
	"slices"

	"github.com/summa/summa/internal/batch"
	"github.com/summa/summa/internal/decimal"
	"github.com/summa/summa/internal/vector"
)

type arithmetic int

const (
	words arithmetic = iota // 64 bits that wrap, or residues
	wide                    // 128 bits that wrap
	limbs                   // decimal
)

// shortRun is the length below which seeding every lane costs more than it saves.
const shortRun = 64

// A Stepper holds one polynomial's registers between calls.
type Stepper struct {
	CPU vector.CPU
	Mod uint64

	polynomial Polynomial
	last       uint64 // of the run

	// The registers serve x from next to horizon, stride at a time.
	arithmetic            arithmetic
	next, horizon, stride uint64
	words                 []uint64
	limbs                 vector.Registers

	seeds  []big.Int
	number decimal.Number
}

// Start switches to a polynomial whose values are wanted up to x = last.
func (s *Stepper) Start(p Polynomial, last uint64) {
	s.polynomial, s.last, s.stride = p, last, 0
	s.seeds = slices.Grow(s.seeds[:0], p.Degree+1)[:p.Degree+1]
}

// Fill appends count values from x on. small promises that they are below 2^63.
// Every value but the one at Least is made by a step, and tallied as one.
func (s *Stepper) Fill(ctx context.Context, out *batch.Batch, x, count uint64, small bool) error {
	want := limbs
	if small || s.Mod != 0 || out.Kind == batch.Int64 {
		want = words
	} else if out.Kind == batch.Decimal {
		want = wide
	}
	if x == s.polynomial.Least {
		s.polynomial.seed(s.seeds, x, 1, s.modulus(want))
		out.AppendBig(&s.seeds[s.polynomial.Degree])
		x, count = x+1, count-1
	}
	for count > 0 {
		if s.stride == 0 || s.arithmetic != want || x != s.next || x > s.horizon {
			s.seek(x, want)
		}
		rows := min(count, s.horizon-x+1)
		if err := s.step(ctx, out, int(rows)); err != nil {
			return err
		}
		s.next += (rows + s.stride - 1) / s.stride * s.stride
		x, count = x+rows, count-rows
	}
	return nil
}

var wordModulus, wideModulus = new(big.Int).Lsh(big.NewInt(1), 64), new(big.Int).Lsh(big.NewInt(1), 128)

func (s *Stepper) modulus(a arithmetic) *big.Int {
	if s.Mod != 0 {
		return new(big.Int).SetUint64(s.Mod)
	}
	return [...]*big.Int{words: wordModulus, wide: wideModulus, limbs: nil}[a]
}

// seek seeds each lane one step before its first row.
func (s *Stepper) seek(x uint64, a arithmetic) {
	p := &s.polynomial
	s.arithmetic, s.next, s.horizon = a, x, s.last
	s.stride = [...]uint64{words: uint64(s.CPU.WordLanes()), wide: uint64(s.CPU.WideLanes(p.Schedule)), limbs: vector.Lanes}[a]
	if s.last-x < shortRun {
		s.stride = 1
	} else if x-p.Least < s.stride {
		s.stride, s.horizon = 1, p.Least+vector.Lanes-1
	}
	if a == limbs {
		s.seekLimbs(x)
		return
	}
	modulus, lanes := s.modulus(a), int(s.stride)
	size := lanes * len(s.seeds)
	if a == wide {
		size *= 2
	}
	s.words = slices.Grow(s.words[:0], size)[:size]
	for lane := range lanes {
		p.seed(s.seeds, x+uint64(lane)-s.stride, s.stride, modulus)
		for i := range s.seeds {
			if seed := &s.seeds[i]; a == wide {
				var bytes [16]byte
				seed.FillBytes(bytes[:])
				s.words[2*i*lanes+lane], s.words[(2*i+1)*lanes+lane] = binary.BigEndian.Uint64(bytes[8:]), binary.BigEndian.Uint64(bytes[:])
			} else {
				s.words[i*lanes+lane] = seed.Uint64()
			}
		}
	}
}

// seekLimbs sizes the registers for a horizon a little way ahead: they only
// grow, and every limb of them costs in each step.
func (s *Stepper) seekLimbs(x uint64) {
	p := &s.polynomial
	s.horizon = min(s.horizon, x+(x/4+4096)&^(vector.Lanes-1)-1)
	p.seed(s.seeds, s.horizon+s.stride, s.stride, nil)
	widths := make([]int, len(s.seeds))
	for i := range s.seeds {
		s.number.SetBig(s.CPU, &s.seeds[i])
		widths[i] = len(s.number.Limbs())
	}
	s.limbs.Reset(p.Schedule, widths)
	for lane := range s.stride {
		p.seed(s.seeds, x+lane-s.stride, s.stride, nil)
		for i := range s.seeds {
			s.number.SetBig(s.CPU, &s.seeds[i])
			register := s.limbs.Register(i)
			for j, limb := range s.number.Limbs() {
				register[j][lane] = limb
			}
		}
	}
}

var errOutgrown = errors.New("a sum outgrew its register; this is a bug in summa, and another --scheme avoids it")

func (s *Stepper) step(ctx context.Context, out *batch.Batch, rows int) error {
	schedule, lanes := s.polynomial.Schedule, int(s.stride)
	// Steps of a high degree are slow, so look for a signal between fewer of them.
	slice := lanes * max(1, 1<<24/(schedule.Degree+1)/(schedule.Degree+1))
	if s.arithmetic == limbs {
		slice = lanes
	}
	cpu := s.CPU
	if lanes == 1 {
		cpu = vector.Portable
	}
	for ; rows > 0; rows -= slice {
		if err := ctx.Err(); err != nil {
			return err
		}
		count := min(rows, slice)
		whole := (count + lanes - 1) / lanes * lanes
		var each int64
		switch s.arithmetic {
		case words:
			each = cpu.StepWords(schedule, s.words, out.GrowWords(count)[:whole], s.Mod)
		case wide:
			each = cpu.StepWide(schedule, s.words, out.GrowWide(count)[:16*whole])
		case limbs:
			var fits bool
			if each, fits = s.CPU.Step(&s.limbs); !fits {
				return errOutgrown
			}
			out.AppendLanes(s.limbs.Register(schedule.Degree), count)
		}
		out.Additions += each * int64(count)
	}
	return nil
}
