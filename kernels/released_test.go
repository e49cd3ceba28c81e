package kernels_test

// apidiff does not look inside an aliased type. These tests use every field and
// method of those types as a program would have, and they pass at 27dcefc too.

import (
	"context"
	"errors"
	"fmt"
	"iter"
	"math/big"
	"slices"
	"strings"
	"testing"

	"github.com/summa/summa/kernels"
)

var config = kernels.Config{Mod: 0, Scheme: "auto", CPU: kernels.CPUs()[len(kernels.CPUs())-1], Workers: 1, MaxMemory: 1 << 30}

func want[T any](t *testing.T, got T, want string) {
	t.Helper()
	if text := fmt.Sprint(got); text != want {
		t.Errorf("got %s, want %s", text, want)
	}
}

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func valuesOf(batch *kernels.Batch) (values []*big.Int) {
	must(0, batch.Finish())
	for i := range batch.Len() {
		values = append(values, batch.Value(new(big.Int), i))
	}
	return values
}

func fill(t *testing.T, table kernels.Table, batch *kernels.Batch) []*big.Int {
	must(0, table.Prepare(t.Context()))
	must(0, table.Filler().Fill(t.Context(), batch, 0, table.Grid().Rows()))
	return valuesOf(batch)
}

func TestReleasedGrid(t *testing.T) {
	grid := must(kernels.Gen("binomial", []string{"n=2..3", "k=1..n"}, config)).Grid()
	want(t, grid.Ranges(), "[n=2..3 k=1..n]")
	want(t, grid.Ranges()[1] == kernels.Range{Name: "k", First: 1, Last: 0, EndsAt: "n", Spans: true}, "true")
	low, high := grid.Box(0, grid.Rows())
	want(t, []any{grid.Moving(), grid.Last(grid.Point(2)), grid.Describe(kernels.Point{3, 2}), low, high}, "[1 3 n=3 k=2 [2 1 0 0] [3 3 0 0]]")
	want(t, slices.Collect(grid.Points(1, 2)), "[[2 2 0 0] [3 1 0 0]]")
	run := slices.Collect(grid.Runs(1, 3))[1]
	want(t, []any{run.Start, run.Axis, run.Count}, "[[3 1 0 0] 1 2]")
}

func TestReleasedTablesAndBatches(t *testing.T) {
	slow := config
	slow.Scheme = "moessner"
	cubes := must(kernels.Gen("power", []string{"n=3", "x=0..4"}, slow))
	batch := &kernels.Batch{Kind: kernels.Int64, CPU: config.CPU}
	want(t, fill(t, cubes, batch), "[0 1 8 27 64]")
	want(t, []any{batch.Words, batch.Additions, batch.Ascending}, "[[0 1 8 27 64] 24 true]")
	method := cubes.Method()
	want(t, []any{method.Scheme, method.Detail, method.Additive, method.Sequential, method.Memory > 0}, "[moessner  true false true]")
	row, found, err := cubes.FirstAbove(t.Context(), 0, 5, big.NewInt(8))
	want(t, []any{row, found, err, cubes.Digits(0, 5) >= 2, kernels.CheckSteps(cubes, 4)}, "[3 true <nil> true <nil>]")

	batch = &kernels.Batch{Kind: kernels.Digits}
	want(t, fill(t, must(kernels.Sum(kernels.SumSpec{First: "0..x", Lower: "0", Upper: "i+1", Term: "1"}, []string{"n=3..5"}, config)), batch), "[5 14 42]")
	want(t, string(batch.Text[batch.Starts[2]:batch.Ends[2]]), "42")

	batch = &kernels.Batch{Kind: kernels.Decimal}
	batch.AppendWord(9)
	batch.Reset()
	batch.AppendWord(1)
	batch.GrowWords(1)[0] = 2
	batch.AppendBig(new(big.Int).Lsh(big.NewInt(1), 64))
	copy(batch.GrowWide(1), append(make([]byte, 15), 4))
	want(t, valuesOf(batch), "[1 2 18446744073709551616 4]")
	want(t, len(batch.Wide), "64")
}

func TestReleasedProcess(t *testing.T) {
	ones := func(_ context.Context, entries int64) (iter.Seq2[*big.Int, error], error) {
		return func(yield func(*big.Int, error) bool) {
			for i := int64(0); i < entries && yield(big.NewInt(1), nil); i++ {
				continue
			}
		}, nil
	}
	squares := must(kernels.Process(kernels.ProcessSpec{Blocks: "3", Input: ones}, []string{"m=1..3"}, config))
	want(t, fill(t, squares, &kernels.Batch{Kind: kernels.Digits}), "[1 4 9]")
	want(t, squares.(interface{ Typed() []kernels.Range }).Typed(), "[m=1..3]")
	var picture strings.Builder
	must(0, kernels.Show(t.Context(), &picture, kernels.ProcessSpec{Blocks: "3", Start: "t"}, []string{"m=1..3"}, config, 80))
	want(t, strings.Contains(picture.String(), "[27]"), "true")
}

func TestReleasedOracle(t *testing.T) {
	subject := kernels.Subject{Family: "power"}
	columns := must(subject.Columns([]string{"n=20"}))
	want(t, []any{columns[1].Range, columns[1].Min, columns[1].Given, columns[1].Optional}, "[x=0 0 false false]")
	columns[1].Last = 10
	oracle := must(subject.Oracle(t.Context(), columns))
	residues := make([]uint64, 2)
	must(0, oracle.Cursor()(t.Context(), residues, []kernels.Point{{20, 2}, {20, 10}}))
	want(t, []any{oracle.Serial, oracle.Grid.Rows()}, "[false 11]")
	want(t, residues, fmt.Sprint([]uint64{oracle.OfWord(1 << 20), oracle.OfDigits([]byte("100000000000000000000"))}))
	want(t, oracle.OfWide(0, 1<<20), fmt.Sprint(residues[0]))
	want(t, subject.CheckLength(columns, kernels.Point{20, 10}, 2) != nil, "true")
}

func TestReleasedHelpers(t *testing.T) {
	_, err := kernels.Gen("powr", nil, config)
	want(t, errors.Is(err, kernels.ErrRefused) && errors.Is(kernels.Refuse("no"), kernels.ErrRefused), "true")
	want(t, kernels.Suggest("powr", []string{"power"}), "did you mean power? ")
	want(t, must(kernels.ParseNatural("2.5e6")), "2500000")
	want(t, kernels.CPUs()[0], "portable")
	sum, process := kernels.Schemes()
	want(t, slices.Contains(sum, "naive") && slices.Contains(process, "passes"), "true")
	family := must(kernels.Find("a000344"))
	want(t, []any{family.Name, family.Axes, family.OEIS, family.Of, kernels.Families()[0].Name}, "[A000344 [n] true fuss-catalan power]")
}
