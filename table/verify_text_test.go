package table

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/summa/summa/internal/refusal"
)

// verifyOutcome sums up a verification as "ok: ...", "fault: ..." or "refused: ...".
func verifyOutcome(t *testing.T, path string, options VerifyOptions) string {
	t.Helper()
	verdict, err := Verify(t.Context(), path, options)
	switch {
	case errors.Is(err, refusal.Err):
		return "refused: " + err.Error()
	case err != nil:
		return "fault: " + err.Error()
	}
	return fmt.Sprintf("ok: %d rows; %s", verdict.Rows, strings.Join(verdict.Warnings, "; "))
}

// verifyWant checks an outcome's kind, and that it mentions what follows the kind.
func verifyWant(t *testing.T, name, got, want string) {
	t.Helper()
	kind, detail, _ := strings.Cut(want, ": ")
	if !strings.HasPrefix(got, kind) || !strings.Contains(got, detail) {
		t.Errorf("%s:\n got %s\nwant %s", name, got, want)
	}
}

func verifyWrite(t *testing.T, path, content string) string {
	t.Helper()
	if err := os.WriteFile(path, []byte(content), 0o600); err != nil {
		t.Fatal(err)
	}
	return path
}

func verifyFamily(words string) Definition {
	fields := strings.Fields(words)
	return Definition{Family: fields[0], Axes: fields[1:]}
}

func TestVerifyText(t *testing.T) {
	cubes, pascal := verifyFamily("power n=3"), verifyFamily("binomial")
	for _, c := range []struct {
		text       string
		definition Definition
		want       string
	}{
		{"1 1\n2 8\n3 27\n", cubes, "ok: 3 rows"},
		{"1 1\n2 8\n3 28\n4 65\n", cubes, "fault: line 3 (n=3 x=3): the value 28 is wrong"},
		{"1 2\n2 x\n", cubes, "fault: line 1 "},
		{"1 1\n2 8\n5 125\n", cubes, "ok: line 3: the row n=3 x=3 and 1 more are skipped"},
		{"1 1\n2 8\n2 8\n", cubes, "fault: line 3 (n=3 x=2): the row repeats line 2"},
		{"2 8\n1 1\n", cubes, "fault: line 2 (n=3 x=1): the row is out of order"},
		{"Cubes\n1 1\n", cubes, "ok: line 1 was taken for a title"},
		{"1 1\n2 8\n", verifyFamily("power n=3 x=1..4"),
			"fault: ends at line 2, so the row n=3 x=3 and 1 more are missing"},
		{"2 8\n", verifyFamily("power n=3 x=1..2"), "fault: line 1: the row n=3 x=1 is missing"},
		{"1 1\n2 8\n3 27\n", verifyFamily("power n=3 x=1..2"), "fault: line 3 (n=3 x=3): the row lies outside"},
		{"0 1\n1 3\n2 9\n", verifyFamily("power x=3"), "ok: 3 rows"},
		{"9223372036854775807 9223372036854775807\n", verifyFamily("power n=1"), "ok: 1 rows"},
		{"0 1\n1 1\n2 1\n3 1\n4 2\n5 1\n", verifyFamily("binomial n=0..2 k=0..n"), "ok: 6 rows"},
		{"0 1\n1 1\n", pascal, "refused: do not show the axis k"},
		{"0 0\n1 0\n2 1\n", verifyFamily("A000344"), "fault: line 1 (n=0): the row lies outside"},
		{"1000000000000 1\n", verifyFamily("factorial"), "fault: line 1 (n=1000000000000): this row cannot be right"},
		{"", cubes, "fault: no rows"},
		{"1, 8, 27", verifyFamily("power n=3 x=1..3"), "ok: 3 rows"},
		{"1\n8\n", cubes, "fault: right if they start at n=3 x=1"},

		{"n,x,value\n3,1,1\n3,2,8\n", verifyFamily("power"), "ok: 2 rows"},
		{"Value;X;note\n1;1;a\n8;2;b\n", cubes, `ok: the column "note" was not checked`},
		{"n,a(n)\n1,1\n2,8\n", cubes, "ok: 2 rows"},
		{"n,x,value\n2,1,1\n", cubes, "fault: line 2 (n=2 x=1): the row lies outside"},
		{"x,value\n1,1\n3,27\n", cubes, "fault: line 3: the row n=3 x=2 is missing"},
		{"x,value\n107277,1.23457E+15\n", cubes, "fault: 1.23457E+15 has been rounded, as a spreadsheet does"},
		{"x,value\n1234567,1881672302290560000\n", cubes, "fault: looks rounded to 15 digits"},
		{"x,value\n100000,1E+15\n", cubes, "ok: 1 rows"},
		{"x,value,digits,log10\n0,0,1,-Inf\n1,1,1,0\n2,8,1,0.903089986991944\n", cubes, "ok: 3 rows"},
		{"x,value,digits\n3,27,3\n", cubes, "fault: digits is 3, but the value has 2"},
		{"x,value,log10\n2,8,0.9031\n", cubes, "fault: log10 is 0.9031"},
		{"n,k,value\n0,0,1\n1,0,1\n1,1,1\n2,0,1\n2,1,2\n2,2,1\n", pascal, "ok: 6 rows"},
		{"n,k,value\n0,0,1\n1,0,1\n2,0,1\n2,1,2\n2,2,1\n", pascal, "fault: line 4: the row n=1 k=1 is missing"},
		{"n,k,value\n1,0,1\n1,1,1\n1,2,0\n2,0,1\n", pascal, "ok: the rows stop at n=2 k=0"},
		{"n,k,value\n1,0,1\n1,1,1\n2,0,1\n", verifyFamily("binomial k=0..n"),
			"fault: the row n=2 k=1 and 1 more are missing"},

		{"1 1\n2 1\n3 6\n", Definition{Family: "A000578", Mod: 7}, "ok: 3 rows"},
		{"1 1\n2 8\n", Definition{Family: "A000578", Mod: 7}, "fault: the value 8 is wrong; it should be 1"},
		{"0 1\n1 1\n2 2\n3 5\n", Definition{Sum: &Sum{Upper: "i+1"}}, "ok: 4 rows"},
		{"0 1\n1 4\n", Definition{Sum: &Sum{Upper: "x"}, Axes: []string{"n=2"}}, "ok: 2 rows"},
		{"0 1\n", Definition{Sum: &Sum{Upper: "i+"}}, "refused: --upper"},
		{"m,k,value\n2,1,2\n2,2,3\n", Definition{Process: &Process{Blocks: "m", Struck: true}}, "ok: 2 rows"},
		{"m,k,value\n2,1,2\n", Definition{Process: &Process{Blocks: "m", Struck: true}},
			"fault: the row m=2 k=2 is missing"},
		{"t,value\n1,1\n2,2\n3,3\n", Definition{Process: &Process{Blocks: "2", Inverse: true},
			Axes: []string{"m=1..2"}}, "fault: the row t=4 is missing"},
	} {
		path := verifyWrite(t, filepath.Join(t.TempDir(), "table"), c.text)
		verifyWant(t, fmt.Sprintf("%q as %v",
			c.text, c.definition), verifyOutcome(t, path, VerifyOptions{Definition: c.definition}), c.want)
	}
}

func TestVerifyByName(t *testing.T) {
	folder := t.TempDir()
	for name, want := range map[string]string{
		"b000045.txt": "ok: 4 rows", "b000045 (1).txt": "ok: 4 rows", "b000108.txt": "fault: line 1",
		"b999999.txt": "refused: A999999", "fibonacci.txt": "refused: does not say which table",
	} {
		verifyWant(t, name, verifyOutcome(t, verifyWrite(t, filepath.Join(folder, name), "0 0\n1 1\n2 1\n3 2\n"),
			VerifyOptions{}), want)
	}
	verifyWant(t, "no such file", verifyOutcome(t, filepath.Join(folder, "b000142.txt"), VerifyOptions{}),
		"refused: b000142.txt")
}

// A long text is checked in chunks side by side, which must not change what is found first.
func TestVerifyNamesTheFirstFaultOfALongText(t *testing.T) {
	const rows = 200_000
	text := func(edit func(x int, line string) string) string {
		var b strings.Builder
		for x := 1; x <= rows; x++ {
			b.WriteString(edit(x, fmt.Sprintf("%d,%d\n", x, x*x)))
		}
		return b.String()
	}
	for want, edit := range map[string]func(int, string) string{
		"ok: 200000 rows": func(_ int, line string) string { return line },
		"fault: line 90000 (n=2 x=90000): the value": func(x int, line string) string {
			if x >= 90_000 {
				return line[:len(line)-1] + "1\n"
			}
			return line
		},
		"fault: line 150000: the row n=2 x=50000 and 99,999 more are missing": func(x int, line string) string {
			if 50_000 <= x && x < 150_000 { // a whole chunk of comments
				return "#" + line
			}
			return line
		},
	} {
		path := verifyWrite(t, filepath.Join(t.TempDir(), "squares.csv"), text(edit))
		verifyWant(t, want, verifyOutcome(t, path, VerifyOptions{Definition: verifyFamily("power n=2")}), want)
	}
}
