package decimal

import (
	"slices"

	"github.com/summa/summa/internal/vector"
)

// A Term is a member of a series that is summed again and again, and multiplied by a small factor
// each time. Its limbs are loose, below vector.TermLimit. Its zero value is 0.
type Term struct{ number Number }

// Set sets t to n.
func (t *Term) Set(n *Number) { t.number.Set(n) }

// DropLimbs divides t by Base^count. The result is short by less than 3.
func (t *Term) DropLimbs(count int) { t.number.DropLimbs(count) }

// room returns the limbs of t and at least one zero limb, in whole steps of the kernel.
func (t *Term) room() []uint32 {
	return t.number.padded((len(t.number.limbs)/vector.TermStep + 1) * vector.TermStep)
}

// grow takes in the limb that a multiplication may have added.
func (t *Term) grow() {
	t.number.limbs = t.number.limbs[:len(t.number.limbs)+1]
	t.number.trim()
}

// A Tally sums terms, and carries only when its limbs might overflow. Its zero value is 0.
type Tally struct {
	sum     Term // but for its limbs, which may pass the limit
	addends int  // since the sum last carried
	ignored []uint32
}

// AddAndScale adds a term to the sum, and then multiplies that term by a factor up to
// vector.MaxLooseFactor. One pass does both.
func (s *Tally) AddAndScale(cpu vector.CPU, term *Term, factor uint32) {
	if term.number.IsZero() {
		return
	}
	if s.addends == vector.TermsPerSum-1 {
		s.carry(cpu)
	}
	s.addends++
	limbs, sum := term.room(), &s.sum.number
	if len(sum.limbs) < len(limbs) {
		sum.resize(len(limbs))
	}
	cpu.SumAndScale(sum.limbs[:len(limbs)], limbs, factor)
	term.grow()
}

// Scale is AddAndScale, but leaves the sum alone.
func (s *Tally) Scale(cpu vector.CPU, term *Term, factor uint32) {
	limbs := term.room()
	s.ignored = slices.Grow(s.ignored[:0], len(limbs))[:len(limbs)]
	cpu.SumAndScale(s.ignored, limbs, factor)
	term.grow()
}

// carry makes the sum's limbs those of one term.
func (s *Tally) carry(cpu vector.CPU) {
	s.Scale(cpu, &s.sum, 1)
	s.addends = 0
}

// MoveTo sets n to the sum, and the sum to 0.
func (s *Tally) MoveTo(cpu vector.CPU, n *Number) {
	s.carry(cpu)
	n.SetLoose(&Loose{s.sum.number})
	s.sum.number.resize(0)
}
