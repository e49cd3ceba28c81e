package seriescheck

import (
	"math/big"

	"github.com/summa/summa/internal/formula/syntax"
)

// numbers evaluates the parts of a formula that have no x, exactly. No value is nil.
type numbers struct {
	rationals
	slots []int64
	// binomials holds the last value of each call, since the next is often its neighbour.
	binomials map[*syntax.Node]*lastBinomial
	sequences
}

type lastBinomial struct {
	n     *big.Rat
	k     int64
	value *big.Rat
}

func newNumbers(m *meter, slots int) *numbers {
	return &numbers{
		rationals: rationals{m},
		slots:     make([]int64, slots),
		binomials: map[*syntax.Node]*lastBinomial{},
		sequences: sequences{tables: map[syntax.Function][]*big.Int{}, triangles: map[syntax.Function][][]*big.Int{}},
	}
}

func ofInteger(v *big.Int) *big.Rat { return new(big.Rat).SetInt(v) }

func floor(x *big.Rat) *big.Int { return new(big.Int).Div(x.Num(), x.Denom()) }

func integer(x *big.Rat) *big.Int {
	if !x.IsInt() {
		fail("a fraction stands where an integer must")
	}
	return x.Num()
}

func small(x *big.Rat) int64 {
	if integer(x).CmpAbs(big.NewInt(far)) > 0 {
		fail("an index or a bound is too large")
	}
	return x.Num().Int64()
}

func (e *numbers) index(node *syntax.Node) int64 { return small(e.value(node)) }

func (e *numbers) value(node *syntax.Node) *big.Rat {
	if value := e.compute(node); value != nil {
		return value
	}
	return new(big.Rat)
}

func (e *numbers) compute(node *syntax.Node) *big.Rat {
	switch node.Op {
	case syntax.Number:
		return ofInteger(node.Value)
	case syntax.Variable:
		return e.ofInt(e.slots[node.Slot])
	case syntax.Sum, syntax.Product:
		return e.loop(node)
	}
	args := make([]*big.Rat, len(node.Args))
	for i, arg := range node.Args {
		args[i] = e.value(arg)
	}
	switch node.Op {
	case syntax.Add:
		return e.add(args[0], args[1])
	case syntax.Subtract:
		return e.add(args[0], e.neg(args[1]))
	case syntax.Negate:
		return e.neg(args[0])
	case syntax.Multiply:
		return e.mul(args[0], args[1])
	case syntax.Divide:
		return e.mul(args[0], e.inverse(args[1]))
	case syntax.Power:
		return e.raise(args[0], args[1])
	case syntax.Mod:
		if args[1].Sign() <= 0 {
			fail("a modulus is not positive")
		}
		multiple := ofInteger(floor(new(big.Rat).Quo(args[0], args[1])))
		return e.add(args[0], e.neg(e.mul(multiple, args[1])))
	case syntax.Call:
		return e.call(node, args)
	}
	fail("a series stands where a number must")
	return nil
}

func (e *numbers) loop(node *syntax.Node) *big.Rat {
	const termSteps = 100
	first, last := e.index(node.Args[0]), small(ofInteger(floor(e.value(node.Args[1]))))
	e.expect(termSteps * float64(last-first))
	result, combine := e.ofInt(0), e.add
	if node.Op == syntax.Product {
		result, combine = e.ofInt(1), e.mul
	}
	for index := first; index <= last; index++ {
		e.spend(termSteps)
		e.slots[node.Slot] = index
		result = combine(result, e.value(node.Args[2]))
	}
	return result
}

// raise returns x^y, which must be rational.
func (e *numbers) raise(x, y *big.Rat) *big.Rat {
	if y.Sign() < 0 {
		return e.raise(e.inverse(x), e.neg(y))
	}
	part := func(v *big.Int) *big.Int {
		if !y.IsInt() {
			v = root(v, y.Denom())
		}
		if v.BitLen() > 1 {
			if !y.Num().IsInt64() || float64(v.BitLen()-1)*float64(y.Num().Int64()) > maxBits {
				fail("a number in it has more than 10 million digits")
			}
			e.spend(v.BitLen() * int(y.Num().Int64()))
		}
		return new(big.Int).Exp(v, y.Num(), nil)
	}
	if x.IsInt() {
		return ofInteger(part(x.Num()))
	}
	return e.mul(ofInteger(part(x.Num())), e.inverse(ofInteger(part(x.Denom()))))
}

// root returns the exact root of a number that is not negative, by Newton's iteration from above.
func root(x, degree *big.Int) *big.Int {
	if x.Sign() >= 0 && x.BitLen() <= 1 {
		return x
	}
	if x.Sign() > 0 && degree.Cmp(big.NewInt(int64(x.BitLen()))) < 0 {
		lower := big.NewInt(degree.Int64() - 1)
		guess := new(big.Int).Lsh(big.NewInt(1), uint(int64(x.BitLen())/degree.Int64()+1))
		for {
			next := new(big.Int).Quo(x, new(big.Int).Exp(guess, lower, nil))
			next.Add(next, new(big.Int).Mul(guess, lower))
			if next.Quo(next, degree).Cmp(guess) >= 0 {
				break
			}
			guess = next
		}
		if new(big.Int).Exp(guess, degree, nil).Cmp(x) == 0 {
			return guess
		}
	}
	fail("a root in it is not rational")
	return nil
}

func (e *numbers) call(node *syntax.Node, args []*big.Rat) *big.Rat {
	x := args[0]
	switch node.Function {
	case syntax.Floor:
		return ofInteger(floor(x))
	case syntax.Ceiling:
		return e.neg(ofInteger(floor(e.neg(x))))
	case syntax.Abs:
		return new(big.Rat).Abs(x)
	case syntax.Min, syntax.Max:
		for _, y := range args[1:] {
			if (y.Cmp(x) < 0) == (node.Function == syntax.Min) {
				x = y
			}
		}
		return x
	case syntax.GCD, syntax.LCM:
		result := integer(x)
		for _, y := range args[1:] {
			common := new(big.Int).GCD(nil, nil, result, integer(y))
			if node.Function == syntax.LCM && common.Sign() != 0 {
				common.Quo(new(big.Int).Mul(result, y.Num()), common).Abs(common)
			}
			result = common
		}
		return ofInteger(result)
	case syntax.Binomial:
		return e.binomial(node, x, args[1])
	case syntax.Stirling1, syntax.Stirling2:
		return ofInteger(e.stirling(e.meter, node.Function, small(x), small(args[1])))
	}
	if node.Function.TakesSeries() {
		fail("a series stands where a number must")
	}
	return ofInteger(e.named(e.meter, node.Function, small(x)))
}

func (e *numbers) binomial(node *syntax.Node, n, lower *big.Rat) *big.Rat {
	if n.IsInt() && n.Sign() >= 0 && integer(lower).Cmp(n.Num()) > 0 || n.Sign() >= 0 && integer(lower).Sign() < 0 {
		return nil
	}
	if lower.Sign() < 0 {
		fail("a binomial has two negative arguments")
	}
	if rest := new(big.Rat).Sub(n, lower); n.IsInt() && n.Sign() >= 0 && rest.Cmp(lower) < 0 {
		lower = rest
	}
	k := small(lower)
	last := e.binomials[node]
	if last == nil || last.n.Cmp(n) != 0 || last.k > 2*k {
		last = &lastBinomial{n: n, value: e.ofInt(1)}
	}
	// Each step multiplies by (n-j)/(j+1), or its inverse.
	e.expect(float64(k - last.k))
	value := last.value
	for j := last.k; j < k; j++ {
		value = e.timesRatio(value, e.add(n, e.ofInt(-j)), e.ofInt(j+1))
	}
	for j := last.k - 1; j >= k; j-- {
		value = e.timesRatio(value, e.ofInt(j+1), e.add(n, e.ofInt(-j)))
	}
	e.binomials[node] = &lastBinomial{n, k, value}
	return value
}

// timesRatio returns x·a/b, which must be an integer if all three are.
func (e *numbers) timesRatio(x, a, b *big.Rat) *big.Rat {
	product := e.mul(x, a)
	if !x.IsInt() || !a.IsInt() || !b.IsInt() {
		return e.mul(product, e.inverse(b))
	}
	product.Num().Quo(product.Num(), b.Num())
	return product
}
