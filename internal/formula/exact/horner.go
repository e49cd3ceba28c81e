package exact

import (
	"math/big"

	"github.com/summa/summa/internal/formula/syntax"
)

// A horner adds up h(k)·g(k), where the ratio h(k)/h(k-1) = p(k)/q(k) is short, without a
// long multiplication for each term. Over a block of terms it keeps their sum, divided by
// the latest h, as a fraction N/D:
//
//	D ← D·p(k),  N ← N·q(k) + g(k)·D.
//
// The block ends when D is some words long, and only then is h itself evaluated.
type horner struct {
	pieces           []piece
	arguments, bases []Expression
	// regular is h, and rest is g, which may be nil.
	regular, rest Expression
}

const (
	// leastBlock is the fewest terms that repay a block.
	leastBlock = 8
	// leastTermWords is the length of a term from which blocks are quicker than words.
	leastTermWords = 4
	// Each g is multiplied by D, so D is kept shorter where there is a g.
	denominatorWords, denominatorWordsWithRest = 64, 12
)

// compileHorner returns nil unless a sum has a factor that is worth taking out.
func (e *Evaluator) compileHorner(sum *syntax.Node) *horner {
	parts := split{index: sum.Slot}
	parts.add(sum.Args[2], syntax.Multiply)
	h := &horner{pieces: parts.pieces}
	isWorthwhile := false
	for _, p := range parts.pieces {
		isSign := p.kind == powerPiece && isMinusOne(p.base)
		isWorthwhile = isWorthwhile || p.kind != linearPiece && !isSign
	}
	if !isWorthwhile {
		return nil
	}
	for _, p := range parts.pieces {
		base := func() Value { return one }
		if p.base != nil {
			base = e.Compile(p.base)
		}
		h.arguments = append(h.arguments, e.Compile(p.argument))
		h.bases = append(h.bases, base)
	}
	h.regular = e.Compile(parts.regular)
	if parts.rest != nil {
		h.rest = e.Compile(parts.rest)
	}
	return h
}

func isMinusOne(node *syntax.Node) bool {
	return node.Op == syntax.Negate && node.Args[0].Op == syntax.Number && node.Args[0].Value.Cmp(bigOne) == 0
}

// strides returns the pieces at the index in its slot, and for how many more terms their
// ratios hold. That is below 0 unless the arguments and bases are all short integers.
func (h *horner) strides() (strides []stride, room int64) {
	strides, room = make([]stride, len(h.pieces)), largestArgument
	for i := range h.pieces {
		at, isWord := h.arguments[i]().Int64()
		base, isBaseWord := h.bases[i]().Int64()
		if !isWord || !isBaseWord || max(at, -at) > largestArgument {
			return nil, -1
		}
		strides[i] = stride{&h.pieces[i], at, base}
		room = min(room, strides[i].room())
	}
	return strides, room
}

// block returns the sum of some terms after done, and how many. It takes none where the
// ratios do not hold for long. The term at done is known to have a value.
func (l *loop) block(done, high int64, p *pace) (total Value, count int64) {
	h := l.horner
	l.Slots[l.node.Slot] = done
	strides, room := h.strides()
	room = min(room, high-done)
	if room < leastBlock {
		return total, 0
	}
	longest := denominatorWords
	if h.rest != nil {
		longest = denominatorWordsWithRest
	}
	var (
		up, down         shortProduct
		product, scratch big.Int
	)
	num, den, spare := new(big.Int), big.NewInt(1), new(big.Int)
	for ; count < room && len(den.Bits()) < longest; count++ {
		l.enter(done+count+1, high, p)
		up.reset()
		down.reset()
		for i := range strides {
			strides[i].advance(&up, &down)
		}
		den, spare = l.multiply(spare, den, up.result()), den
		num, spare = l.multiply(spare, num, down.result()), num
		if h.rest == nil {
			num.Add(num, den)
			continue
		}
		if g := h.rest(); g.IsInt() {
			num.Add(num, l.multiply(&product, g.operand(&scratch), den))
		} else {
			total = l.Add(total, l.Mul(h.regular(), g))
		}
	}
	last := h.regular()
	l.at = l.node.Span
	if den.Sign() < 0 {
		num.Neg(num)
		den.Neg(den)
	}
	b := l.Budget
	return b.Add(total, b.fraction(b.product(last.Num(), num), b.product(last.Den(), den))), count
}

// A shortProduct multiplies a few words, and keeps its memory.
type shortProduct struct {
	word          int64 // the latest factors
	isWide        bool
	wide, scratch big.Int // the earlier ones, if isWide
}

func (s *shortProduct) reset() {
	s.word = 1
	s.isWide = false
}

func (s *shortProduct) times(factor int64) {
	product, fits := mulWords(s.word, factor)
	if !fits {
		s.result()
		product = factor
	}
	s.word = product
}

// result gathers all the factors so far.
func (s *shortProduct) result() *big.Int {
	if s.isWide {
		s.wide.Mul(&s.wide, s.scratch.SetInt64(s.word))
	} else {
		s.wide.SetInt64(s.word)
	}
	s.word = 1
	s.isWide = true
	return &s.wide
}
