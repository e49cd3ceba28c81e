package expr

// An Interval is the integers from Low to High. It is empty if High < Low.
type Interval struct{ Low, High Int }

// Between returns the interval from low to high.
func Between(low, high int64) Interval { return Interval{Word(low), Word(high)} }

// Empty reports whether the interval holds no integer.
func (r Interval) Empty() bool { return r.High.Cmp(r.Low) < 0 }

// Len returns the number of integers in the interval.
func (r Interval) Len() Int { return r.High.Sub(r.Low).Add(Word(1)).Max(Int{}) }

// Join returns the least interval that holds both.
func (r Interval) Join(other Interval) Interval {
	switch {
	case r.Empty():
		return other
	case other.Empty():
		return r
	}
	return Interval{r.Low.Min(other.Low), r.High.Max(other.High)}
}

// Holds reports whether other lies within r.
func (r Interval) Holds(other Interval) bool {
	return r.Low.Cmp(other.Low) <= 0 && other.High.Cmp(r.High) <= 0
}

// Add returns the interval of all sums.
func (r Interval) Add(other Interval) Interval {
	return Interval{r.Low.Add(other.Low), r.High.Add(other.High)}
}

// Mul returns the least interval that holds all products.
func (r Interval) Mul(other Interval) Interval { return corners(r, other, Int.Mul) }

// Tame reports whether the ends are short enough to compute with quickly.
func (r Interval) Tame() bool { return max(r.Low.BitLen(), r.High.BitLen()) <= tameBits }

const tameBits = 1 << 17

func (r Interval) negated() Interval { return Interval{Int{}.Sub(r.High), Int{}.Sub(r.Low)} }

func (r Interval) magnitudes() Interval {
	opposite := r.negated()
	return Interval{r.Low.Max(opposite.Low).Max(Int{}), r.High.Max(opposite.High)}
}

// corners bounds an operation that is monotone in each argument.
func corners(a, b Interval, op func(a, b Int) Int) Interval {
	w, x, y, z := op(a.Low, b.Low), op(a.Low, b.High), op(a.High, b.Low), op(a.High, b.High)
	return Interval{w.Min(x).Min(y).Min(z), w.Max(x).Max(y).Max(z)}
}

// Enclose returns an interval that holds the expression's value wherever it
// has one, given a nonempty interval for each name. It may hold more, and it
// gives up on numbers that are not Tame.
func (e *Expr) Enclose(box []Interval) (Interval, bool) { return enclose(e.Root, box) }

func enclose(node *Node, box []Interval) (Interval, bool) {
	switch node.Op {
	case Number:
		return Interval{FromBig(node.Value), FromBig(node.Value)}, true
	case Name:
		return box[node.Slot], true
	case Not, And, Or:
		return Between(0, 1), true
	}
	a, ok := enclose(node.Args[0], box)
	if !ok {
		return a, false
	}
	switch node.Op {
	case Neg:
		return a.negated(), true
	case Abs:
		return a.magnitudes(), true
	case Isqrt:
		low, _ := squareRoot(a.Low.Max(Int{}), Int{})
		high, _ := squareRoot(a.High.Max(Int{}), Int{})
		return Interval{low, high}, true
	case If:
		return encloseChoice(a, node.Args[1], node.Args[2], box)
	}
	b, ok := enclose(node.Args[1], box)
	if !ok {
		return b, false
	}
	result, ok := combine(node.Op, a, b)
	return result, ok && result.Tame()
}

func encloseChoice(condition Interval, yes, no *Node, box []Interval) (Interval, bool) {
	switch size := condition.magnitudes(); {
	case size.Low.Sign() > 0:
		return enclose(yes, box)
	case size.High.Sign() == 0:
		return enclose(no, box)
	}
	a, okYes := enclose(yes, box)
	b, okNo := enclose(no, box)
	return a.Join(b), okYes && okNo
}

func combine(op Op, a, b Interval) (Interval, bool) {
	switch op {
	case Add:
		return a.Add(b), true
	case Sub:
		return a.Add(b.negated()), true
	case Mul:
		return a.Mul(b), true
	case Min:
		return corners(a, b, Int.Min), true
	case Max:
		return corners(a, b, Int.Max), true
	case Div:
		if size := a.magnitudes().High; b.Holds(Interval{}) {
			return Interval{Int{}.Sub(size), size}, true
		}
		return corners(a, b, func(a, b Int) Int { quotient, _ := a.DivMod(b); return quotient }), true
	case Mod:
		rests := Interval{b.Low.Add(Word(1)).Min(Int{}), b.High.Sub(Word(1)).Max(Int{})}
		if a.Low.Sign() >= 0 {
			rests.High = rests.High.Min(a.High)
		}
		return rests, true
	case Pow:
		return enclosePower(a, Interval{b.Low.Max(Int{}), b.High.Max(Int{})})
	}
	// A comparison is decided where a-b keeps one sign.
	gap := a.Add(b.negated())
	if gap.Low.Sign() != gap.High.Sign() {
		return Between(0, 1), true
	}
	holds, _ := operations[op](gap.Low, Int{})
	return Interval{holds, holds}, true
}

func enclosePower(base, exponent Interval) (Interval, bool) {
	size := base.magnitudes()
	if size.High.BitLen() > 1 && exponent.High.Mul(Word(int64(size.High.BitLen()-1))).Cmp(Word(tameBits)) > 0 {
		return Interval{}, false
	}
	result := corners(size, exponent, func(a, b Int) Int { value, _ := a.Pow(b); return value })
	if even := exponent.Low.Cmp(exponent.High) == 0 && exponent.Low.Residue(2) == 0; base.Low.Sign() < 0 && !even {
		result.Low = Int{}.Sub(result.High)
	}
	return result, true
}
