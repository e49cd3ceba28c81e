package linear

import (
	"math"
	"math/big"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/summa/summa/internal/formula/derive"
	"github.com/summa/summa/internal/proptest"
	"github.com/summa/summa/internal/relation"
)

// Package formula tests whole tables against the evaluator. These tests aim at the edges of a word.
func TestMain(m *testing.M) { proptest.Main(m) }

var edges = rapid.SampledFrom([]int64{0, 1, -1, 2, -3, 1 << 31, -1 << 32, 1 << 62, math.MaxInt64, -math.MaxInt64, math.MinInt64})

func drawRecurrence(t *rapid.T, divisor relation.Polynomial, length int) derive.Recurrence {
	polynomial := rapid.Map(rapid.SliceOfN(edges, 0, length), func(parts []int64) relation.Polynomial { return relation.Of(parts...) })
	r := derive.Recurrence{Relation: relation.Relation{Times: []relation.Polynomial{divisor}, Plus: polynomial.Draw(t, "plus")}}
	r.Times = append(r.Times, rapid.SliceOfN(polynomial, 1, 6).Draw(t, "times")...)
	r.First = rapid.SliceOfN(rapid.Map(edges, big.NewInt), r.Order(), r.Order()).Draw(t, "first")
	r.From = rapid.Int64Range(-3, 3).Draw(t, "from")
	return r
}

func TestWordsAreRightOrStop(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		for _, modulus := range []uint64{0, 7, math.MaxInt64} {
			divisor := relation.Of(1)
			if modulus == 0 {
				divisor = relation.Of(rapid.SampledFrom([]int64{1, 1, -1, 2}).Draw(t, "divisor"))
			}
			r := drawRecurrence(t, divisor, 2)
			words := newWordState(r.Relation, modulus)
			words.set(r.First)
			terms := r.First
			for i, got := range words.run(r.From, 4) {
				want, ok := r.Next(r.From+int64(i), terms)
				terms = append(terms, new(big.Int).Set(want))
				if modulus != 0 {
					want.Mod(want, new(big.Int).SetUint64(modulus))
				}
				if !ok || want.Cmp(big.NewInt(got)) != 0 {
					t.Fatalf("%v modulo %d: term %d is %d, want %v", r, modulus, i, got, want)
				}
			}
		}
	})
}

func TestJumpsMatchSteps(t *testing.T) {
	ctx := t.Context()
	rapid.Check(t, func(t *rapid.T) {
		r := drawRecurrence(t, relation.Of(1), 1)
		r.Plus = relation.Of(rapid.SliceOfN(edges, 0, 3).Draw(t, "right side")...)
		gap := rapid.Int64Range(0, 70).Draw(t, "gap")
		terms := r.First
		for i := range gap {
			next, _ := r.Next(r.From+i, terms)
			terms = append(terms, next)
		}
		got, err := newJumper(r, 0).termsBefore(ctx, r.From+gap)
		if err != nil || !slices.EqualFunc(got, terms[gap:], func(a, b *big.Int) bool { return a.Cmp(b) == 0 }) {
			t.Fatalf("%v: got %v, %v", r, got, err)
		}
	})
}
