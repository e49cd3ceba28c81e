package formula

import (
	"errors"
	"math"
	"math/big"
	"slices"
	"strings"
	"testing"

	"github.com/summa/summa/internal/batch"
	"github.com/summa/summa/internal/engine"
	"github.com/summa/summa/internal/formula/syntax"
	"github.com/summa/summa/internal/grid"
	"github.com/summa/summa/internal/refusal"
)

func prepared(t *testing.T, text, axes string, config engine.Config) (engine.Table, error) {
	t.Helper()
	f, err := syntax.Parse(text)
	if err != nil {
		t.Fatal(err)
	}
	ranges, err := grid.ParseAxes("the formula", Axes(f), strings.Fields(axes))
	if err != nil {
		t.Fatal(err)
	}
	config.MaxMemory = 64 << 20
	table, err := New(f, ranges, config)
	if err != nil {
		return nil, err
	}
	return table, table.Prepare(t.Context())
}

func mustPrepare(t *testing.T, text, axes string) engine.Table {
	t.Helper()
	table, err := prepared(t, text, axes, engine.Config{})
	if err != nil {
		t.Fatal(err)
	}
	return table
}

func valuesOf(t *testing.T, table engine.Table, first, count int64) (values []string) {
	t.Helper()
	out := batch.Batch{Kind: batch.Text}
	if err := errors.Join(table.Filler().Fill(t.Context(), &out, first, count), out.Finish()); err != nil {
		t.Fatal(err)
	}
	for i := range out.Len() {
		values = append(values, out.Value(new(big.Int), i).String())
	}
	return values
}

func TestRows(t *testing.T) {
	for _, c := range [][3]string{
		{"n^3 - 1", "-2..2", "-9 -2 -1 0 7"},
		{"(-10)^n", "n=18..19", "1000000000000000000 -10000000000000000000"},
		{"n*k", "n=0..2 k=-n..n", "0 -1 0 1 -4 -2 0 2 4"},
		{"T(n,k) = T(n-1,k) + T(n-1,k-1), T(0,0) = 1", "n=2..6 k=2", "1 3 6 10 15"},
		{"12/(n-3)", "n=4..7", "12 6 4 3"}, // The row that fails is outside the range.
	} {
		table := mustPrepare(t, c[0], c[1])
		if got := strings.Join(valuesOf(t, table, 0, table.Grid().Rows()), " "); got != c[2] {
			t.Errorf("%s over %s is %s", c[0], c[1], got)
		}
	}
}

func TestRefusals(t *testing.T) {
	for _, text := range []string{"n/2", "12/(n-3)", "a(n) = a(n-1)", "2^2^2^2^(n+5)", "Sum_{j=n..10^18} j"} {
		if _, err := prepared(t, text, "n=0..9", engine.Config{}); !errors.Is(err, refusal.Err) {
			t.Errorf("%s gives %v; want a refusal", text, err)
		}
	}
	if _, err := prepared(t, "n", "n=1", engine.Config{Scheme: "lanes"}); !errors.Is(err, refusal.Err) {
		t.Errorf("an unknown scheme gives %v; want a refusal", err)
	}
}

func TestSequential(t *testing.T) {
	for text, want := range map[string]bool{
		"Sum_{j=0..n} binomial(n,j)^3": false, "a(0) = 0, a(n) = a(floor(n/2)) + 1": false,
		"Sum_{j=0..n} j^3": true, "Bell(n)": true, "a(0) = 0, a(n) = a(n-1) + 1": true,
	} {
		if method := mustPrepare(t, text, "n=0..9").Method(); method.Sequential != want {
			t.Errorf("%s has the method %+v", text, method)
		}
	}
}

func TestFirstAboveAWord(t *testing.T) {
	for _, c := range []struct {
		text, axes string
		want       int64 // -1 for none
	}{
		{"n*(n+1)*(n+2)/6", "n=0..1e8", 3810778},
		{"-n^2", "n=0..1e15", 3037000500},
		{"floor(n/3) + (-1)^n", "n=0..1e15", -1},
		{"n + 1", "n=0..9223372036854775806", -1},
		{"2^63 - (n - 10^9)^2", "n=0..2e9", 1e9},
		{"n*k", "n=0..1e9 k=0..n", -1},
		{"a(n) = a(n-1)^2 + 1, a(0) = 1", "n=0..1000", 7},
		{"a(n) = -a(n-1), a(0) = 1", "n=0..1000", -1},
	} {
		table := mustPrepare(t, c.text, c.axes)
		row, found, err := table.FirstAbove(t.Context(), 0, table.Grid().Rows(), big.NewInt(math.MaxInt64))
		if err != nil || found != (c.want >= 0) || found && row != c.want {
			t.Errorf("%s over %s gives row %d, %v, %v; want %d", c.text, c.axes, row, found, err, c.want)
		}
	}
}

func TestDigitsAreNear(t *testing.T) {
	for _, c := range []struct {
		text, axes string
		want       int64
	}{
		{"n^3", "n=0..1e15", 46},
		{"n^3", "n=-1e15..-1e15", 46},
		{"3^n", "n=0..1e7", 4771213},
		{"n!", "n=0..1e6", 5565709},
		{"a(n) = a(n-1) + a(n-2), a(0) = 0, a(1) = 1", "n=0..1e6", 208988},
		{"a(n) = a(n-1) + n, a(0) = 0", "n=0..1e10", 20},
		{"binomial(n,k)", "n=0..1e8 k=0..3", 24},
		{"T(n,k) = T(n-1,k) + T(n-1,k-1), T(0,0) = 1", "n=0..5000 k=0..n", 1504},
	} {
		table := mustPrepare(t, c.text, c.axes)
		if got := table.Digits(0, table.Grid().Rows()); 10*got < 8*c.want || got > 2*c.want {
			t.Errorf("%s over %s is put at %d digits, and has %d", c.text, c.axes, got, c.want)
		}
	}
}

// Folders resume by these figures, so they must never change.
func TestSplit1IsFrozen(t *testing.T) {
	for _, c := range []struct {
		text, axes string
		want       []int64
	}{
		{"n^3", "n=0..1e6", []int64{1, 17, 18}},
		{"12/(n-3)*(n-3)", "n=4..1e6", []int64{2, 2, 2}},
		{"n!", "n=0..1e4", []int64{1, 5530, 11063}},
		{"2^(n^2)", "n=0..1000", []int64{1, 74774, 300293}},
		{"a(n) = a(n-1)^2 + 1, a(0) = 1", "n=0..20", []int64{1, 3449, 11555}},
		{"binomial(n,k)", "n=0..1000 k=0..n", []int64{1, 199, 282}},
	} {
		table := mustPrepare(t, c.text, c.axes)
		digits, err := table.Split1(t.Context())
		if err != nil {
			t.Fatal(err)
		}
		rows := table.Grid().Rows()
		if got := []int64{digits(0, 1), digits(0, rows/2), digits(0, rows)}; !slices.Equal(got, c.want) {
			t.Errorf("%s over %s gives %#v", c.text, c.axes, got)
		}
	}
}

func TestStart(t *testing.T) {
	for text, want := range map[string]grid.Point{
		"n^2": {}, "a(n) = a(n-1), a(3) = 1, a(2) = 0": {2}, "T(n,k) = n, T(2,1) = 1, T(1,1) = 0": {1, 1},
	} {
		f, err := syntax.Parse(text)
		if err != nil || Start(f) != want {
			t.Errorf("%s does not start at %v; the error is %v", text, want, err)
		}
	}
}
