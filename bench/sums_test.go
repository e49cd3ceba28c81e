package bench

import (
	"fmt"
	"strings"
	"testing"

	"github.com/summa/summa/table"
)

// BenchmarkSum runs each sum at three sizes: one that the literal loops can
// finish, one that the memoised recursions in peers can, and one that only the
// engine that summa chooses can.
func BenchmarkSum(b *testing.B) {
	for _, c := range []struct {
		name, upper, axes string // axes has a place for the size
		sizes             [3]int
		engines           string
	}{
		{"catalan", "i+1", "n=0..%d", [3]int{14, 400, 3000}, "polynomial arrays sparse"},
		{"zigzag", "n-1-j-i", "n=1..%d", [3]int{13, 400, 2000}, "arrays"},
		{"trees", "2*i+1", "n=0..%d x=1", [3]int{7, 13, 100}, "polynomial arrays sparse"},
		{"totals", "x+sum", "n=0..%d x=1", [3]int{7, 13, 100}, "polynomial arrays sparse"},
		{"moessner", "i + i/j", "n=12 x=0..%d", [3]int{2, 200, 1_000_000}, "arrays sparse"},
		{"fibonacci", "1-i", "n=0..%d", [3]int{25, 400, 20_000}, "arrays sparse"},
		{"pairs", "j == 1 ? 1 : prev+i", "n=0..%d", [3]int{11, 15, 40}, "polynomial sparse"},
		{"factorial", "j", "n=0..%d", [3]int{10, 400, 3000}, "product arrays"},
	} {
		for k, schemes := range []string{"naive " + c.engines, c.engines, "auto"} {
			axes := strings.Fields(fmt.Sprintf(c.axes, c.sizes[k]))
			def := table.Definition{Sum: &table.Sum{Upper: c.upper}, Axes: axes}
			for scheme := range strings.FieldsSeq(schemes) {
				b.Run(fmt.Sprintf("sum=%s/last=%d/scheme=%s", c.name, c.sizes[k], scheme), func(b *testing.B) {
					write(b, def, table.Options{Format: "bfile", Scheme: scheme})
				})
			}
		}
	}
}

func BenchmarkProcess(b *testing.B) {
	for _, c := range []struct {
		blocks  string
		last    int
		schemes string
	}{
		{"5", 1_000_000, "passes difference"},
		{"m", 300, "passes"},
	} {
		axes := []string{fmt.Sprintf("m=1..%d", c.last)}
		def := table.Definition{Process: &table.Process{Blocks: c.blocks}, Axes: axes}
		for scheme := range strings.FieldsSeq(c.schemes) {
			b.Run(fmt.Sprintf("blocks=%s/last=%d/scheme=%s", c.blocks, c.last, scheme), func(b *testing.B) {
				write(b, def, table.Options{Format: "bfile", Scheme: scheme})
			})
		}
	}
}
