package store

import (
	"context"
	"errors"
	"io"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/summa/summa/internal/batch"
	"github.com/summa/summa/internal/definition"
	"github.com/summa/summa/internal/engine"
	"github.com/summa/summa/internal/plan"
	"github.com/summa/summa/internal/pool"
	"github.com/summa/summa/internal/refusal"
	"github.com/summa/summa/internal/split"
)

func family(text string) definition.Spec {
	words := strings.Fields(text)
	return definition.Spec{Family: words[0], Axes: words[1:]}
}

func newPlan(t *testing.T, spec definition.Spec, options plan.Options) *plan.Plan {
	p, err := plan.New(t.Context(), spec, nil, "", options)
	if err != nil {
		t.Fatal(err)
	}
	return p
}

func TestATableThatJustFitsIsNotRefused(t *testing.T) {
	zeros := family("factorial n=0..1e5")
	zeros.Mod = 1 << 62
	for _, spec := range []definition.Spec{
		family("power n=2 x=1..1e5"), family("power n=0..2000 x=10"), family("binomial n=0..200 k=0..n"), zeros,
		{Sum: &definition.Sum{Upper: "i"}, Axes: []string{"n=0..5000", "x=1"}},
	} {
		for _, options := range []plan.Options{
			{Format: "csv"}, {Format: "parquet"}, {Format: "parquet", Compression: "snappy"},
			{Format: "parquet", Compression: "none"}, {Format: "parquet", Compression: "none", Encoding: "plain"},
		} {
			p := newPlan(t, spec, options)
			workers := pool.New(p)
			err := errors.Join(p.Prepare(t.Context(), split.Current), workers.WritePart(t.Context(), io.Discard, 1))
			if err != nil {
				t.Fatal(err)
			}
			room := Room(workers.Bytes)
			err = errors.Join(room.CheckEarly(newPlan(t, spec, options)), room.Check(t.Context(), p, 1))
			if err != nil {
				t.Errorf("%v %+v takes %d bytes: %v", spec, options, workers.Bytes, err)
			}
		}
	}
}

func TestATableThatSurelyDoesNotFitIsRefused(t *testing.T) {
	const room = Room(1e9)
	if err := room.CheckEarly(newPlan(t, family("power n=2 x=1..1e9"), plan.Options{})); !errors.Is(err, refusal.Err) {
		t.Errorf("by its rows alone: got %v", err)
	}
	for _, formatName := range []string{"bfile", "parquet"} {
		p := newPlan(t, family("factorial n=0..1e5"), plan.Options{Format: formatName})
		if err := errors.Join(room.CheckEarly(p), p.Prepare(t.Context(), split.Current)); err != nil {
			t.Fatal(err)
		}
		err := room.Check(t.Context(), p, 1)
		if !errors.Is(err, refusal.Err) || room.Check(t.Context(), p, 0.01) != nil {
			t.Errorf("%s: got %v", formatName, err)
		}
	}
}

// A failing table has an error in its last row.
type failing struct{ engine.Table }

var errLastRow = errors.New("the last row is not an integer")

func (f failing) Filler() engine.Filler { return f }

func (f failing) Fill(ctx context.Context, out *batch.Batch, first, count int64) error {
	if first+count == f.Grid().Rows() {
		return errLastRow
	}
	return f.Table.Filler().Fill(ctx, out, first, count)
}

func TestAFailedRunLeavesNoFile(t *testing.T) {
	folder := t.TempDir()
	p := newPlan(t, family("power n=2 x=1..3e5"), plan.Options{})
	p.Table = failing{p.Table}
	err := WriteFile(t.Context(), pool.New(p), filepath.Join(folder, "t.csv"))
	if entries, _ := os.ReadDir(folder); !errors.Is(err, errLastRow) || len(entries) > 0 {
		t.Errorf("got %v, and %v", err, entries)
	}
}
