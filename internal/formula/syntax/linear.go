package syntax

import (
	"math/big"
	"slices"
)

const (
	// maxIndex bounds the constant in a rule's index, and maxStep its coefficients,
	// so that Rule.Match cannot overflow.
	maxIndex = 1 << 61
	maxStep  = 1 << 30
)

// A linear is an index such as 2n+1 or n-k, in letters that are not yet bound.
type linear struct {
	names []string // those with a coefficient other than 0, in order of appearance
	times map[string]int64
	plus  int64
}

// linearOf reports false unless a node is a sum of integer multiples of letters, and a constant.
func linearOf(node *Node) (linear, bool) {
	var names []string
	times := map[string]*big.Int{"": new(big.Int)} // "" holds the constant
	var collect func(node *Node, factor *big.Int) bool
	collect = func(node *Node, factor *big.Int) bool {
		negated := new(big.Int).Neg(factor)
		switch node.Op {
		case Number:
			times[""].Add(times[""], new(big.Int).Mul(factor, node.Value))
			return true
		case Variable:
			if times[node.Name] == nil {
				names, times[node.Name] = append(names, node.Name), new(big.Int)
			}
			times[node.Name].Add(times[node.Name], factor)
			return true
		case Power:
			base, exponent := node.Args[0], node.Args[1]
			if base.Op != Number || exponent.Op != Number || base.Value.BitLen() > 64 ||
				exponent.Value.Cmp(big.NewInt(64)) > 0 {
				return false
			}
			return collect(&Node{Op: Number, Value: new(big.Int).Exp(base.Value, exponent.Value, nil)}, factor)
		case Negate:
			return collect(node.Args[0], negated)
		case Add:
			return collect(node.Args[0], factor) && collect(node.Args[1], factor)
		case Subtract:
			return collect(node.Args[0], factor) && collect(node.Args[1], negated)
		case Multiply:
			for i, arg := range node.Args {
				if arg.Op == Number {
					return collect(node.Args[1-i], new(big.Int).Mul(factor, arg.Value))
				}
			}
		}
		return false
	}
	if !collect(node, big.NewInt(1)) || times[""].CmpAbs(big.NewInt(maxIndex)) > 0 {
		return linear{}, false
	}
	l := linear{times: map[string]int64{}, plus: times[""].Int64()}
	for _, name := range names {
		if times[name].CmpAbs(big.NewInt(maxStep)) > 0 {
			return linear{}, false
		}
		if times[name].Sign() != 0 {
			l.names, l.times[name] = append(l.names, name), times[name].Int64()
		}
	}
	return l, true
}

// A head is the term that a rule gives, with the letters that stand for its n and k.
type head struct {
	indices []Pattern
	n, k    string // "" where the indices lack one
}

// headOf returns the shape of a term, or the reason that a rule cannot give it.
func headOf(term *Node) (h head, problem string) {
	const notLinear = "a rule must give an index like n, n+2 or 2n+1"
	first, ok := linearOf(term.Args[0])
	if !ok || len(first.names) > 1 {
		return h, notLinear
	}
	if len(first.names) == 1 {
		h.n = first.names[0]
	}
	if first.times[h.n] < 0 {
		return h, "a rule's index must count up with n; give negative indices a condition, such as \"for n < 0\""
	}
	h.indices = []Pattern{{N: first.times[h.n], Plus: first.plus}}
	if len(term.Args) == 1 {
		return h, ""
	}
	second, ok := linearOf(term.Args[1])
	others := slices.DeleteFunc(second.names, func(name string) bool { return name == h.n })
	if !ok || len(others) > 1 {
		return h, notLinear
	}
	if len(others) == 1 {
		h.k = others[0]
	}
	if h.n != "" && h.k != "" && (h.n == "k" || h.k == "n") {
		return h, "a triangle's axes are n and then k, and these letters would swap them; rename them to n and k"
	}
	h.indices = append(h.indices, Pattern{N: second.times[h.n], K: second.times[h.k], Plus: second.plus})
	return h, ""
}

// fixed counts the indices that are a number, or are a second one that has no k.
func (h head) fixed() (count int) {
	if h.n == "" {
		count++
	}
	if len(h.indices) == 2 && h.k == "" {
		count++
	}
	return count
}

// compare orders two terms by how late they come, far along.
func (h head) compare(other head) int {
	key := func(h head) (numbers []int64) {
		for _, p := range h.indices {
			numbers = append(numbers, p.N, p.K, p.Plus)
		}
		return numbers
	}
	return slices.Compare(key(h), key(other))
}
