// Package verify checks the rows of files against an oracle, on every core.
//
// A file either records which table it holds (recorded.go), or is given a definition
// (attempt.go). In the second case a plan says which column is which (planner.go), and a
// first pass reads the ranges that were left out (survey.go).
//
// Workers then scan the file's blocks side by side (scan.go). A scan finds the table's
// row for each of the file's, and compares the value's residue with the oracle's
// (compare.go, held.go). What it found is committed in the file's order: the faults to a
// report, and the rows to a ledger, which finds those that are missing, repeated or out
// of order.
//
// The verdict rests on that. Only after a fault are engines asked for the right values
// (right.go), and other readings of the file tried for a hint (hint.go).
package verify

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"regexp"
	"runtime"

	"github.com/summa/summa/internal/definition"
	"github.com/summa/summa/internal/format/all"
	"github.com/summa/summa/internal/record"
	"github.com/summa/summa/internal/refusal"
)

// Options are documented at table.VerifyOptions.
type Options struct {
	Spec               definition.Spec
	Input, InputColumn string
	Column             string
	Shift              int64
	OEIS               bool
	Workers            int
}

// A Verdict is documented at table.Verdict.
type Verdict struct {
	Rows         int64
	Files, Parts int
	Warnings     []string
	Column       string
	Start        string
}

// maxWorkers is the limit that writing has too.
const maxWorkers = 4096

// Path checks a file or a folder. Its error is a refusal if it found no fault, and
// could not check every row.
func Path(ctx context.Context, path string, options Options) (Verdict, error) {
	if options.Workers < 0 || options.Workers > maxWorkers {
		return Verdict{}, refusal.Errorf("--workers %d is out of range; use 1 to %d", options.Workers, maxWorkers)
	}
	options.Workers = cmp.Or(options.Workers, runtime.GOMAXPROCS(0))
	// Oracles release what they hold when their context ends.
	inner, cancel := context.WithCancel(ctx)
	defer cancel()
	verdict, err := options.path(inner, path)
	if ctx.Err() != nil {
		return Verdict{}, context.Cause(ctx)
	}
	if err != nil {
		return Verdict{}, err
	}
	return verdict, nil
}

func (o Options) path(ctx context.Context, path string) (Verdict, error) {
	info, err := os.Stat(path)
	switch {
	case path == "-" || err == nil && !info.IsDir() && !info.Mode().IsRegular():
		return Verdict{}, refusal.Errorf("%s: verify reads a file more than once, so it cannot read a pipe "+
			"or a device; save the table to a file", path)
	case err != nil:
		return Verdict{}, inFile(path, err)
	case info.IsDir():
		return o.folder(ctx, path)
	}
	return o.file(ctx, path)
}

func (o Options) file(ctx context.Context, path string) (Verdict, error) {
	files := []file{{path: path}}
	if o.Spec.NamesTable() {
		return o.given(ctx, path, files, false)
	}
	reader, err := readerOf(path)
	if err != nil {
		return Verdict{}, err
	}
	contents, contentsErr := files[0].contents()
	_, sidecarErr := os.Stat(record.Sidecar(path))
	switch {
	case reader != nil && contentsErr != nil:
		return Verdict{}, contentsErr
	case contents.Record != nil || contents.IsOriginal || reader == nil && sidecarErr == nil && !o.OEIS:
		return o.recorded(ctx, []string{path}, false)
	}
	o.Spec.Family = idInName(path)
	if contents.Text != nil {
		o.Spec.Family = cmp.Or(contents.Text.ID, o.Spec.Family)
	}
	if o.Spec.Family != "" {
		return o.given(ctx, path, files, false)
	}
	named := all.OfName(path)
	switch {
	case reader != nil:
		return Verdict{}, noDefinition(path, errNoRecord.Error()+", so it")
	case named != nil && named.Traits().Binary && contents.Columns == 0:
		return Verdict{}, fmt.Errorf("%s: it is neither %s nor rows of text, so it was cut short or overwritten",
			path, named.Traits().Name)
	}
	return Verdict{}, noDefinition(path, "its name")
}

func noDefinition(path, what string) error {
	return refusal.Errorf("%s: %s does not say which table it holds; add that as for gen, such as: "+
		"summa verify %[1]s power n=3", path, what)
}

var oeisName = regexp.MustCompile(`^[abAB](\d{6})(?:\D|$)`)

// idInName returns the OEIS id in a name such as b000045.txt, or "".
func idInName(path string) string {
	match := oeisName.FindStringSubmatch(filepath.Base(path))
	if match == nil {
		return ""
	}
	return "A" + match[1]
}

// inFile puts a path before an error, if there is one. An error of the system says
// nothing about the rows, so it becomes a refusal.
func inFile(path string, err error) error {
	if system, ok := errors.AsType[*fs.PathError](err); ok {
		return refusal.Errorf("%s: %w", path, system.Err)
	}
	if err != nil {
		return fmt.Errorf("%s: %w", path, err)
	}
	return nil
}

func isRefusal(err error) bool { return errors.Is(err, refusal.Err) }
