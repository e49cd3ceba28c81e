package program

import (
	"errors"
	"math/big"
	"testing"

	"pgregory.net/rapid"

	"github.com/summa/summa/internal/formula/exact"
	"github.com/summa/summa/internal/proptest"
)

func TestMain(m *testing.M) { proptest.Main(m) }

// polynomial takes the coefficients from the constant up.
func polynomial(b *Builder, coefficients ...int64) *Node {
	terms := make([]Monomial, len(coefficients))
	for i, c := range coefficients {
		terms[i] = Monomial{int64(i), exact.Int(c)}
	}
	return b.Polynomial(Collect(b.budget, terms))
}

func TestResiduesAtTheExtremes(t *testing.T) {
	rapid.Check(t, func(r *rapid.T) {
		m := rapid.OneOf(rapid.Uint64Range(2, 1<<63-1), rapid.SampledFrom([]uint64{1<<60 - 1, 1<<63 - 1})).Draw(r, "m")
		ring := newResidues(m, exact.NewBudget(t.Context(), 0))
		// Every product of m-1 and m-1 is the largest there is, and is 1.
		length := rapid.IntRange(0, 1100).Draw(r, "length")
		values, p := make([]uint64, length), make(Polynomial, length)
		for i := range values {
			values[i] = m - 1
			p[i].Exponent = int64(i)
		}
		want := uint64(length) % m
		dense, sparse := ring.dot(values, values), ring.sparseDot(p, values, values, length-1)
		if dense != want || sparse != want {
			r.Fatalf("got %d and %d, want %d", dense, sparse, want)
		}
		if product := ring.multiplier(m - 1).times(m - 1); product != 1 {
			r.Fatalf("got %d", product)
		}
		wide := new(big.Int).Lsh(big.NewInt(-1), uint(64*length))
		wide.Add(wide, big.NewInt(1))
		if got := ring.fromInteger(wide); got != wide.Mod(wide, new(big.Int).SetUint64(m)).Uint64() {
			r.Fatalf("got %d, want %v", got, wide)
		}
	})
}

func TestThreeWaysToRun(t *testing.T) {
	const count, prime = 60, 1_000_003
	budget := exact.NewBudget(t.Context(), 1<<20)
	b := NewBuilder(budget)
	// This is exp(x)/(3-x)·cos(x), whose rows are fractions.
	x := polynomial(b, 0, 1)
	p := b.Program(b.Product(b.Quotient(b.Flow(x, b.One()), polynomial(b, 3, -1)), b.Cosine(x)), nil, count)
	spare := budget.Spare()
	residues, ok := p.Residues(budget, prime, false)
	if !ok || budget.Spare() != spare {
		t.Fatalf("got %v, with %d bytes left held", ok, spare-budget.Spare())
	}
	lift := p.Lift(budget, 0, false, 0)
	for n, want := range p.Exact(budget) {
		row, ok := lift.Row(n, 100)
		if !ok || budget.Cmp(row, want) != 0 || residues[n] != newResidues(prime, budget).from(want) {
			t.Errorf("row %d is %v, lifted to %v, with the residue %d", n, want, row, residues[n])
		}
	}
	for _, modulus := range []uint64{3, 59, 2 * prime} {
		if _, ok := p.Residues(budget, modulus, false); ok {
			t.Errorf("a division modulo %d had an inverse", modulus)
		}
	}
}

func TestEquations(t *testing.T) {
	solve := func(first int64) (terms []exact.Value, err error) {
		defer exact.Catch(&err)
		b := NewBuilder(exact.NewBudget(t.Context(), 0))
		a := b.Unknown([]exact.Value{exact.Int(first)})
		square := Term{Scale: exact.Int(1), Stride: 1, Node: b.Product(a, a)}
		return b.Program(a, b.Combination(polynomial(b, 0, 1).poly, []Term{square}), 11).Exact(b.budget), nil
	}
	if terms, err := solve(0); err != nil || terms[10] != exact.Int(4862) {
		t.Errorf("A = x + A^2 from 0 gave %v, %v", terms, err)
	}
	if terms, err := solve(1); !errors.Is(err, ErrUnsettled) {
		t.Errorf("A = x + A^2 from 1 gave %v, %v", terms, err)
	}
}
