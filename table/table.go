// Package table fills tables of integer sequences, exactly, on every core.
//
// A Definition says which table is meant. Write and WriteFile encode it, Rows
// ranges over it, and Verify checks a file against the mathematics.
package table

import (
	"context"
	"io"
	"time"

	"github.com/summa/summa/internal/refusal"
)

// ErrRefused matches, by errors.Is, every error that turns a request down
// before any work: bad input, or a table past one of the limits.
var ErrRefused = refusal.Err

// Options say how a table is computed and stored. The zero value of each is
// its default, and one that cannot apply is refused. Errors name them by the
// command's flags.
type Options struct {
	// Format is "parquet", "csv" or "bfile". By default a path's extension
	// picks it; failing that it is Parquet for a folder and CSV for a stream.
	Format string
	// Type is the Parquet type of the value: "auto", "int64", "decimal" or "string".
	Type string
	// Compression is Parquet's: "zstd", "snappy" or "none".
	Compression string

	// Scheme is how values are computed, and CPU which kernels run: "auto",
	// "avx512", "avx2" or "portable". These and Workers never change a byte.
	Scheme, CPU string
	Workers     int
	// MaxMemory caps the working memory, in bytes. The default is 2 GiB.
	MaxMemory int64

	// Parts cuts the table into that many files. Part, from 1, picks only one.
	Parts, Part int
	// Overwrite lets a folder that holds another table's parts be replaced.
	Overwrite bool
	// Sync flushes each file to the device before it gets its name.
	Sync bool

	// Progress is called as rows are written, by one goroutine at a time, with
	// the work so far and the fraction of the whole that it is.
	Progress func(sofar Stats, fraction float64)
}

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
	return execute(ctx, "", def, opts, func(r *run) error {
		if err := r.prepare(ctx); err != nil {
			return err
		}
		_, err := r.writePart(ctx, w, max(1, opts.Part))
		return err
	})
}

// WriteFile writes a table to a file, which gets its name only when it is
// complete. With Options.Parts the path is a folder, and finished parts are kept.
func WriteFile(ctx context.Context, path string, def Definition, opts Options) (Stats, error) {
	if path == "" {
		return Stats{}, refusal.Errorf("the output path is empty; name a file, such as table.parquet")
	}
	return execute(ctx, path, def, opts, func(r *run) error {
		if opts.Parts > 0 {
			return r.writeFolder(ctx, path)
		}
		return r.writeFile(ctx, path)
	})
}

func execute(ctx context.Context, path string, def Definition, opts Options, write func(*run) error) (Stats, error) {
	start := time.Now()
	p, err := newPlan(path, def, opts)
	if err != nil {
		return Stats{}, err
	}
	defer p.close()
	r := newRun(p, start)
	err = write(r)
	return r.snapshot(), err
}
