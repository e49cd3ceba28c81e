package check

import (
	"github.com/summa/summa/internal/formula/syntax"
	"github.com/summa/summa/internal/oracle"
)

// unitFactorials are those below the least prime of a table's own M. They have inverses, so
// a binomial of them needs no exact value, although a division in general does.
type unitFactorials struct {
	*meter
	modulus  *oracle.Modulus
	residues []uint64
}

// binomial returns binomial(n,k), if the factorials give it and are worth listing for it.
func (u *unitFactorials) binomial(n, k int64) (ratio, bool) {
	const (
		mostFactorials = 1 << 25
		// Where k or n-k is below one part in so many of n, the exact value costs less.
		narrow = 1 << 12
	)
	m := u.modulus
	if k < 0 || k > n || min(k, n-k) <= n/narrow || n >= mostFactorials || uint64(n) >= m.Primes()[0].Prime {
		return ratio{}, false
	}
	for i := len(u.residues); int64(i) <= n; i++ {
		u.spend(1)
		u.residues = append(u.residues, m.Mul(u.residues[i-1], uint64(i)))
	}
	return ratio{m.Divide(u.residues[n], m.Mul(u.residues[k], u.residues[n-k])), 1}, true
}

// undivided evaluates a binomial or a Catalan number in an arithmetic that cannot divide.
func (w *walker[T]) undivided(node *syntax.Node) func() T {
	exactly := w.exactly(node)
	first, second := w.exact.of(node.Args[0]), w.exact.of(node.Args[len(node.Args)-1])
	return func() T {
		n, k := first(), second()
		if n.num != nil || k.num != nil || n.word < 0 || n.word > largestIndex {
			return exactly()
		}
		if node.Function == syntax.Binomial {
			if value, ok := w.unitBinomial(n.word, k.word); ok {
				return value
			}
			return exactly()
		}
		central, hasCentral := w.unitBinomial(2*n.word, n.word)
		beside, hasBeside := w.unitBinomial(2*n.word, n.word+1)
		if hasCentral && hasBeside {
			return w.add(central, w.neg(beside))
		}
		return exactly()
	}
}
