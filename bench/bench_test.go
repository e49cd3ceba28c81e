// Package bench holds the benchmarks of whole schemes and tables. Their names
// are key=value, for benchstat. The peers' programs are in peers.
package bench

import (
	"cmp"
	"io"
	"strings"
	"testing"

	"github.com/summa/summa/internal/batch"
	"github.com/summa/summa/internal/catalog"
	"github.com/summa/summa/internal/engine"
	"github.com/summa/summa/internal/vector"
	"github.com/summa/summa/table"
)

func gen(text string) table.Definition {
	words := strings.Fields(text)
	return table.Definition{Family: words[0], Axes: words[1:]}
}

// write times a whole table, planning and encoding included, on one worker
// unless the options say otherwise.
func write(b *testing.B, def table.Definition, opts table.Options) {
	opts.Workers = cmp.Or(opts.Workers, 1)
	var stats table.Stats
	for b.Loop() {
		var err error
		if stats, err = table.Write(b.Context(), io.Discard, def, opts); err != nil {
			b.Fatal(err)
		}
	}
	report(b, stats)
}

// fill times a kernel alone, from a cold start, into the narrowest kind of batch
// that holds its table.
func fill(b *testing.B, def table.Definition, config engine.Config) {
	t, err := catalog.Gen(def.Family, def.Axes, config)
	if err != nil {
		b.Fatal(err)
	}
	stats := table.Stats{Rows: t.Grid().Rows()}
	const int64Digits, decimalDigits = 19, 38
	out := batch.Batch{Kind: batch.Text, CPU: config.CPU}
	rowBytes := t.Digits(0, stats.Rows)
	if rowBytes <= int64Digits {
		out.Kind, rowBytes = batch.Int64, 8
	} else if rowBytes <= decimalDigits {
		out.Kind, rowBytes = batch.Decimal, 16
	}
	// A page is as the writer cuts it: whole vectors that stay in the cache.
	const pageBytes = 256 << 10
	pageRows := max(1, pageBytes/rowBytes/vector.Lanes) * vector.Lanes
	var additions int64
	for b.Loop() {
		filler := t.Filler()
		additions = 0
		for first := int64(0); first < stats.Rows; first += pageRows {
			out.Reset()
			count := min(pageRows, stats.Rows-first)
			if err := cmp.Or(filler.Fill(b.Context(), &out, first, count), out.Finish()); err != nil {
				b.Fatal(err)
			}
			additions += out.Additions
		}
	}
	stats.Bytes = stats.Rows * rowBytes
	if t.Method().Additive {
		stats.Additions = &additions
	}
	report(b, stats)
}

func report(b *testing.B, stats table.Stats) {
	b.ReportAllocs()
	b.SetBytes(stats.Bytes)
	b.ReportMetric(float64(stats.Bytes), "output-B/op")
	b.ReportMetric(float64(stats.Rows)*float64(b.N)/b.Elapsed().Seconds(), "rows/s")
	if stats.Additions != nil {
		b.ReportMetric(float64(*stats.Additions)/float64(stats.Rows), "additions/row")
	}
}
