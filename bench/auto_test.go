package bench

import (
	"fmt"
	"io"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/summa/summa/internal/vector"
	"github.com/summa/summa/table"
)

// BenchmarkAuto is the evidence for the thresholds of --scheme auto. It runs auto
// and the two schemes that it chooses from, on each side of each threshold.
func BenchmarkAuto(b *testing.B) {
	run := func(text string, mod int64, first, second string) {
		for _, cpu := range vector.Available() {
			name := fmt.Sprintf("family=%s/mod=%d/cpu=%v", strings.ReplaceAll(text, " ", "/"), mod, cpu)
			b.Run(name, func(b *testing.B) {
				def := gen(text)
				def.Mod = mod
				times := race(b, def, cpu.String(), "auto", first, second)
				b.ReportMetric(times[0]/min(times[1], times[2]), "auto/best")
				b.ReportMetric(times[1]/times[2], first+"/"+second)
			})
		}
	}
	for _, n := range []int{2, 3, 5, 8, 12, 20, 28, 40} {
		for _, x := range []string{"1..1e3", "1..1e4", "1..2e5", "1e12..1.0000001e12"} {
			run(fmt.Sprintf("power n=%d x=%s", n, x), 0, "difference", "multiply")
		}
	}
	for _, x := range []string{"7", "2..5", "2..40", "2..100"} {
		run("power n=0..300 x="+x, 0, "ratio", "multiply")
	}
	for _, n := range []int{2, 16, 48, 100, 200} {
		for _, x := range []string{"1..1e4", "1..3e5"} {
			run(fmt.Sprintf("power n=%d x=%s", n, x), 1e9+7, "difference", "multiply")
		}
	}
	for _, k := range []int{3, 16, 48} {
		for _, n := range []string{"0..3e3", "0..1e5"} {
			run(fmt.Sprintf("binomial n=%s k=%d", n, k), 0, "difference", "ratio")
		}
	}
}

// race takes auto and two schemes in turn, so that a noisy machine slows them
// alike, and returns the median of each one's time over auto's in the same round.
func race(b *testing.B, def table.Definition, cpu string, schemes ...string) (medians [3]float64) {
	var ratios [3][]float64
	for round := 0; b.Loop(); round++ {
		var times [3]float64
		for turn := range schemes {
			i := (round + turn) % len(schemes)
			options := table.Options{Format: "bfile", Scheme: schemes[i], CPU: cpu, Workers: 1}
			start := time.Now()
			if _, err := table.Write(b.Context(), io.Discard, def, options); err != nil {
				b.Fatal(err)
			}
			times[i] = time.Since(start).Seconds()
		}
		for i := range ratios {
			ratios[i] = append(ratios[i], times[i]/times[0])
		}
	}
	for i := range ratios {
		slices.Sort(ratios[i])
		medians[i] = ratios[i][len(ratios[i])/2]
	}
	return medians
}
