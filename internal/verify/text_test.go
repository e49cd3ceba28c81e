package verify

import (
	"context"
	"errors"
	"fmt"
	"path/filepath"
	"strings"
	"sync/atomic"
	"testing"

	"github.com/summa/summa/internal/progress"
)

type textCase struct{ text, definition, want string }

func runTexts(t *testing.T, adjust func(*Options), cases []textCase) {
	t.Helper()
	for _, c := range cases {
		options := against(c.definition)
		if adjust != nil {
			adjust(&options)
		}
		path := write(t, filepath.Join(t.TempDir(), "table"), c.text)
		expect(t, fmt.Sprintf("%.80q as %s", c.text, c.definition), result(t, path, options), c.want)
	}
}

func TestLayouts(t *testing.T) {
	const pascal = "   1\n  1 1\n 1 2 1\n1 3 3 1\n"
	runTexts(t, nil, []textCase{
		{pascal, "binomial", "ok: 10 rows|start n=0 k=0"},
		{pascal, "binomial n=0..3 k=0..n", "ok: 10 rows|start ;"},
		{pascal, "binomial n=0..4 k=0..n", "fault: the row n=4 k=0 and 4 more are missing"},
		{pascal, "A007318", "ok: 10 rows"},
		{pascal + "1 4 7 4 1\n", "binomial", "fault: line 5 (n=4 k=2): the value 7 is wrong; it should be 6"},
		{"1\n1\n1 2\n1 3\n1 4 6\n", "binomial", "ok: 9 rows"},
		{"1, 1, 1, 1, 2, 1", "binomial k=0..n", "ok: 6 rows"},
		{"1, 1, 1, 1, 2, 1", "binomial", "refused: such as k=0..n"},
		{"0 1\n1 1\n2 1\n3 1\n4 2\n5 1\n", "binomial k=0..n", "ok: 6 rows"},
		{"1, 1, 2, 5,\n14, 42\n", "catalan", "ok: 6 rows|start n=0"},
		{"1 1 2\n5 14 42\n132\n", "catalan", "ok: 7 rows"},
		{"1 1 2\n5 14 42\n", "catalan", "ok: 6 rows"},
		{"[\n 1,\n 1,\n \"2\"\n]\n", "catalan", "ok: 3 rows"},
		{"A000108 ,1,1,2,5,\n", "", "ok: 4 rows"},
		{"1\n5\n20\n", "A000344", "ok: start n=2"},
		{"n,k,value\n", "binomial n=0 k=1..n", "ok: 0 rows"},
		{"n,k,value\n", "binomial n=1 k=1..n", "fault: no rows"},
	})
}

func TestSignsAndRanges(t *testing.T) {
	runTexts(t, nil, []textCase{
		{"-2 \u22128\n-1 -1\n-0 -0\n1 1\n", "n^3", "ok: 4 rows"},
		{"-2 8\n-1 -1\n", "n^3", "fault: line 1 (n=-2): the value 8 is wrong; it should be -8"},
		{"n,value,digits,log10\n-10,-1000,4,3\n", "n^3", "ok: 1 rows"},
		{"n,value,digits\n-10,-1000,5\n", "n^3", "fault: digits is 5, but the value has 4"},
		{"0 0\n1 1\n3 27\n", "n^3 0..3", "fault: the row n=2 is missing"},
		{"0 0\n1 1\n3 27\n", "n^3", "ok: the row n=2 is skipped"},
		{"1 1\n2 2\n", "binomial n=1..2 k=n", "fault: (n=2 k=2): the value 2 is wrong; it should be 1"},
		{"n,k,v\n0,0,0\n1,-1,-1\n1,0,0\n1,1,1\n2,-2,-4\n2,-1,-2\n2,0,0\n2,1,2\n2,2,4\n", "n*k", "ok: 9 rows"},
		{"n,k,v\n0,0,0\n1,-1,-1\n1,0,0\n2,-2,-4\n2,-1,-2\n2,0,0\n2,1,2\n2,2,4\n", "n*k", "fault: n=1 k=1 is missing"},
		{"n,k,v\n0,0,1\n1,0,1\n2,0,1\n2,1,2\n3,0,1\n3,1,3\n4,0,1\n4,1,4\n4,2,6\n", "binomial", "ok: 9 rows"},
	})
	runTexts(t, func(o *Options) { o.Spec.Mod = 7 }, []textCase{
		{"-1 6\n", "n^3", "ok: 1 rows"},
		{"-1 -1\n", "n^3", "fault: it should be 6"},
	})
}

func TestReport(t *testing.T) {
	var text strings.Builder
	for n := 1; n <= 100; n++ {
		fmt.Fprintf(&text, "%d %d\n", n, n*n+n%2)
	}
	got := result(t, write(t, filepath.Join(t.TempDir(), "t"), text.String()), against("n^2"))
	expect(t, "odd rows", got, "fault: line 19 (n=19): the value 362 is wrong; it should be 361|50 rows are wrong")
	if lines := strings.Count(got, "\n") + 1; lines != maxFaults+1 {
		t.Errorf("the report has %d lines", lines)
	}
	runTexts(t, nil, []textCase{
		{"100 1\n", "factorial", "fault: should be 93326215443944152681...00000000000000000000 (158 digits)"},
		{"1 1\n2 x\n3 8\n", "n^2", `fault: "x" is not an integer|it should be 4|it should be 9|2 rows are wrong`},
		{"1 2\n2 4\n3\n4 16\n", "n^2", "fault: it should be 1|line 3: |before the check stopped"},
		{"1,1\n2,4\n4,16\n3,9\n5,25\n", "n^2",
			"fault: line 4 (n=3): the row is out of order|: 1 row is out of place; 5"},
		{"1 1\n2 1\n3 2\n120 2\n5 6\n", "A137273", "fault: line 4 (n=120): the row is out of order; is its index"},
		{"0 0\n1 1\n", "1/n", "refused: could not be checked"},
		{"0 1\n1 1\n2 2\n3000000000 1\n", "a(n)=a(n-1)^2+n-1,a(0)=1", "refused: could not be checked"},
		{"0 1\n1 1\n2 2\n300 1\n", "factorial", "fault: (n=300): the value 1 is wrong|is the index mistyped?"},
	})
}

func TestColumns(t *testing.T) {
	const two = "n,f(n),len\n6,8,1\n7,13,2\n"
	runTexts(t, nil, []textCase{
		{two, "fibonacci", `fault: taken from the column "len"|--column 'f(n)'`},
		{"n,a,note\n6,8,eight\n", "fibonacci", "ok: column a;"},
		{"i,mine,theirs\n1,1,1\n2,8,9\n", "power n=3", "fault: --column mine"},
		{"6,8,1\n7,13,2\n", "fibonacci", "fault: --column 2"},
	})
	for choice, want := range map[string]string{"2": "ok: column f(n);", "F(n)": "ok: 2 rows",
		"4": "refused: no column"} {
		runTexts(t, func(o *Options) { o.Column = choice }, []textCase{{two, "fibonacci", want}})
	}
}

func TestShift(t *testing.T) {
	const ahead = "1 0\n2 1\n3 1\n4 2\n5 3\n"
	runTexts(t, nil, []textCase{
		{ahead, "fibonacci", "fault: right with --shift 1"},
		{"1, 2, 3, 5, 8", "fibonacci", "fault: start at n=0|right if they start at n=2"},
	})
	runTexts(t, func(o *Options) { o.Shift = 1 }, []textCase{
		{ahead, "fibonacci n=0..4", "ok: 5 rows"},
		{"n,x,value\n3,2,1\n3,3,8\n", "power n=3", "ok: 2 rows"},
		{"0 0\n1 1\n2 4\n", "n^2", "fault: right without --shift"},
		{"0, 1, 4", "n^2 0..2", "refused: no index for --shift"},
		{"-9223372036854775808 9223372036854775807\n", "n", "fault: outside the table"},
	})
}

func TestOEISRules(t *testing.T) {
	withRules := func(o *Options) { o.OEIS = true }
	runTexts(t, withRules, []textCase{
		{"# A comment.\n0 1\n1 1\n2 2\n\n", "A000142", "ok: 3 rows"},
		{"1 1\n2 2\n", "A000142 1..2", "fault: the first index is 1, and the offset is 0"},
		{"1 1\n2 4\n", "n^2 1..2", "ok: 2 rows"},
		{"0 1\n2 2\n", "A000142", "fault: the index is 2, where 1 is due"},
		{"\ufeff0 1\n", "A000142", "fault: byte-order mark"},
		{"# caf\u00e9\n0 1\n", "A000142", "fault: ASCII"},
		{"0\t1\n", "A000142", "fault: one space"},
		{"0 1 \n", "A000142", "fault: one space"},
		{"0 +1\n", "A000142", "fault: plain digits"},
		{"0 -0\n", "A000045", "fault: plain digits"},
		{"0 1", "A000142", "fault: a newline after the last line"},
		{"0 2\r\n", "A000142", "fault: it should be 1|LF alone"},
		{"999 -1" + strings.Repeat("0", 999) + "\n", "-10^n 999", "ok: 1 rows"},
		{"1000 1" + strings.Repeat("0", 1000) + "\n", "10^n 1000", "fault: the value at 1000 has 1001 digits"},
	})
	options := against("A000142")
	withRules(&options)
	got := result(t, write(t, filepath.Join(t.TempDir(), "t"), "0 1\r\n1 1\r\n2 2\r\n"), options)
	if strings.Count(got, "the OEIS asks") != 1 {
		t.Errorf("a rule is not named once: %s", got)
	}
}

func TestTextPartsWithoutRecords(t *testing.T) {
	folder := t.TempDir()
	write(t, filepath.Join(folder, "part-00001-of-00002.txt"), "1 1\n2 4\n")
	expect(t, "one of two", result(t, folder, against("n^2")), "fault: part-00002-of-00002.txt is missing")
	last := write(t, filepath.Join(folder, "part-00002-of-00002.txt"), "3 9\n")
	expect(t, "with a definition", result(t, folder, against("n^2")), "ok: 3 rows")
	expect(t, "without", result(t, folder, Options{}), "refused: with its definition")
	write(t, last, "4 16\n")
	expect(t, "a gap between them", result(t, folder, against("n^2")), "fault: the row n=3 is missing")
}

func TestProgressIsReportedAndStops(t *testing.T) {
	path := write(t, filepath.Join(t.TempDir(), "t"), strings.Repeat("1\n", 5000))
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	var reports atomic.Int64
	ctx = progress.WithListener(ctx, func(activity string, fraction float64) {
		if activity == "checking the rows" && fraction > 0 {
			reports.Add(1)
			cancel()
		}
	})
	options := against("1^n")
	options.Workers = 1 // A second could report before it sees the cancellation.
	if _, err := Path(ctx, path, options); !errors.Is(err, context.Canceled) || reports.Load() != 1 {
		t.Errorf("got %v after %d reports", err, reports.Load())
	}
}
