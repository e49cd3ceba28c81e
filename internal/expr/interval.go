package expr

// What Enclose gives is frozen: parts are cut by it, and part-written folders resume by
// those cuts. A tighter enclosure must be another function. TestFrozenEstimates pins this one.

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

// tameBits keeps a product of two ends within about a millisecond.
const tameBits = 1 << 17

func (r Interval) negated() Interval { return Interval{r.High.Neg(), r.Low.Neg()} }

// Magnitudes returns the interval of all absolute values.
func (r Interval) Magnitudes() Interval {
	opposite := r.negated()
	return Interval{r.Low.Max(opposite.Low).Max(Int{}), r.High.Max(opposite.High)}
}

// corners bounds an operation that is monotone in each argument, and so has its extremes
// where both arguments are at an end.
func corners(a, b Interval, op func(a, b Int) Int) Interval {
	w, x := op(a.Low, b.Low), op(a.Low, b.High)
	y, z := op(a.High, b.Low), op(a.High, b.High)
	return Interval{w.Min(x).Min(y).Min(z), w.Max(x).Max(y).Max(z)}
}

// Enclose returns an interval that holds the expression's value wherever it
// has one, given a nonempty interval for each name. It may hold more, and it
// gives up on numbers that are not Tame.
func (e *Expr) Enclose(box []Interval) (Interval, bool) { return enclose(e.Root, box) }

// NeverFails reports whether the expression is proved to have a value all over a box.
func (e *Expr) NeverFails(box []Interval) bool { return neverFails(e.Root, box) }

// neverFails checks every branch, even one that is never taken.
func neverFails(node *Node, box []Interval) bool {
	var last Interval // of the last argument, which is the one that may be out of range
	for _, arg := range node.Args {
		var ok bool
		last, ok = enclose(arg, box)
		if !ok || !neverFails(arg, box) {
			return false
		}
	}
	switch node.Op {
	case Div, Mod:
		return !last.holdsZero()
	case Isqrt:
		return last.Low.Sign() >= 0
	case Pow:
		_, isShort := enclose(node, box)
		return isShort && last.Low.Sign() >= 0
	}
	return true
}

func (r Interval) holdsZero() bool { return r.Holds(Between(0, 0)) }

// naturals clamps both ends to 0 or more, for an operation that has no value below that.
func (r Interval) naturals() Interval { return Interval{r.Low.Max(Int{}), r.High.Max(Int{})} }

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
		return a.Magnitudes(), true
	case Isqrt:
		low, _ := squareRoot(a.naturals().Low, Int{})
		high, _ := squareRoot(a.naturals().High, Int{})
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

// encloseChoice takes one branch if the condition is never 0 or always 0, and otherwise both.
func encloseChoice(condition Interval, yes, no *Node, box []Interval) (Interval, bool) {
	switch size := condition.Magnitudes(); {
	case size.Low.Sign() > 0:
		return enclose(yes, box)
	case size.High.Sign() == 0:
		return enclose(no, box)
	}
	a, okYes := enclose(yes, box)
	b, okNo := enclose(no, box)
	return a.Join(b), okYes && okNo
}

// combine encloses an operation of two arguments.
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
		return encloseQuotient(a, b), true
	case Mod:
		// A remainder lies from 0 to just short of the divisor, and is at most a natural dividend.
		rests := Interval{b.Low.Add(Word(1)).Min(Int{}), b.High.Sub(Word(1)).Max(Int{})}
		if a.Low.Sign() >= 0 {
			rests.High = rests.High.Min(a.High)
		}
		return rests, true
	case Pow:
		return enclosePower(a, b.naturals())
	}
	// A comparison is decided where a-b keeps one sign.
	gap := a.Add(b.negated())
	if gap.Low.Sign() != gap.High.Sign() {
		return Between(0, 1), true
	}
	holds, _ := operations[op](gap.Low, Int{})
	return Interval{holds, holds}, true
}

func encloseQuotient(dividend, divisor Interval) Interval {
	if divisor.holdsZero() {
		// The divisor may then be 1 or -1, which give the largest quotients.
		size := dividend.Magnitudes().High
		return Interval{size.Neg(), size}
	}
	return corners(dividend, divisor, func(a, b Int) Int {
		quotient, _ := a.DivMod(b)
		return quotient
	})
}

// enclosePower raises the base's absolute values, and then allows for its sign.
func enclosePower(base, exponent Interval) (Interval, bool) {
	size := base.Magnitudes()
	bitsPerFactor := Word(int64(size.High.BitLen() - 1))
	if exponent.High.Mul(bitsPerFactor).Cmp(Word(tameBits)) > 0 {
		return Interval{}, false
	}
	result := corners(size, exponent, func(a, b Int) Int {
		power, _ := a.Pow(b) // the exponent is natural, and the power short
		return power
	})
	isAlwaysEven := exponent.Low.Cmp(exponent.High) == 0 && exponent.Low.Residue(2) == 0
	if base.Low.Sign() < 0 && !isAlwaysEven {
		result.Low = result.High.Neg()
	}
	return result, true
}
