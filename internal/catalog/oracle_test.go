package catalog

import (
	"bytes"
	"errors"
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/summa/summa/internal/batch"
	"github.com/summa/summa/internal/definition"
	"github.com/summa/summa/internal/engine"
	"github.com/summa/summa/internal/grid"
)

// checkAgainstOracle compares every row of a table with the definition's oracle.
func checkAgainstOracle(t *testing.T, d definition.Definition, mod uint64, axes []string) {
	t.Helper()
	name := fmt.Sprintf("%s %v mod %d", d.Name(), axes, mod)
	if _, isEntry := d.(entry); !isEntry {
		name += fmt.Sprintf(" %+v", d)
	}
	check := func(err error) {
		t.Helper()
		if err != nil {
			t.Fatalf("%s: %v", name, err)
		}
	}
	table, err := definition.Table(d, axes, engine.Config{Mod: mod, Scheme: "auto", Workers: 1, MaxMemory: 1 << 30})
	check(err)
	columns, err := definition.Columns(d, axes)
	check(err)
	oracle, err := d.Oracle(t.Context(), definition.RangesOf(columns), mod)
	check(err)
	check(table.Prepare(t.Context()))

	rows := table.Grid().Rows()
	points := slices.Collect(oracle.Grid.Points(0, oracle.Grid.Rows()))
	if rows == 0 || !slices.Equal(points, slices.Collect(table.Grid().Points(0, rows))) {
		t.Fatalf("%s: the oracle's %d rows are not the table's %d", name, len(points), rows)
	}
	want := make([]uint64, rows)
	check(oracle.Cursor()(t.Context(), want, points))
	values := batch.Batch{Kind: batch.Text}
	check(errors.Join(table.Filler().Fill(t.Context(), &values, 0, rows), values.Finish()))
	for i, p := range points {
		text := values.Text[values.Starts[i]:values.Ends[i]]
		magnitude, isNegative := bytes.CutPrefix(text, []byte("-"))
		got := oracle.OfDigits(magnitude)
		if isNegative {
			got = oracle.Neg(got)
		}
		if got != want[i] || isNegative && mod != 0 {
			t.Fatalf("%s: at %v the engine has %.60s, and the oracle disagrees", name, p, text)
		}
	}
}

// testAxes gives each axis of an entry a short range, less its first few values.
func testAxes(e entry, skipped int64) []string {
	var axes []string
	for i, axis := range e.axes {
		first := axis.Min
		if first == grid.Unbounded {
			first = -4
		}
		last := first + 8
		if i == len(e.axes)-1 {
			last += 24
		}
		axes = append(axes, fmt.Sprintf("%s=%d..%d", axis.Name, first+skipped, last))
	}
	return axes
}

func TestEveryEntryAgreesWithItsOracle(t *testing.T) {
	for _, e := range catalog() {
		t.Run(e.name, func(t *testing.T) {
			checkAgainstOracle(t, e, 0, testAxes(e, 0))
			checkAgainstOracle(t, e, 360, testAxes(e, 0))
			checkAgainstOracle(t, e, 1<<63-1, testAxes(e, 7))
		})
	}
}

// A chooser makes the same random choices in every run.
type chooser struct{ *rand.Rand }

func newChooser() chooser { return chooser{rand.New(rand.NewPCG(1, 2))} }

// word picks one of the words of a list.
func (c chooser) word(list string) string {
	words := strings.Fields(list)
	return words[c.IntN(len(words))]
}

func (c chooser) modulus() uint64 {
	moduli := []uint64{0, 0, 0, 2, 7, 360, 1 << 40, 1_000_000_007, 1<<63 - 1}
	return moduli[c.IntN(len(moduli))]
}

const randomTables = 150

func TestRandomFamilyTablesAgreeWithTheirOracles(t *testing.T) {
	const (
		small     = "1 2 5 40 1..9 3..30"
		large     = "1 7 1e18 1..300 10^12-3..10^12+3"
		signed    = "0 -1 -1e18 -9..9 -300..-2 1..300 -10^12-3..-10^12+3"
		following = small + " @ 0..@ 0..@/2 @..2*@"
	)
	// Each axis has its choices of range. In these, @ stands for the axis before it.
	shapes := []struct {
		name   string
		ranges []string
	}{
		{"power", []string{small, signed + " -@..@ @ -@..0"}},
		{"long", []string{"1 -3 -2..2 -1e18", "0 5 -1..1", "0 3 20..22", signed + " -@..@"}},
		{"rising", []string{signed, small}},
		{"rising", []string{small, following}},
		{"falling", []string{signed, small}},
		{"falling", []string{small, following}},
		{"binomial", []string{signed, small}},
		{"binomial", []string{small, following}},
		{"binomial", []string{"-40..-1", "0..-@ -@"}},
		{"multiset", []string{large, small}},
		{"multifactorial", []string{large, small}},
		{"fuss-catalan", []string{large, "1 2..3 1e18", small}},
		{"fibonacci", []string{"-1 -300..300 -5000..-4990"}},
		{"polygonal", []string{"3 3..9 1e18", signed}},
	}
	c := newChooser()
	for range randomTables {
		shape := shapes[c.IntN(len(shapes))]
		e, err := lookup(shape.name)
		if err != nil {
			t.Fatal(err)
		}
		var axes []string
		var before string
		for i, axis := range e.axes {
			axes = append(axes, axis.Name+"="+strings.ReplaceAll(c.word(shape.ranges[i]), "@", before))
			before = axis.Name
		}
		checkAgainstOracle(t, e, c.modulus(), axes)
	}
}

func TestRandomSumsAgreeWithTheirOracles(t *testing.T) {
	c := newChooser()
	for range randomTables {
		sum := nestedSum{
			First: c.word("0..x 0..x 1..x -2..1 x..n -x..x 0..x/2"),
			Lower: c.word("0 0 0 0 1 i i-1 -i j-2 i/2 prev"),
			Upper: c.word("i i+1 2*i+1 1-i i+i/j x j n-j n-1-j-i x+sum 3-sum prev+i i%3 (j+1)*x min(i,x/2) 2 i/2+j"),
			Term:  c.word("1 1 -3 i i-5 -i*i abs(i) n-x sum i%3-1 prev-i i*(i+1)/2 (-1)^abs(i)"),
		}
		axes := []string{"n=" + c.word("0..4 1 2 3 2..3"), "x=" + c.word("0 3 0..9 0..40 n 0..n 0..n/2 n..2*n")}
		checkAgainstOracle(t, sum, c.modulus(), axes)
	}
}

func TestRandomProcessesAgreeWithTheirOracles(t *testing.T) {
	c := newChooser()
	for range randomTables {
		p := moessnerProcess{
			Blocks: c.word("1 2 3 7 m%4+1 isqrt(m) min(m,9)"),
			Start:  c.word("t -t 1 5-t*t t*(t+1)/2 (-1)^t t%3-1 (-2)^(t%90) (t-20)^9"),
			Struck: c.IntN(4) == 0,
		}
		checkAgainstOracle(t, p, c.modulus(), []string{"m=" + c.word("1 1..9 3..40 1..400 700..705")})
	}
	checkAgainstOracle(t, moessnerProcess{Blocks: "4", Inverse: true}, 0, []string{"m=3..40"})
}

// Each of these tables is beyond the literal loops, so both sides take a shortcut.
func TestShortcutsAgreeWithTheirOracles(t *testing.T) {
	for _, mod := range []uint64{0, 360} {
		for upper, axes := range map[string]string{
			"2*i+1": "n=0..70 x=1", "x+sum": "n=0..30 x=0..2", "i+1": "n=0..200", "n-1-j-i": "n=1..100",
			"i + i/j": "n=12 x=10^15..10^15+9", "j == 1 ? 1 : prev+i": "n=0..20", "sum+i": "n=20 x=1e12",
			"i^2+1": "n=0..6 x=3", "n-j": "n=0..30 x=0..n", "i*(i+1)/2": "n=3 x=1e5", "0": "n=2e9",
			"2*i+j": "n=0..40 x=1", "i+x": "n=9 x=0..500",
		} {
			sum := nestedSum{First: "0..x", Lower: "0", Upper: upper, Term: "1"}
			checkAgainstOracle(t, sum, mod, strings.Fields(axes))
		}
		for _, start := range []string{"t*(t+1)/2", "7-t^3"} {
			checkAgainstOracle(t, moessnerProcess{Blocks: "3", Start: start}, mod, []string{"m=10^12..10^12+40"})
		}
	}
}
