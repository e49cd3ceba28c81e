package polynomial

import (
	"context"
	"encoding/binary"
	"errors"
	"math/big"
	"slices"

	"github.com/summa/summa/internal/batch"
	"github.com/summa/summa/internal/decimal"
	"github.com/summa/summa/internal/progress"
	"github.com/summa/summa/internal/vector"
)

// An arithmetic is what the registers hold.
type arithmetic int

const (
	inWords       arithmetic = iota // words that wrap around, or residues
	inDoubleWords                   // double words that wrap around
	inLimbs
)

const (
	// shortRun is the length up to which seeding every lane costs more than it saves.
	shortRun = 64
	// maxOrderDegree is the greatest at which proving an order is sure to be quick.
	maxOrderDegree = 128
)

var (
	twoTo64  = new(big.Int).Lsh(big.NewInt(1), 64)
	twoTo128 = new(big.Int).Lsh(big.NewInt(1), 128)

	errOutgrown = errors.New("a sum outgrew its register; this is a bug in summa, and another --scheme avoids it")
)

// A Stepper lists one Function at a time. It keeps its registers between calls, so it is
// quickest when asked for the rows that follow the last. Set CPU and Mod, and call Reset.
type Stepper struct {
	CPU vector.CPU
	Mod uint64 // 0 for exact values

	seeder
	last int64 // No row after this one will be asked for.

	// The registers are ready to give the row next, if the stretch has a stride.
	stretch    stretch
	next       int64
	arithmetic arithmetic
	words      []uint64
	limbs      vector.Registers

	ascending, descending bool

	// Scratch space.
	seeds, farSeeds []big.Int
	number          decimal.Number
}

// Reset switches to a function whose values are wanted up to x = last.
func (s *Stepper) Reset(f Function, last int64) {
	s.Function, s.last = f, last
	s.stretch = stretch{}
	registers := f.Degree + 1
	s.seeds = slices.Grow(s.seeds[:0], registers)[:registers]
	s.farSeeds = slices.Grow(s.farSeeds[:0], registers)[:registers]
}

// Append appends count values from x on, which must fit the batch's kind. fitWords
// promises that they all fit an int64, which is quicker. Every value but the one at
// Origin is made by a step, and is tallied as one.
func (s *Stepper) Append(ctx context.Context, out *batch.Batch, x, count int64, fitWords bool) error {
	want := inLimbs
	if fitWords || s.Mod != 0 || out.Kind == batch.Int64 {
		want = inWords
	} else if out.Kind == batch.Decimal {
		want = inDoubleWords
	}
	// The order of a Decimal batch is worth proving, since it gives a page's statistics.
	needsSigns := want != inWords || s.Mod == 0 && out.Kind == batch.Decimal && s.Degree <= maxOrderDegree
	s.ascending, s.descending = true, true
	for count > 0 {
		rows := int64(1)
		var err error
		if x == s.Origin {
			err = s.appendOrigin(ctx, out)
		} else {
			rows, err = s.appendStretch(ctx, out, x, count, want, needsSigns)
		}
		if err != nil {
			return err
		}
		x += rows
		count -= rows
	}
	return nil
}

// Order reports what is proved of the values that Append gave last: that they never
// decrease, or never increase. It may report neither though one is true.
func (s *Stepper) Order() (ascending, descending bool) { return s.ascending, s.descending }

func (s *Stepper) appendOrigin(ctx context.Context, out *batch.Batch) error {
	var modulus *big.Int
	if s.Mod != 0 {
		modulus = s.modulus()
	}
	value := &s.seeds[0]
	if err := s.At(ctx, value, s.Origin, modulus); err != nil {
		return err
	}
	if modulus != nil {
		value.Mod(value, modulus)
	}
	out.AppendBig(value)
	return nil
}

// appendStretch appends as many of count rows as one stretch has, and returns how many.
func (s *Stepper) appendStretch(
	ctx context.Context, out *batch.Batch, x, count int64, want arithmetic, needsSigns bool,
) (int64, error) {
	t := &s.stretch
	if t.stride == 0 || s.arithmetic != want || x != s.next {
		s.arithmetic = want
		if err := s.seek(ctx, x, needsSigns); err != nil {
			t.stride = 0
			return 0, err
		}
	}
	s.ascending = s.ascending && t.steady && !t.falling
	s.descending = s.descending && t.steady && t.falling

	rows := min(count-1, t.last-x) + 1
	err := s.step(ctx, out, int(rows))
	s.next = x + rows
	if err != nil || rows%t.stride != 0 || rows > t.last-x {
		t.stride = 0 // The registers have gone past next, or the stretch is over.
	}
	return rows, err
}

// seek starts a stretch at x, which is not Origin.
func (s *Stepper) seek(ctx context.Context, x int64, needsSigns bool) error {
	t := &s.stretch
	*t = stretch{first: x, last: s.last, stride: s.lanes()}
	if s.arithmetic == inLimbs {
		t.last = x + min(s.last-x, lookAhead(x)-1)
	}
	if x < s.Origin {
		t.last = min(t.last, s.Origin-1)
	}
	switch {
	case t.last-x < shortRun:
		t.stride = 1
	case x > s.Origin && uint64(x-s.Origin) < uint64(t.stride):
		// A full stride back would pass Origin. Go singly until that is behind every lane.
		t.stride = 1
		t.last = s.Origin + vector.Lanes - 1
	}
	if s.Natural && x > s.Origin && s.Mod == 0 {
		t.steady, t.natural = true, true
	} else if needsSigns {
		if err := s.prove(ctx); err != nil {
			return err
		}
	}
	if s.arithmetic == inLimbs {
		return s.seedLimbs(ctx)
	}
	if s.arithmetic == inDoubleWords && !t.steady {
		t.stride = 1 // The vector kernels keep 127 bits, which leaves none for a sign.
	}
	return s.seedWords(ctx)
}

// lanes returns how many rows a step of the fastest kernel makes.
func (s *Stepper) lanes() int64 {
	switch s.arithmetic {
	case inWords:
		return int64(s.CPU.WordLanes())
	case inDoubleWords:
		return int64(s.CPU.WideLanes(s.Schedule))
	}
	return vector.Lanes
}

// modulus returns the one at which words or double words wrap around.
func (s *Stepper) modulus() *big.Int {
	switch {
	case s.Mod != 0:
		return new(big.Int).SetUint64(s.Mod)
	case s.arithmetic == inDoubleWords:
		return twoTo128
	}
	return twoTo64
}

// seedWords seeds each lane one step before its first row. A register is a word for each
// lane, followed in double words by a high word for each.
func (s *Stepper) seedWords(ctx context.Context) error {
	t := &s.stretch
	lanes := int(t.stride)
	registerWords := lanes
	if s.arithmetic == inDoubleWords {
		registerWords *= 2
	}
	size := registerWords * len(s.seeds)
	s.words = slices.Grow(s.words[:0], size)[:size]
	modulus := s.modulus()
	for lane := range lanes {
		if err := s.seed(ctx, s.seeds, t.first, int64(lane-lanes), t.stride, modulus); err != nil {
			return err
		}
		for i := range s.seeds {
			register := s.words[i*registerWords:]
			if s.arithmetic == inWords {
				register[lane] = s.seeds[i].Uint64()
				continue
			}
			var bigEndian [batch.DecimalBytes]byte
			s.seeds[i].FillBytes(bigEndian[:])
			register[lane] = binary.BigEndian.Uint64(bigEndian[8:])
			register[lanes+lane] = binary.BigEndian.Uint64(bigEndian[:])
		}
	}
	return nil
}

// step appends some rows of the stretch, in pieces between which it reports progress.
func (s *Stepper) step(ctx context.Context, out *batch.Batch, rows int) error {
	const additionsPerPiece = 1 << 22
	lanes := int(s.stretch.stride)
	mostAdditions := (s.Degree + 1) * (s.Degree + 1)
	piece, limbs := lanes*max(1, additionsPerPiece/mostAdditions), 1
	if s.arithmetic == inLimbs {
		piece, limbs = lanes, len(s.limbs.Register(s.Degree))
	}
	for done := 0; done < rows; done += piece {
		count := min(rows-done, piece)
		var additions int64 // for each row
		switch s.arithmetic {
		case inWords:
			whole := (count + lanes - 1) / lanes * lanes
			additions = s.laneCPU().StepWords(s.Schedule, s.words, out.GrowWords(count)[:whole], s.Mod)
		case inDoubleWords:
			additions = s.stepDoubleWords(out, count)
		case inLimbs:
			var carriedNothing bool
			additions, carriedNothing = s.CPU.Step(&s.limbs)
			if s.stretch.natural && !carriedNothing {
				return errOutgrown
			}
			s.appendLanes(out, count)
		}
		out.Additions += additions * int64(count)
		if s.meter.Due((additions + 1) * int64(count*limbs)) {
			if err := progress.Report(ctx, "adding differences", float64(done), float64(rows)); err != nil {
				return err
			}
		}
	}
	return nil
}

// laneCPU returns the set of kernels for words or double words at the stretch's stride.
func (s *Stepper) laneCPU() vector.CPU {
	if s.stretch.stride == 1 {
		return vector.Portable
	}
	return s.CPU
}

func (s *Stepper) stepDoubleWords(out *batch.Batch, count int) (additions int64) {
	lanes := int(s.stretch.stride)
	whole := (count + lanes - 1) / lanes * lanes
	values := out.GrowDecimals(count)
	additions = s.laneCPU().StepWide(s.Schedule, s.words, values[:batch.DecimalBytes*whole])
	if s.stretch.steady && s.stretch.negative {
		const signBit = 0x80 // the one bit that the vector kernels do not keep
		for at := 0; at < len(values); at += batch.DecimalBytes {
			values[at] |= signBit
		}
	}
	return additions
}

func (s *Stepper) appendLanes(out *batch.Batch, count int) {
	values := s.limbs.Register(s.Degree)
	switch {
	case !s.stretch.steady:
		out.AppendSignedLanes(values, count)
	case s.stretch.negative:
		out.AppendNegatedLanes(values, count)
	default:
		out.AppendLanes(values, count)
	}
}
