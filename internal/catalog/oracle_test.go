package catalog

import (
	"errors"
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/summa/summa/internal/batch"
	"github.com/summa/summa/internal/definition"
	"github.com/summa/summa/internal/engine"
)

// checkAgainstOracle compares every row of a table with the subject's oracle.
func checkAgainstOracle(t *testing.T, table engine.Table, subject definition.Definition, mod uint64, axes []string) {
	t.Helper()
	columns, err := definition.Columns(subject, axes)
	if err != nil {
		t.Fatal(err)
	}
	oracle, err := subject.Oracle(t.Context(), definition.RangesOf(columns), mod)
	if err != nil {
		t.Fatal(err)
	}
	if err := table.Prepare(t.Context()); err != nil {
		t.Fatal(err)
	}
	rows := table.Grid().Rows()
	points, want := slices.Collect(oracle.Grid.Points(0, oracle.Grid.Rows())), make([]uint64, rows)
	if rows == 0 || !slices.Equal(points, slices.Collect(table.Grid().Points(0, rows))) {
		t.Fatalf("the oracle's %d rows are not the table's %d", len(points), rows)
	}
	out := batch.Batch{Kind: batch.Digits}
	if err := errors.Join(oracle.Cursor()(t.Context(), want, points), table.Filler().Fill(t.Context(), &out, 0, rows), out.Finish()); err != nil {
		t.Fatal(err)
	}
	for i, p := range points {
		if value := out.Text[out.Starts[i]:out.Ends[i]]; oracle.OfDigits(value) != want[i] {
			t.Fatalf("mod %d: at %v the kernel has %.60s, and the oracle disagrees", mod, p, value)
		}
	}
}

func TestEveryFamilyAgreesWithItsOracle(t *testing.T) {
	for _, e := range catalog() {
		t.Run(e.name, func(t *testing.T) {
			ranges := func(skipped int64) (axes []string) {
				for i, axis := range e.axes {
					last := axis.Min + 8
					if i == len(e.axes)-1 && e.name != "A137273" { // whose work more than doubles with each term
						last += 60
					}
					axes = append(axes, fmt.Sprintf("%s=%d..%d", axis.Name, axis.Min+skipped, last))
				}
				return axes
			}
			for _, mod := range []uint64{0, 360, 1<<63 - 1} {
				for _, axes := range [][]string{ranges(0), ranges(7)} {
					table, err := Gen(e.name, axes, engine.Config{Mod: mod, Scheme: "auto", Workers: 1, MaxMemory: 1 << 30})
					if err != nil {
						t.Fatal(err)
					}
					checkAgainstOracle(t, table, e, mod, axes)
				}
			}
		})
	}
}

func TestSumsAndProcessesAgreeWithTheirOracles(t *testing.T) {
	for _, mod := range []uint64{0, 360} {
		config := engine.Config{Mod: mod, Scheme: "auto", Workers: 1, MaxMemory: 1 << 30}
		for upper, axes := range map[string]string{
			"2*i+1": "n=0..70 x=1", "x+sum": "n=0..40 x=0..2", "i+1": "n=0..200", "n-1-j-i": "n=1..100",
			"i + i/j": "n=12 x=0..500", "j == 1 ? 1 : prev+i": "n=0..30", "sum+i": "n=20 x=1e12", "i^2+1": "n=0..6 x=3", "n-j": "n=0..30 x=0..n",
		} {
			spec := nestedSum{First: "0..x", Lower: "0", Upper: upper, Term: "1"}
			table, err := definition.Table(spec, strings.Fields(axes), config)
			if err != nil {
				t.Fatal(err)
			}
			checkAgainstOracle(t, table, spec, mod, strings.Fields(axes))
		}
		for _, spec := range []moessnerProcess{
			{Blocks: "5", Start: "t"}, {Blocks: "1+m%4", Start: "2^t"}, {Blocks: "m", Start: "t", Struck: true},
			{Blocks: "3", Start: "t^2", Struck: true}, {Blocks: "4", Inverse: true},
		} {
			axes := []string{"m=3..40"}
			table, err := definition.Table(spec, axes, config)
			if err != nil {
				t.Fatal(err)
			}
			checkAgainstOracle(t, table, spec, mod, axes)
		}
	}
}
