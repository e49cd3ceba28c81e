package table

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"strings"

	"github.com/summa/summa/internal/catalog"
	"github.com/summa/summa/internal/definition"
	"github.com/summa/summa/internal/engine"
	"github.com/summa/summa/internal/refusal"
	"github.com/summa/summa/internal/verify"
	"github.com/summa/summa/output"
)

// VerifyOptions says what a file does not say of itself.
type VerifyOptions struct {
	// Definition is the table that a b-file or a CSV should hold. Axes that it
	// leaves out are read from the file. With no Family, Sum or Process, the
	// table is the one in the footer, or the OEIS id in a name like b000045.txt.
	Definition Definition
	// Input is the stream of a process that read one: a file, or "-".
	Input string
	// Workers defaults to the CPUs that the process may use.
	Workers int
}

// A Verdict describes a file or a folder that was found right.
type Verdict struct {
	Rows int64
	// Files is how many were checked, out of the table's Parts.
	Files, Parts int
	// Warnings are worth a look but are no fault, such as indices that a b-file skips.
	Warnings []string
}

// Verify checks a file, or a folder of parts, against the mathematics, by
// arithmetic that shares no code with the kernels. Its error names the first
// wrong or missing row or part, unless it matches ErrRefused: then
// nothing was checked.
func Verify(ctx context.Context, path string, options VerifyOptions) (Verdict, error) {
	config, err := (&Options{Workers: options.Workers}).config(0)
	if err != nil {
		return Verdict{}, err
	}
	v := verifier{options}
	v.Workers = config.Workers
	if process := v.Definition.Process; process != nil {
		v.Input = cmp.Or(v.Input, process.Input)
	}
	info, err := os.Stat(path)
	switch {
	case path == "-" || err == nil && !info.IsDir() && !info.Mode().IsRegular():
		return Verdict{}, refusal.Errorf("%s: verify reads a file more than once, so it cannot read a pipe or a device; save the table to a file", path)
	case err != nil:
		return Verdict{}, refusal.Errorf("%s: %w", path, errors.Unwrap(err))
	case info.IsDir():
		return v.folder(ctx, path)
	}
	return v.file(ctx, path)
}

type verifier struct{ VerifyOptions }

func (v verifier) hasTable() bool {
	return v.Definition.spec().NamesTable()
}

var verifyOEISName = regexp.MustCompile(`^[abAB](\d{6})(?:\D|$)`)

func (v verifier) file(ctx context.Context, path string) (Verdict, error) {
	isParquet, err := verifyIsParquet(path)
	if err != nil {
		return Verdict{}, refusal.Errorf("%w", err)
	}
	if isParquet {
		return v.recorded(ctx, []storedFile{{path: path, format: output.Parquet}}, false)
	}
	if v.hasTable() {
		return v.text(ctx, path)
	}
	if _, err := os.Stat(output.Sidecar(path)); err == nil {
		return v.recorded(ctx, []storedFile{{path: path}}, false)
	}
	id := verifyOEISName.FindStringSubmatch(filepath.Base(path))
	if id == nil {
		return Verdict{}, refusal.Errorf("%s: its name does not say which table it holds; add that as for gen, such as: summa verify %s power n=3", path, path)
	}
	v.Definition.Family = "A" + id[1]
	return v.text(ctx, path)
}

// verifyIsParquet goes by either sign, so that a file damaged at its start, or
// renamed, is still taken for Parquet.
func verifyIsParquet(path string) (bool, error) {
	file, err := os.Open(path)
	if err != nil {
		return false, err
	}
	defer func() { _ = file.Close() }()
	var start [4]byte
	_, _ = file.Read(start[:]) // a shorter file is not Parquet
	return string(start[:]) == "PAR1" || strings.EqualFold(filepath.Ext(path), ".parquet"), nil
}

// text checks a b-file or a CSV against the definition that the user gave.
func (v verifier) text(ctx context.Context, path string) (Verdict, error) {
	var src source
	defer src.close()
	subject, err := openSubject(v.Definition.spec(), src.openInput(&Process{Input: v.Input}))
	if err != nil {
		return Verdict{}, err
	}
	axes, err := definition.Columns(subject.Definition, v.Definition.Axes)
	if err != nil {
		return Verdict{}, err
	}
	if axes, err = verify.Survey(ctx, path, axes, v.Workers); err != nil {
		return Verdict{}, err
	}
	check, err := verify.Start(ctx, subject, axes, v.Workers)
	if err != nil {
		return Verdict{}, fmt.Errorf("%s: %w", path, err)
	}
	if err := check.Finish(check.Text(path, nil, v.Definition.With)); err != nil {
		return Verdict{}, err
	}
	return Verdict{check.Rows, 1, 1, check.Warnings}, nil
}

// openSubject checks the parts of a spec that are not its axes.
func openSubject(spec definition.Spec, input engine.Input) (verify.Subject, error) {
	if _, err := new(Options).config(spec.Mod); err != nil {
		return verify.Subject{}, err
	}
	opened, err := catalog.Open(spec, input)
	return verify.Subject{Definition: opened, Mod: uint64(spec.Mod)}, err
}
