package exact

import (
	"fmt"
	"testing"

	"pgregory.net/rapid"

	"github.com/summa/summa/internal/expr"
)

const slotY, slotZ = 0, 1

func compileText(t rapid.TB, source string) *Expr {
	t.Helper()
	parsed, err := expr.Parse("--term", source, []string{"y", "z"})
	if err != nil {
		t.Fatal(err)
	}
	return Compile(parsed.Root)
}

func TestEvaluation(t *testing.T) {
	for source, want := range map[string]string{
		"-7/2": "-4", "-7%2": "1", "7%-2": "-1", "7/-2": "-4", "-2^2": "-4", "0^0": "1", "(-1)^(10^30+1)": "-1",
		"(-2^63)/-1": "9223372036854775808", "2^63-1+1": "9223372036854775808",
		"-2^63-1": "-9223372036854775809", "2^32*2^32": "18446744073709551616",
		"isqrt(2^52-1)": "67108863", "isqrt(2^62-1)": "2147483647", "0 && 1/0": "0", "2 || 1/0": "1",
		"!3 + max(1, 5) + min(2, abs(-9))": "7", "(1<2) + (2<=2) + (2>2) + (1>=2) + (1!=1)": "2",
		"1/0": errDivision.Error(), "2^-1": errExponent.Error(),
		"isqrt(-1)": errRoot.Error(), "9^9^9^9": errHuge.Error(),
	} {
		var at Scope
		got := fmt.Sprint(compileText(t, source).At(&at).Big())
		if at.Err != nil {
			got = at.Err.Error()
		}
		if got != want {
			t.Errorf("%s = %s, want %s", source, got, want)
		}
	}
}

// drawSource builds an expression from forms, in which each # is a smaller one.
func drawSource(t *rapid.T, forms, leaves []string, depth int) string {
	if depth == 0 {
		return rapid.SampledFrom(leaves).Draw(t, "leaf")
	}
	var source string
	for _, c := range rapid.SampledFrom(forms).Draw(t, "form") {
		if c == '#' {
			source += "(" + drawSource(t, forms, leaves, rapid.IntRange(0, depth-1).Draw(t, "depth")) + ")"
		} else {
			source += string(c)
		}
	}
	return source
}

func TestRunsAgreeWithSingleValues(t *testing.T) {
	forms := []string{
		"-#", "!#", "abs(#)", "isqrt(#)", "#+#", "#-#", "#*#", "#/#", "#%#", "#^2", "(-1)^#", "2^(#%70)", "min(#,#)",
		"max(#,#)", "#==#", "#!=#", "#<#", "#<=#", "#>#", "#>=#", "#&&#", "#||#", "#?#:#",
	}
	leaves := []string{"y", "y", "y", "z", "3", "-2", "2^31", "2^60-1"}
	runs := 0
	rapid.Check(t, func(t *rapid.T) {
		for range 20 {
			e := compileText(t, drawSource(t, forms, leaves, 3))
			first := rapid.SampledFrom([]int64{-4, 1, 1<<30 - 4, 1<<60 - 4, -1 << 60}).Draw(t, "first")
			at := Scope{Values: [MaxNames]Int{slotZ: Of(5)}}
			for i, got := range e.Runner(slotY).Run(&at, Of(first), 9) {
				at.Values[slotY] = Of(first + int64(i))
				if want := e.At(&at); at.Err != nil || want != Of(got) {
					t.Fatalf("entry %d is %d; want %v, %v", i, got, want.Big(), at.Err)
				}
				runs++
			}
		}
	})
	if runs == 0 {
		t.Error("no run succeeded")
	}
}

func TestShapes(t *testing.T) {
	for source, want := range map[string]int{
		"z%3": 0, "y*(y+1)/2": 2, "y*(y+1)/4": NotPolynomial, "y*z/3": 1, "y/z": NotPolynomial,
		"y^z": 3, "y/0": NotPolynomial,
		"z>0 ? y : y%2": 1, "y>0 ? 1 : 2": NotPolynomial, "(1/y)^0": NotPolynomial, "y^-1": NotPolynomial,
	} {
		at := Scope{Values: [MaxNames]Int{slotZ: Of(3)}}
		if got := compileText(t, source).Degree(Slots(slotY), &at); got != want || at.Err != nil {
			t.Errorf("%s has degree %d, %v; want %d", source, got, at.Err, want)
		}
	}
	for source, want := range map[string]bool{
		"y-z": true, "(y-z)^2": true, "2*y-z-z": true, "min(y,z+1)-z": true, "y<z ? 1 : 2": true,
		"y": false, "y*z": false, "min(y,1)-z": false, "y<1": false,
	} {
		if got := compileText(t, source).IsSteady(Slots(slotY, slotZ)); got != want {
			t.Errorf("IsSteady(%s) = %v", source, got)
		}
	}
}

func TestEnclosuresHoldEveryValue(t *testing.T) {
	forms := []string{"-#", "#+#", "#-#", "#*#", "#*#", "#^2", "#^3", "#*y*(y+1)/2"}
	rapid.Check(t, func(t *rapid.T) {
		for range 5 {
			e := compileText(t, drawSource(t, forms, []string{"y", "y-7", "y+4", "z", "3", "-20"}, 3))
			yLow, zLow := rapid.Int64Range(-20, 20).Draw(t, "y"), rapid.Int64Range(-3, 3).Draw(t, "z")
			b := Box{Varying: Slots(slotY)}
			b.Values[slotZ] = Of(zLow)
			b.Intervals[slotY] = Interval{Of(yLow), Of(yLow + 25)}
			zCount := rapid.Int64Range(1, 2).Draw(t, "values of z")
			if zCount > 1 {
				b.Varying |= Slots(slotZ)
				b.Intervals[slotZ] = Interval{Of(zLow), Of(zLow + 1)}
			}
			if e.Degree(b.Varying, &b.Scope) > maxSearchedDegree {
				continue
			}
			got, want := e.Enclose(&b), Nothing
			for i := range 26 * zCount {
				want = want.Join(holding(e.At(&Scope{Values: [MaxNames]Int{Of(yLow + i%26), Of(zLow + i/26)}})))
			}
			holds := got.Low.Compare(want.Low) <= 0 && got.High.Compare(want.High) >= 0
			if !holds || zCount == 1 && got.Length().Compare(want.Length()) != 0 {
				t.Fatalf("got %v..%v, want %v..%v", got.Low.Big(), got.High.Big(), want.Low.Big(), want.High.Big())
			}
		}
	})
}
