package check

import (
	"math/big"
	"math/bits"
	"slices"

	"github.com/summa/summa/internal/oracle"
)

// A jumper gives the late terms of a sequence that is proved to obey a recurrence with
// constant coefficients. Where the order is at most d, the shortest recurrence of 2d
// terms is that of all. Those terms come from the exact walk of the formula as typed.
type jumper struct {
	*meter
	modulus *oracle.Modulus
	// A term is the sum of weights[i] times term i of the len(weights) before it.
	weights []uint64
	// start holds the terms from the index first on, and window those from at on.
	first, at     int64
	start, window []uint64
}

// jumpsFrom returns the index from which a jump repays finding the recurrence.
func jumpsFrom(order, first int64) int64 {
	const always, perPair = 64, 4
	return first + always + perPair*order*order
}

// newJumper returns nil unless the first terms and the recurrence are of integers, which
// makes every term an integer.
func newJumper(c *cursor, order, first int64) *jumper {
	// Past this length of a term, solving exactly is slower than most walks.
	const longestWords = 1 << 10
	terms := make([]*big.Int, 2*order)
	failed := try(func() {
		for i := range terms {
			value := c.exact.row(term{i: first + int64(i)})
			require(value.length() <= longestWords)
			terms[i] = value.integer()
		}
	})
	if failed != nil {
		return nil
	}
	connection := shortestRecurrence(c.meter, terms)
	if connection[0].CmpAbs(big.NewInt(1)) != 0 {
		return nil
	}
	j := &jumper{meter: c.meter, modulus: c.modular.modulus, first: first, at: first}
	for i, coefficient := range slices.Backward(connection[1:]) {
		weight := new(big.Int).Mul(coefficient, connection[0])
		j.weights = append(j.weights, j.modulus.OfBig(weight.Neg(weight)))
		j.start = append(j.start, j.modulus.OfBig(terms[len(connection)-2-i]))
	}
	if len(j.weights) == 0 { // Every term is 0.
		j.weights, j.start = []uint64{0}, []uint64{0}
	}
	j.window = slices.Clone(j.start)
	return j
}

// shortestRecurrence returns the fewest coprime integers c for which the sum of
// c[i]·terms[n-i] is always 0. It is Berlekamp and Massey's algorithm, with each
// correction scaled to need no fractions.
func shortestRecurrence(m *meter, terms []*big.Int) []*big.Int {
	current := []*big.Int{big.NewInt(1)}
	// The earlier recurrence first missed a term so many places ago, by earlierMiss.
	earlier, earlierMiss, ago := current, big.NewInt(1), 0
	for n := range terms {
		ago++
		miss := new(big.Int)
		for i, coefficient := range current {
			miss.Add(miss, new(big.Int).Mul(coefficient, terms[n-i]))
		}
		if miss.Sign() == 0 {
			continue
		}
		corrected := make([]*big.Int, max(len(current), ago+len(earlier)))
		shared := new(big.Int)
		for i := range corrected {
			c := new(big.Int)
			if i < len(current) {
				c.Mul(current[i], earlierMiss)
			}
			if ago <= i && i-ago < len(earlier) {
				c.Sub(c, new(big.Int).Mul(earlier[i-ago], miss))
			}
			m.spend(int64(len(c.Bits())))
			shared.GCD(nil, nil, shared, c)
			corrected[i] = c
		}
		for _, c := range corrected {
			c.Quo(c, shared)
		}
		if len(corrected) > len(current) {
			earlier, earlierMiss, ago = current, miss, 0
		}
		current = corrected
	}
	return current
}

// term returns the residue at an index from first on.
func (j *jumper) term(n int64) uint64 {
	// A jump costs about as much as this many steps for each unit of the order.
	const stepsOfJump = 64
	order := len(j.weights)
	if n < j.at || uint64(n-j.at) > stepsOfJump*uint64(order) {
		j.jump(n)
	}
	for n-j.at >= int64(order) {
		j.spend(int64(order))
		next := dotModulo(j.modulus, strand{j.weights, 0, 1}, strand{j.window, 0, 1}, order)
		copy(j.window, j.window[1:])
		j.window[order-1] = next
		j.at++
	}
	return j.window[n-j.at]
}

// jump moves the window to n. It finds the mix of the start's terms that gives term n. If
// a mix gives the term d places on, then mixing that mix's own shifts gives the term 2d on.
func (j *jumper) jump(n int64) {
	order := len(j.weights)
	mix := make([]uint64, order)
	mix[0] = 1
	distance := uint64(n - j.first)
	for bit := bits.Len64(distance) - 1; bit >= 0; bit-- {
		j.spend(int64(order * order))
		doubled, shifted := make([]uint64, order), slices.Clone(mix)
		for _, share := range mix {
			j.addMultiple(doubled, share, shifted)
			j.shift(shifted)
		}
		mix = doubled
		if distance>>bit&1 == 1 {
			j.shift(mix)
		}
	}
	for i := range j.window {
		j.window[i] = j.modulus.Dot(mix, j.start)
		j.shift(mix)
	}
	j.at = n
}

// shift turns the mix for one term into that for the next.
func (j *jumper) shift(mix []uint64) {
	last := mix[len(mix)-1]
	copy(mix[1:], mix)
	mix[0] = 0
	j.addMultiple(mix, last, j.weights)
}

func (j *jumper) addMultiple(total []uint64, times uint64, mix []uint64) {
	for i, share := range mix {
		total[i] = j.modulus.Add(total[i], j.modulus.Mul(share, times))
	}
}
