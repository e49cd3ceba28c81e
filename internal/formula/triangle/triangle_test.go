package triangle_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/summa/summa/internal/batch"
	"github.com/summa/summa/internal/engine"
	"github.com/summa/summa/internal/formula"
	"github.com/summa/summa/internal/formula/problem"
	"github.com/summa/summa/internal/formula/syntax"
	"github.com/summa/summa/internal/formula/triangle"
	"github.com/summa/summa/internal/grid"
	"github.com/summa/summa/internal/vector"
)

// A pair is one table by both engines. rows is nil if that engine does not fit.
type pair struct {
	rows     problem.Solution
	plain    engine.Table
	handedOn bool // The engine has asked for the evaluator.
}

func newPair(t *testing.T, text, axes string, config engine.Config) *pair {
	t.Helper()
	f, err := syntax.Parse(text)
	if err != nil {
		t.Fatal(err)
	}
	ranges, err := grid.ParseAxes("the formula", formula.Axes(f), strings.Fields(axes))
	if err != nil {
		t.Fatal(err)
	}
	plainConfig := config
	plainConfig.Scheme, plainConfig.MaxMemory = "evaluate", 1<<30
	p := &pair{}
	if p.plain, err = formula.New(f, ranges, plainConfig); err != nil {
		t.Fatal(err)
	}
	points := p.plain.Grid()
	low, high := points.Box(0, points.Rows())
	p.rows = triangle.Fit(&problem.Problem{
		Formula: f, Grid: points, Low: low, High: high, Config: config,
		Plain: func() engine.Filler {
			p.handedOn = true
			return p.plain.Filler()
		},
	})
	return p
}

// values returns the rows from cut on and then those before it, up to the first that fails.
func values(t *testing.T, filler engine.Filler, cpu vector.CPU, cut, rows int64) (texts []string) {
	for _, stretch := range [][2]int64{{cut, rows - cut}, {0, cut}} {
		out := batch.Batch{Kind: batch.Text, CPU: cpu}
		err := filler.Fill(t.Context(), &out, stretch[0], stretch[1])
		if err := out.Finish(); err != nil {
			t.Fatal(err)
		}
		for i := range out.Len() {
			texts = append(texts, string(out.Text[out.Starts[i]:out.Ends[i]]))
		}
		if err != nil {
			return append(texts, "failed")
		}
	}
	return texts
}

func (p *pair) agrees(t *testing.T, cpu vector.CPU, cut int64) bool {
	rows := p.plain.Grid().Rows()
	return slices.Equal(values(t, p.rows.Filler(), cpu, cut, rows), values(t, p.plain.Filler(), cpu, cut, rows))
}

// In a pattern, each @ becomes a coefficient and each # a small number.
var (
	patterns = []string{
		"T(n,k) = @*T(n-1,k-1) + @*T(n-1,k), T(0,0) = @@",
		"T(n,k) = @*T(n-1,k-#) - T(n-#,k)*@ + @, T(0,0) = #",
		"T(n,k) = @*(T(n-1,k-1) + T(n-2,k) - @*T(n-1,k+1)), T(0,0) = 1, T(#,#) = -#",
		"T(n,k) = T(n-1,k-1) + @*T(n-1,k) for 0 < k < n, T(n,0) = #^n, T(n,n) = (-#)^n",
		"T(n,k) = @*T(n-1,k-1) + T(n-1,k) if #*k <= n+#, otherwise T(n,k) = @; T(0,0) = 1",
		"T(n,k) = T(n-1,k-1) + @*T(n-1,k) if k < n/#, otherwise T(n,k) = 0; T(n,0) = 1",
		"T(n,k) = @*T(n-1,k) + 1 if k is even, otherwise T(n,k) = T(n-1,k-1) - @",
		"T(n+1,k+1) = @*T(n,k) + @*T(n,k+1), T(n,0) = #*T(n-1,0) + T(n-1,1), T(0,0) = 1",
		"T(n,k) = @*T(n,k-1) + T(n-1,k-1), T(n,0) = T(n-1,n-1), T(0,0) = 1",
		"T(n,k) = T(n,k-1) + @*T(n-1,n-k), T(n,0) = 0, T(0,0) = 1",
		"T(n,k) = T(n,n-k) + T(n-1,k) if 2*k > n+#-3, otherwise T(n,k) = @*T(n-1,k) + 1",
		"T(n,k) = @*T(n,n-k) + 1 if k > #, otherwise T(n,k) = n",
		"T(2n,k) = @*T(2n-1,k) + T(2n-1,k-1), T(2n+1,k) = T(2n,k) - @*T(2n,k-1), T(0,0) = 1",
		"T(n,2k) = @*T(n-1,2k) + 1, T(n,2k+1) = T(n-1,2k) + @*T(n-1,2k+1)",
		"T(n,k) = n*T(n-1,k-1)/k, T(n,0) = #*10^(9*#)",
		"T(n,k) = (@*T(n-1,k-1) + T(n-1,k))*(k-9*#)^#/(k-9*#), T(0,0) = 1",
		"T(n,k) = (T(n-1,k-1) + @*T(n-1,k))*(n+10^(6*#))/(-n-10^6) + (n^2+n)/2, T(0,0) = 1",
		"T(n,k) = (T(n-1,k-1) + @*T(n-1,k))*(n+10^20)/(n+10^20), T(0,0) = 1",
		"T(n,k) = (T(n-1,k-1) + @*T(n-1,k))/#, T(0,0) = 60^(5*#)",
	}
	coefficients = []string{
		"1", "1", "#", "-#", "k", "n-k", "k+#", "#-n", "(n-#*k)^#", "10^(3*#)*n+k", "2^k", "(-1)^(n+k)", "0", "2^62*k",
	}
	ranges = []string{
		"n=0..45 k=0..n", "n=0..45 k=0..n", "n=#..30 k=1..n+1", "n=0..20 k=0..2*n", "n=0..90 k=0..#", "n=40 k=#..30",
		"n=0..60 k=#", "n=0..40 k=n", "n=9..40 k=n/2..n", "n=0..25 k=0..25-n",
	}
)

func expand(r *rapid.T, text string) string {
	text = strings.ReplaceAll(text, "@@", "(#-3)*10^(4*#)")
	for strings.Contains(text, "@") {
		text = strings.Replace(text, "@", "("+rapid.SampledFrom(coefficients).Draw(r, "coefficient")+")", 1)
	}
	for strings.Contains(text, "#") {
		text = strings.Replace(text, "#", fmt.Sprint(rapid.IntRange(1, 5).Draw(r, "number")), 1)
	}
	return text
}

func TestRowsMatchTheEvaluator(t *testing.T) {
	tried, unaided := 0, 0
	for group := range slices.Chunk(patterns, 4) {
		rapid.Check(t, func(r *rapid.T) {
			text := expand(r, rapid.SampledFrom(group).Draw(r, "pattern"))
			axes := expand(r, rapid.SampledFrom(ranges).Draw(r, "ranges"))
			config := engine.Config{
				Mod: rapid.SampledFrom([]uint64{0, 0, 0, 12, 1_000_000_007, 1<<63 - 1}).Draw(r, "mod"),
				CPU: rapid.SampledFrom(vector.Available()).Draw(r, "cpu"),
			}
			tried++
			p := newPair(t, text, axes, config)
			if p.rows == nil {
				return
			}
			if !p.agrees(t, config.CPU, rapid.Int64Range(0, p.plain.Grid().Rows()-1).Draw(r, "cut")) {
				r.Fatalf("%s over %s differs", text, axes)
			}
			if !p.handedOn {
				unaided++
			}
		})
	}
	if 2*unaided < tried {
		t.Errorf("the engine finished only %d of %d tables alone", unaided, tried)
	}
}

const stirling = "T(n,k) = T(n-1,k-1) + k*T(n-1,k), T(0,0) = 1"

func TestKnownTrianglesNeedNoEvaluator(t *testing.T) {
	for _, text := range []string{
		stirling,
		"T(n,k) = T(n-1,k-1) - (n-1)*T(n-1,k), T(0,0) = 1",
		"T(n,k) = (n-k)*T(n-1,k-1) + (k+1)*T(n-1,k), T(0,0) = 1",
		"T(n,k) = T(n-1,k-2) + T(n-1,k-1) + T(n-1,k), T(0,0) = 1, T(n,n+1) = 0",
		"T(n,k) = T(n-1,k-1) + T(n-1,k) for 0 < k < n, T(n,0) = T(n,n) = 1",
		"T(n,k) = T(n,k-1) + T(n-1,k-1), T(n,0) = T(n-1,n-1), T(0,0) = 1",
		"T(n,k) = T(n-1,k-1) + 2*T(n-1,k) + T(n-1,k+1), T(0,0) = 1",
	} {
		for _, cpu := range vector.Available() {
			for _, mod := range []uint64{0, 1000} {
				p := newPair(t, text, "n=0..120 k=0..n", engine.Config{CPU: cpu, Mod: mod})
				if !p.agrees(t, cpu, 0) || p.handedOn {
					t.Errorf("%s on %v modulo %d: differs, or was handed on", text, cpu, mod)
				}
			}
		}
	}
}

func TestRowsAreWidenedPastTheFirstHorizon(t *testing.T) {
	p := newPair(t, stirling, "n=0..20000 k=n/4000", engine.Config{Mod: 1_000_003})
	if !p.agrees(t, vector.Portable, 0) || p.handedOn {
		t.Error("the table differs, or was handed on")
	}
}

func TestRowsStayWithinTheMemoryLimit(t *testing.T) {
	p := newPair(t, stirling, "n=0..200 k=0..n", engine.Config{MaxMemory: 64 << 10})
	if !p.agrees(t, vector.Portable, 0) || !p.handedOn {
		t.Error("the table differs, or was not handed on")
	}
}

func TestWhatDoesNotFit(t *testing.T) {
	for _, c := range [][2]string{
		{"T(n,k) = T(n-1,k)*T(n-1,k-1) + 1", "n=0..5 k=0..n"},
		{"T(n,k) = Sum_{j=0..k} T(n-1,j), T(0,0) = 1", "n=0..5 k=0..n"},
		{"T(n,k) = n*k", "n=0..5 k=0..n"},
		{stirling, "n=0..5 k=-n..n"},
		{stirling, "n=1e11 k=0..1"},
		{stirling, "n=5 k=1e9"},
	} {
		if newPair(t, c[0], c[1], engine.Config{}).rows != nil {
			t.Errorf("%s over %s was taken", c[0], c[1])
		}
	}
}
