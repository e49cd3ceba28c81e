package split1_test

import (
	"fmt"
	"hash/crc32"
	"strings"
	"testing"

	"github.com/summa/summa/internal/engine"
	"github.com/summa/summa/internal/grid"
	"github.com/summa/summa/internal/nested"
)

// The figures are those of the release 27dcefc, and must never change. All but the first two tables
// are longer than their head. The checksum covers the estimates of 1,024 stretches of rows.
func TestEstimatesAreThoseOfTheRelease(t *testing.T) {
	for _, c := range []struct {
		first, lower, upper, term, axes string
		mod                             uint64
		longest                         int64
		checksum                        uint32
	}{
		{"0..x", "0", "i+1", "1", "n=0..300", 0, 177, 0xd37c39f5},
		{"0..x", "0", "x", "1", "n=0..30 x=0..n", 0, 45, 0xdb1f0ed7},
		{"0..x", "0", "j", "1", "n=0..20000", 0, 77921, 0x0cc3aeeb},
		{"0..x", "i-1", "i+1", "n+1", "n=50000..90000 x=2", 0, 44031, 0x9c4435f3},
		{"0..x", "0", "i+1", "10^30000*(i+1)", "n=0..2 x=0..5000", 0, 30012, 0x0e9a302a},
		{"1..x", "0", "j%2", "10^40000", "n=0..1e6 x=1", 0, 321214, 0x1d4fd199},
		{"0..x", "0", "x", "10^9000", "n=0..3000 x=0..n", 0, 19499, 0xbb648313},
		{"0..x", "0", "i", "1", "n=3 x=0..1e9", 1000003, 7, 0x7127fa5c},
	} {
		ranges, err := grid.ParseAxes("sum", nested.Axes, strings.Fields(c.axes))
		if err != nil {
			t.Fatal(err)
		}
		spec := nested.Spec{First: c.first, Lower: c.lower, Upper: c.upper, Term: c.term}
		table, err := nested.New(spec, ranges, engine.Config{Mod: c.mod, MaxMemory: 64 << 20})
		if err != nil {
			t.Fatal(err)
		}
		digits, err := table.Split1(t.Context())
		if err != nil {
			t.Fatal(err)
		}
		rows, checksum := table.Grid().Rows(), crc32.NewIEEE()
		stretches := min(rows, 1024)
		for k := range stretches {
			first, end := rows*k/stretches, rows*(k+1)/stretches
			checksum.Write(fmt.Appendln(nil, digits(first, end-first)))
		}
		if digits(0, rows) != c.longest || checksum.Sum32() != c.checksum {
			t.Errorf("%+v: got %d digits and the checksum %#x", c, digits(0, rows), checksum.Sum32())
		}
	}
}
