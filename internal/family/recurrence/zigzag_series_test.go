package recurrence

import (
	"errors"
	"math/big"
	"testing"

	"github.com/summa/summa/internal/batch"
	"github.com/summa/summa/internal/decimal"
	"github.com/summa/summa/internal/engine"
	"github.com/summa/summa/internal/vector"
)

// seidel returns the zigzag numbers up to E(last), by the running sums of Seidel's triangle.
func seidel(last int) []*big.Int {
	row := []*big.Int{big.NewInt(1)}
	values := []*big.Int{row[0]}
	for n := 1; n <= last; n++ {
		next := []*big.Int{new(big.Int)}
		for k := range n {
			next = append(next, new(big.Int).Add(next[k], row[n-1-k]))
		}
		row = next
		values = append(values, row[n])
	}
	return values
}

func TestZigzagSeriesMatchesSeidel(t *testing.T) {
	const last = 1001
	want := seidel(last)
	for _, cpu := range vector.Available() {
		z := SeriesZigzag{Config: engine.Config{CPU: cpu, Workers: 1 + int(cpu)}, Last: last}
		for _, rows := range [][2]int64{{0, last + 1}, {last, 1}, {398, 5}, {last - 1, 2}, {777, 30}} {
			out := &batch.Batch{Kind: batch.Text, CPU: cpu}
			if err := z.Append(t.Context(), out, rows[0], rows[1]); err != nil {
				t.Fatal(err)
			}
			expect(t, out, 0, want[rows[0]:][:rows[1]])
		}
	}
}

func TestDescentStartsAtAnyRow(t *testing.T) {
	const first, last = 100, 260
	want, cpus := seidel(last), vector.Available()
	for n := first; n < last; n++ {
		values, out := make([]decimal.Number, 1+n%3%2), &batch.Batch{Kind: batch.Text}
		if err := descend(t.Context(), cpus[n%len(cpus)], int64(n), values); err != nil {
			t.Fatal(n, err)
		}
		for i := range values {
			out.AppendNumber(&values[i])
		}
		expect(t, out, 0, want[n:][:len(values)])
	}
}

func TestDescentNoticesAWrongTerm(t *testing.T) {
	d := descent{n: 500}
	if err := d.start(t.Context()); err != nil {
		t.Fatal(err)
	}
	d.terms[0][20] = decimal.Term{}
	d.transform()
	if err := d.setRow(new(decimal.Number), 0); !errors.Is(err, errNotWhole) {
		t.Errorf("got %v", err)
	}
}
