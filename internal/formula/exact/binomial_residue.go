package exact

import (
	"github.com/summa/summa/internal/formula/syntax"
	"github.com/summa/summa/internal/modular"
)

// A factorialTable gives binomial(n,k) = n!/(k!·(n-k)!) modulo m, wherever n! has an inverse.
// That is so below the least prime of m, which covers the large primes that people use.
type factorialTable struct {
	*Budget
	m                    int64
	factorials, inverses []int64
	isFull               bool // set once it can grow no more
}

// reaches reports whether the table holds n!, and grows it if that is possible and cheap.
func (t *factorialTable) reaches(n int64) bool {
	const (
		entryBytes  = 16
		mostEntries = 1 << 25
		memoryShare = 4 // The table may take one part in so many of what is spare.
	)
	held := int64(len(t.factorials))
	if n < held {
		return true
	}
	size := min(max(n+1, 2*held), mostEntries, t.m)
	if t.isFull || n >= min(size, t.Spare()/memoryShare/entryBytes) {
		return false
	}
	t.Spend(2 * size)
	factorials := make([]int64, size)
	factorials[0] = 1
	for i := int64(1); i < size; i++ {
		factorials[i] = mulResidues(factorials[i-1], i, t.m)
	}
	last := uint64(factorials[size-1])
	if modular.GCD(last, uint64(t.m)) != 1 {
		t.isFull = true
		return false
	}
	inverses := make([]int64, size)
	inverses[size-1] = int64(modular.Modulus(t.m).Inverse(last))
	for i := size - 1; i > 0; i-- {
		inverses[i-1] = mulResidues(inverses[i], i, t.m)
	}
	t.Hold(entryBytes * (size - held))
	t.factorials, t.inverses = factorials, inverses
	return true
}

// binomial needs 0 ≤ k ≤ n, and an n that the table reaches.
func (t *factorialTable) binomial(n, k int64) int64 {
	return mulResidues(t.factorials[n], mulResidues(t.inverses[k], t.inverses[n-k], t.m), t.m)
}

// factorialsModulo returns the table that all of a formula's binomials share.
func (e *Evaluator) factorialsModulo(m int64) *factorialTable {
	if e.factorials == nil || e.factorials.m != m {
		e.factorials = &factorialTable{Budget: e.Budget, m: m}
	}
	return e.factorials
}

// binomialOnResidues takes wide binomials of natural numbers from the table, and others exactly.
func (e *Evaluator) binomialOnResidues(node *syntax.Node, m int64) Expression {
	// Where k or n-k is below one part in so many of n, the exact value costs less than the table.
	const narrow = 1 << 12
	var stepper binomialStepper
	table := e.factorialsModulo(m)
	return e.binary(node, func(n, k Value) Value {
		isNatural := n.den|k.den == 0 && 0 <= k.num && k.num <= n.num
		if isNatural && min(k.num, n.num-k.num) > n.num/narrow && table.reaches(n.num) {
			return Value{num: table.binomial(n.num, k.num)}
		}
		value := stepper.at(e.Budget, n, k)
		if !value.IsInt() {
			return noResidue
		}
		return e.Mod(value, Value{num: m})
	})
}

// catalanOnResidues uses Catalan(n) = binomial(2n,n) - binomial(2n,n-1) where the table reaches.
func (e *Evaluator) catalanOnResidues(node *syntax.Node, m int64) Expression {
	index, exactly := e.compileIndex(node), e.Compile(node)
	table := e.factorialsModulo(m)
	return func() Value {
		if n, _ := index(); 0 < n && n <= m/2 && table.reaches(2*n) {
			return Value{num: addResidues(table.binomial(2*n, n), m-table.binomial(2*n, n-1), m)}
		}
		return e.Mod(exactly(), Value{num: m})
	}
}
