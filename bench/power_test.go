package bench

import (
	"fmt"
	"strings"
	"testing"

	"github.com/summa/summa/internal/engine"
	"github.com/summa/summa/internal/vector"
)

// BenchmarkScheme compares the schemes for x^n, on each set of kernels that
// makes a difference to them. A slow scheme is left out where it would not end.
func BenchmarkScheme(b *testing.B) {
	const (
		fast = "moessner doubling difference multiply"
		all  = "naive stolid simple " + fast
	)
	cpus := vector.Available()
	for _, c := range []struct {
		n          int
		x, schemes string
	}{
		{2, "1..100", all}, {3, "1..100", all}, {5, "1..20", all},
		{2, "1..1e6", fast}, {3, "1..1e6", fast}, {5, "1..1e5", fast}, {8, "1..200", "simple " + fast},
		{20, "1..2e4", fast}, {100, "1..2e3", fast}, {300, "1..200", fast},
		// Single values.
		{2, "1000", all}, {5, "1000", "simple " + fast}, {20, "1000", "simple " + fast},
		{100, "1000", "simple " + fast}, {20, "1e18", fast},
	} {
		for scheme := range strings.FieldsSeq(c.schemes) {
			for _, cpu := range cpus {
				usesLanes := strings.Contains(fast, scheme) && scheme != "doubling" && strings.Contains(c.x, "..")
				if !usesLanes && cpu != cpus[len(cpus)-1] {
					continue
				}
				b.Run(fmt.Sprintf("n=%d/x=%s/scheme=%s/cpu=%v", c.n, c.x, scheme, cpu), func(b *testing.B) {
					fill(b, gen(fmt.Sprintf("power n=%d x=%s", c.n, c.x)), engine.Config{Scheme: scheme, CPU: cpu})
				})
			}
		}
	}
}

// BenchmarkResidues compares the fast schemes for x^n modulo a prime.
func BenchmarkResidues(b *testing.B) {
	for _, n := range []int{2, 8, 16, 40} {
		for _, scheme := range []string{"moessner", "difference", "multiply"} {
			for _, cpu := range vector.Available() {
				b.Run(fmt.Sprintf("n=%d/scheme=%s/cpu=%v", n, scheme, cpu), func(b *testing.B) {
					config := engine.Config{Scheme: scheme, CPU: cpu, Mod: 1e9 + 7}
					fill(b, gen(fmt.Sprintf("power n=%d x=1..2e5", n)), config)
				})
			}
		}
	}
}
