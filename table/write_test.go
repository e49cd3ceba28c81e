package table

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/summa/summa/internal/vector"
)

func gen(text string) Definition {
	words := strings.Fields(text)
	return Definition{Family: words[0], Axes: words[1:]}
}

func written(t *testing.T, def Definition, opts Options) []byte {
	t.Helper()
	var out bytes.Buffer
	stats, err := Write(t.Context(), &out, def, opts)
	if err != nil || stats.Bytes != int64(out.Len()) {
		t.Fatalf("%v %+v: %d bytes, stats %+v, %v", def, opts, out.Len(), stats, err)
	}
	return out.Bytes()
}

func allRows(t *testing.T, def Definition) (rows []Row) {
	t.Helper()
	for row, err := range Rows(t.Context(), def, Options{}) {
		if err != nil {
			t.Fatal(err)
		}
		rows = append(rows, row)
	}
	return rows
}

func TestTextMatchesPlainFormatting(t *testing.T) {
	for _, text := range []string{
		"power n=2 x=0..20011", "power n=9 x=99990..100010", "power n=0..12 x=3",
		"binomial n=0..130 k=0..n", "binomial n=0 k=1..n",
		"power n=2 x=9223372036854765000..9223372036854775807",
		"long a=123456 d=9..10 n=0..1 x=995..1005", "rising x=8..1002 n=4",
		"power n=3 x=-10011..11", "power n=0..12 x=n", "power n=0..5 x=-n..n",
		"fibonacci n=-130..3", "rising x=-3..3 n=2",
	} {
		def, spans, index := gen(text), strings.Count(text, ".."), 0
		var csv, bfile strings.Builder
		for i, axis := range def.Axes {
			if fmt.Fprintf(&csv, "%.1s,", axis); strings.Contains(axis, "..") {
				index = i
			}
		}
		csv.WriteString("value\n")
		for i, row := range allRows(t, def) {
			for _, value := range row.Axes {
				fmt.Fprintf(&csv, "%d,", value)
			}
			if spans > 1 {
				row.Axes[index] = int64(i)
			}
			fmt.Fprintln(&csv, row.Value)
			fmt.Fprintln(&bfile, row.Axes[index], row.Value)
		}
		for format, want := range map[string]string{"csv": csv.String(), "bfile": bfile.String()} {
			if got := string(written(t, def, Options{Format: format})); got != want {
				t.Errorf("%s as %s: got %.200q, want %.200q", text, format, got, want)
			}
		}
	}
}

func TestWorkersSchemeAndCPUChangeNoByte(t *testing.T) {
	factorials := gen("factorial n=0..1.2e6")
	factorials.Mod = 1e9 + 7
	for _, c := range []struct {
		def    Definition
		scheme string
	}{
		{gen("power n=2 x=0..2.1e6"), "moessner"}, {gen("power n=5 x=1..6e5"), "multiply"},
		{gen("power n=12 x=1..1.5e5"), "moessner"},
		{gen("catalan n=0..6000"), ""}, {gen("fibonacci n=0..10000"), ""},
		{gen("zigzag n=0..600"), ""}, {factorials, ""},
	} {
		if testing.Short() && c.scheme == "" && c.def.Family != "zigzag" {
			continue // the rest have shown both kinds of pool
		}
		for _, format := range []string{"csv", "parquet"} {
			want := written(t, c.def, Options{Format: format, Workers: 1})
			for i, cpu := range vector.Available() {
				if testing.Short() && i != len(vector.Available())-1 {
					continue
				}
				opts := Options{Format: format, Workers: 2 + 3*i, CPU: cpu.String(), Scheme: c.scheme}
				if !bytes.Equal(written(t, c.def, opts), want) {
					t.Errorf("%v as %s differs on %v", c.def, format, cpu)
				}
			}
		}
	}
}

type failingWriter struct{ left int }

var errDiskFull = errors.New("disk full")

func (w *failingWriter) Write(data []byte) (int, error) {
	if w.left -= len(data); w.left < 0 {
		return 0, errDiskFull
	}
	return len(data), nil
}

func TestFirstErrorEndsAnEndlessTable(t *testing.T) {
	for _, format := range []string{"csv", "parquet"} {
		opts := Options{Format: format, Workers: 4}
		_, err := Write(t.Context(), &failingWriter{1 << 20}, gen("power n=9 x=1..1e11"), opts)
		if !errors.Is(err, errDiskFull) {
			t.Errorf("%s: got %v", format, err)
		}
	}
}

func TestCancelledRunLeavesTheOldFile(t *testing.T) {
	folder := t.TempDir()
	path := filepath.Join(folder, "table.parquet")
	if err := os.WriteFile(path, []byte("old"), 0o600); err != nil {
		t.Fatal(err)
	}
	for _, stopAt := range []float64{0, 1} {
		ctx, cancel := context.WithCancel(t.Context())
		_, err := WriteFile(ctx, path, gen("power n=2 x=1..1e6"), Options{Progress: func(_ Stats, fraction float64) {
			if fraction >= stopAt {
				cancel()
			}
		}})
		cancel()
		entries, _ := os.ReadDir(folder)
		content, _ := os.ReadFile(path)
		if !errors.Is(err, context.Canceled) || string(content) != "old" || len(entries) != 1 {
			t.Fatalf("got %v, %.9q, %v", err, content, entries)
		}
	}
}

func TestOptionsThatCannotApplyAreRefused(t *testing.T) {
	for want, opts := range map[string]Options{
		"--type":        {Type: "int64"},
		"--compression": {Compression: "none", Format: "bfile"},
		"snappy?":       {Compression: "snapy", Format: "parquet"},
		"--format":      {Format: "json"},
		"--cpu":         {CPU: "neon"},
		"--workers":     {Workers: -1},
		"needs --parts": {Part: 1},
		"1 to 2":        {Parts: 2, Part: 3},
		"a folder":      {Parts: 2},
		"--overwrite":   {Overwrite: true},
		"--sync":        {Sync: true},
		"--max-memory":  {MaxMemory: 100},
	} {
		_, err := Write(t.Context(), io.Discard, gen("power n=2 x=1..9"), opts)
		if !errors.Is(err, ErrRefused) || !strings.Contains(err.Error(), want) {
			t.Errorf("%+v: got %v, want %q", opts, err, want)
		}
	}
}

func TestEstimatesAreNear(t *testing.T) {
	for _, text := range []string{
		"power n=2 x=1..1e6", "power n=5 x=1..2e5", "binomial n=0..300 k=0..n", "factorial n=0..1000",
	} {
		for _, opts := range []Options{
			{Format: "csv"}, {Format: "bfile"}, {Format: "parquet"}, {Format: "parquet", Compression: "none"},
			{Format: "parquet", Encoding: "plain"},
		} {
			estimate, err := DryRun(t.Context(), "", gen(text), opts)
			ratio := estimate.Bytes / float64(len(written(t, gen(text), opts)))
			if err != nil || ratio < 0.6 || ratio > 1.6 {
				t.Errorf("%s %+v: the estimate is %.2f of the size, %v", text, opts, ratio, err)
			}
		}
	}
}
