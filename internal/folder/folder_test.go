package folder

import (
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/summa/summa/internal/definition"
	"github.com/summa/summa/internal/engine"
	"github.com/summa/summa/internal/plan"
	"github.com/summa/summa/internal/pool"
	"github.com/summa/summa/internal/record"
	"github.com/summa/summa/internal/refusal"
	"github.com/summa/summa/internal/split"
)

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

// powers returns the folder of x^n for x=1..90, in three parts unless the options say otherwise.
func powers(t *testing.T, path string, n int, options plan.Options) *Folder {
	t.Helper()
	if options.Parts == 0 {
		options.Parts = 3
	}
	spec := definition.Spec{Family: "power", Axes: []string{fmt.Sprint("n=", n), "x=1..90"}}
	p, err := plan.New(t.Context(), spec, nil, path, options)
	must(t, err)
	return New(path, pool.New(p))
}

func recordOf(t *testing.T, f *Folder, number int) record.Record {
	t.Helper()
	file, err := record.Load(f.pathOf(number), f.plan.Format)
	must(t, err)
	return file.Record
}

func TestAFolderResumesByTheSplitThatItRecords(t *testing.T) {
	const other = 1000
	// The other rule gives each part but the last one row.
	split.Rules[other] = func(_ context.Context, table engine.Table, parts int64) (split.Boundary, error) {
		return func(before int64) int64 { return max(before, before/parts*table.Grid().Rows()) }, nil
	}
	defer delete(split.Rules, other)
	path := t.TempDir()
	begun := powers(t, path, 2, plan.Options{})
	must(t, begun.plan.Prepare(t.Context(), other))
	must(t, begun.writePart(t.Context(), 2))

	resumed := powers(t, path, 2, plan.Options{})
	must(t, resumed.Write(t.Context()))
	if last := recordOf(t, resumed, 3); resumed.Kept != 1 || last.Split != other || last.Rows != 88 {
		t.Errorf("kept %d parts, and the last is %+v", resumed.Kept, last)
	}

	delete(split.Rules, other)
	err := powers(t, path, 2, plan.Options{}).Write(t.Context())
	if !errors.Is(err, refusal.Err) || !strings.Contains(err.Error(), "split 1000, which this summa does not know") {
		t.Errorf("an unknown split gave %v", err)
	}
	fresh := powers(t, path, 2, plan.Options{Overwrite: true})
	must(t, fresh.Write(t.Context()))
	if first := recordOf(t, fresh, 1); fresh.Kept != 0 || first.Split != split.Current {
		t.Errorf("kept %d parts, and the first is %+v", fresh.Kept, first)
	}
}

func TestTheRefusalSaysWhatDiffers(t *testing.T) {
	path := t.TempDir()
	must(t, powers(t, path, 2, plan.Options{Encoding: "delta"}).Write(t.Context()))
	must(t, powers(t, path, 2, plan.Options{}).Write(t.Context()))
	for want, f := range map[string]*Folder{
		`the range is "n=2 x=1..90", not "n=3 x=1..90"`: powers(t, path, 3, plan.Options{}),
		`--parts is 3, not 4`:                           powers(t, path, 2, plan.Options{Parts: 4}),
		`--format is parquet, not csv`:                  powers(t, path, 2, plan.Options{Format: "csv"}),
		`--type is "int64", not "string"`:               powers(t, path, 2, plan.Options{Type: "string"}),
		`--encoding is unset, not "plain"`:              powers(t, path, 2, plan.Options{Encoding: "plain"}),
	} {
		if err := f.Write(t.Context()); !errors.Is(err, refusal.Err) || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %s", err, want)
		}
	}
}

// With no lock between them, two runs can both find a folder empty, and then both publish.
func TestTwoTablesCannotBothSucceed(t *testing.T) {
	for _, formatName := range []string{"parquet", "csv"} {
		path := t.TempDir()
		options := plan.Options{Format: formatName}
		squares, cubes := powers(t, path, 2, options), powers(t, path, 3, options)
		for _, f := range []*Folder{squares, cubes} {
			must(t, f.plan.Prepare(t.Context(), split.Current))
			f.published = 1 // past the first look
		}
		must(t, squares.writePart(t.Context(), 1))
		if cubes.writePart(t.Context(), 1) == nil || recordOf(t, squares, 1).Definition.Axes[0] != "n=2" {
			t.Errorf("%s: a part of another table was replaced", formatName)
		}
		must(t, cubes.writePart(t.Context(), 2))
		if cubes.claim() == nil {
			t.Errorf("%s: the last look missed the other table", formatName)
		}
	}
}

func TestSidecarsWithoutTheirPartsAreReplaced(t *testing.T) {
	path := t.TempDir()
	must(t, powers(t, path, 2, plan.Options{Format: "csv"}).Write(t.Context()))
	parts, _ := filepath.Glob(filepath.Join(path, "part-*"))
	for _, part := range parts {
		must(t, os.Remove(part))
	}
	cubes := powers(t, path, 3, plan.Options{Format: "csv"})
	must(t, cubes.Write(t.Context()))
	if got := recordOf(t, cubes, 3).Definition.Axes[0]; got != "n=3" {
		t.Errorf("the sidecar says %s", got)
	}
}
