// Package table fills tables of integer sequences, exactly, on every core.
//
// A Definition says which table is meant. Write and WriteFile encode it, Rows
// ranges over it, and Verify checks a file against the mathematics.
package table

import (
	"context"
	"io"
	"time"

	"github.com/summa/summa/internal/folder"
	"github.com/summa/summa/internal/plan"
	"github.com/summa/summa/internal/pool"
	"github.com/summa/summa/internal/refusal"
	"github.com/summa/summa/internal/split"
	"github.com/summa/summa/internal/store"
)

// ErrRefused matches, by errors.Is, every error that turns a request down
// before any work: bad input, or a table past one of the limits.
var ErrRefused = refusal.Err

// Stats is the work that a run did.
type Stats struct {
	Rows    int64   `json:"rows"`
	Bytes   int64   `json:"bytes"`
	Seconds float64 `json:"seconds"`
	Scheme  string  `json:"scheme"`
	CPU     string  `json:"cpu"`
	// Additions made the rows. It is nil unless the scheme does nothing but add.
	Additions *int64 `json:"additions,omitempty"`
	// KeptParts were already finished, and are not counted in the rest.
	KeptParts int `json:"kept_parts,omitempty"`
}

// Write writes a table, or one part of it, to a stream.
func Write(ctx context.Context, w io.Writer, def Definition, opts Options) (Stats, error) {
	return write(ctx, "", def, opts, func(j *job) error {
		if err := j.workers.Plan.Prepare(ctx, split.Current); err != nil {
			return err
		}
		return j.workers.WritePart(ctx, w, max(1, opts.Part))
	})
}

// WriteFile writes a table to a file, which gets its name only when it is
// complete. With Options.Parts the path is a folder, and finished parts are kept.
func WriteFile(ctx context.Context, path string, def Definition, opts Options) (Stats, error) {
	if path == "" {
		return Stats{}, refusal.Errorf("the output path is empty; name a file, such as table.parquet")
	}
	return write(ctx, path, def, opts, func(j *job) error {
		if opts.Parts == 0 {
			return store.WriteFile(ctx, j.workers, path)
		}
		j.folder = folder.New(path, j.workers)
		return j.folder.Write(ctx)
	})
}

// A job is one call of Write or WriteFile.
type job struct {
	start   time.Time
	workers *pool.Pool
	folder  *folder.Folder // nil unless it writes one
}

func write(ctx context.Context, path string, def Definition, opts Options, run func(*job) error) (Stats, error) {
	start := time.Now()
	input, closeInput := openPlanInput(def)
	defer closeInput()
	p, err := opts.newPlan(ctx, path, def, input, false)
	if err != nil {
		return Stats{}, err
	}
	j := &job{start: start, workers: pool.New(p)}
	if opts.Progress != nil {
		j.workers.OnProgress = func(fraction float64) { opts.Progress(j.stats(), fraction) }
	}
	err = run(j)
	return j.stats(), err
}

func (j *job) stats() Stats {
	method := j.workers.Plan.Table.Method()
	stats := Stats{
		Rows:    j.workers.Rows,
		Bytes:   j.workers.Bytes,
		Seconds: time.Since(j.start).Seconds(),
		Scheme:  method.Scheme,
		CPU:     j.workers.Plan.Config.CPU.String(),
	}
	if method.Additive {
		stats.Additions = new(j.workers.Additions())
	}
	if j.folder != nil {
		stats.KeptParts = j.folder.Kept
	}
	return stats
}

// openPlanInput returns the stream that a process reads from a file, or nil, and a
// function that discards its copy.
func openPlanInput(def Definition) (_ *plan.Input, closeInput func()) {
	if def.Process == nil || def.Process.Input == "" {
		return nil, func() {}
	}
	in := newInput(def.Process)
	return &plan.Input{Path: in.path, Read: in.read, SHA256: in.sha256}, func() { _ = in.Close() }
}
