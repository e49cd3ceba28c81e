package grid

import (
	"errors"
	"strings"
	"testing"

	"github.com/summa/summa/internal/refusal"
)

var testAxes = []Axis{{Name: "n"}, {Name: "k", Optional: true, Default: 1}}

func TestParseNatural(t *testing.T) {
	for text, want := range map[string]int64{
		"0": 0, "007": 7, "1_000_000": 1e6, "1e6": 1e6, "1E+6": 1e6, "2.5e6": 2.5e6, "10^6": 1e6, "10**6": 1e6, "0^0": 1,
		"2^63-1": 1<<63 - 1, "1e9+7": 1e9 + 7, "1e+3-1": 999, "9.9999e5": 999990, "1.50e1": 15, "0e999999999999999999999": 0, "1^999999999999999999999": 1,
		"9223372036854775807": 1<<63 - 1, "9.223372036854775807e18": 1<<63 - 1, "9007199254740993": 1<<53 + 1,
	} {
		if got, err := ParseNatural(text); got != want || err != nil {
			t.Errorf("%s: got %d, %v", text, got, err)
		}
	}
}

func TestParseAxesRefuses(t *testing.T) {
	for args, want := range map[string]string{
		"n=1-100": "n=1..100", "n=1e3-2000": "n=1e3..2000", "n=1e3-1e4": "n=1e3..1e4", "n=2^63+0": "too large", "n=1:1e3": "n=1..1e3", "n=1...5": "n=1..5", "n=9..3": "n=3..9", "n=1.5": "whole", "n=1.000": "whole",
		"n=1.25e1": "whole", "n=-1": "n ≥ 0", "n=100,200": "list", "n=2^63": "too large", "n=1e19": "too large",
		"n=9^999999999999": "too large", "n=": "n=7", "n=1..": "both ends", "n=1__0": "not a number", "n=0x10": "not a number",
		"n": "AXIS=RANGE", "n=1 n=2": "twice", "k=1": "needs the axis n", "N=1": "did you mean n?", "n=0..k": "earlier axis",
		"n=0..9 k=n-1..n": "k ≥ 0", "n=0..9 k=0..n*n": "multiple", "n=0..9 k=0..9-n/2": "multiple", "n=0..9 k=0..2*(n/2)": "multiple",
		"n=0..9 k=0..n/0": "multiple", "n=0..9 k=1-n": "k=1..n", "n=0..2^62 k=0..2*n": "would pass", "1..2 3..4": "AXIS=RANGE", "0..=9": "n=0..9",
		"n=1..2..3": "not a number", "n=٣": "not a number",
	} {
		if _, err := ParseAxes("f", testAxes, strings.Fields(args)); !errors.Is(err, refusal.Err) || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: got %v, want %q", args, err, want)
		}
	}
}

// Whatever is accepted must read back the same from its recorded form.
func FuzzParseAxes(f *testing.F) {
	for _, seed := range [][2]string{
		{"n=0..1e6", "k=1..n"}, {"k=2^62", "n=1_000"}, {"n=2.5e6..10^7", "k=3..3"}, {"n=1-100", "k=9..3"},
		{"n=0..9223372036854775807", "k=0..n"}, {"n=1e-3", "k=.5e1"}, {"n= 1 .. 2", "k=1,2"},
		{"0..1e9", "k=n/3..(2n+1)/3"}, {"n=0..99", "k=floor(n/2)+1"},
	} {
		f.Add(seed[0], seed[1])
	}
	f.Fuzz(func(t *testing.T, a, b string) {
		ranges, err := ParseAxes("f", testAxes, []string{a, b})
		if err != nil {
			if !errors.Is(err, refusal.Err) {
				t.Fatal(err)
			}
			return
		}
		again, err := ParseAxes("f", testAxes, []string{ranges[0].String(), ranges[1].String()})
		if err != nil || again[0] != ranges[0] || again[1] != ranges[1] {
			t.Fatalf("%v read back as %v, %v", ranges, again, err)
		}
		if grid, err := New(ranges); err == nil && grid.Rows() > 0 && !grid.Contains(grid.Point(grid.Rows()-1)) {
			t.Fatalf("%v ends at %v", ranges, grid.Point(grid.Rows()-1))
		}
	})
}

func TestRangesAreRecordedInOneForm(t *testing.T) {
	axes := []Axis{{Name: "n"}, {Name: "k", Min: Unbounded}}
	for typed, want := range map[string]string{
		"k=0..n": "k=0..n", "0..n-1": "k=0..n-1", "k=-n..n": "k=-n..n", "k=0..2n": "k=0..2*n", "k=0..n*2+1": "k=0..2*n+1",
		"k=0..(n - 1) / 2": "k=0..(n-1)/2", "k=0..n/2+1": "k=0..(n+2)/2", "k=0..floor(n/2)": "k=0..n/2", "k=n": "k=n",
		"k=0..(2*n+1)/2": "k=0..n", "k=0..2(n+1)": "k=0..2*n+2", "k=0..1e3-n": "k=0..-n+1000", "-2e6..-1": "k=-2000000..-1",
		"k=9-n": "k=-n+9", "k=6-n..6": "k=-n+6..6", "k=-10^3+1": "k=-999", "k=-2^63+1": "k=-9223372036854775807",
	} {
		ranges, err := ParseAxes("f", axes, []string{typed, "n=0..9"})
		if err != nil || ranges[1].String() != want {
			t.Errorf("%s: got %v, %v", typed, ranges, err)
		}
	}
	if _, err := ParseAxes("f", axes, []string{"1..5"}); err == nil || !strings.Contains(err.Error(), "n or k") {
		t.Errorf("an unnamed range among two axes: %v", err)
	}
}
