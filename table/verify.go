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

	"github.com/summa/summa/kernels"
	"github.com/summa/summa/output"
	"github.com/summa/summa/table/internal/verify"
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
		return Verdict{}, kernels.Refuse("%s: verify reads a file more than once, so it cannot read a pipe or a device; save the table to a file", path)
	case err != nil:
		return Verdict{}, kernels.Refuse("%s: %w", path, errors.Unwrap(err))
	case info.IsDir():
		return v.folder(ctx, path)
	}
	return v.file(ctx, path)
}

type verifier struct{ VerifyOptions }

func (v verifier) hasTable() bool {
	d := v.Definition
	return d.Family != "" || d.Sum != nil || d.Process != nil
}

var verifyOEISName = regexp.MustCompile(`^[abAB](\d{6})(?:\D|$)`)

func (v verifier) file(ctx context.Context, path string) (Verdict, error) {
	isParquet, err := verifyIsParquet(path)
	if err != nil {
		return Verdict{}, kernels.Refuse("%w", err)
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
		return Verdict{}, kernels.Refuse("%s: its name does not say which table it holds; add that as for gen, such as: summa verify %s power n=3", path, path)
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
	subject, err := v.subject(v.Definition, &src)
	if err != nil {
		return Verdict{}, err
	}
	axes, err := subject.Columns(v.Definition.Axes)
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

// subject checks the parts of a definition that are not its axes. The source
// takes charge of the input, if there is one.
func (v verifier) subject(d Definition, src *source) (kernels.Subject, error) {
	s := kernels.Subject{Family: d.Family, Sum: (*kernels.SumSpec)(d.Sum), Mod: uint64(d.Mod)}
	_, err := new(Options).config(d.Mod)
	if d.Process != nil {
		process := *d.Process
		process.Input = v.Input
		spec := src.processSpec(&process)
		s.Process = &spec
		err = cmp.Or(err, refuseIf(spec.Start != "" && spec.Input != nil || spec.Inverse && (spec.Start != "" || spec.Input != nil || spec.Struck),
			"a process takes only one of --start, --input and --inverse, and --inverse takes no --struck; drop one"))
	}
	return s, cmp.Or(err,
		refuseIf(d.Family != "" && (d.Sum != nil || d.Process != nil) || d.Sum != nil && d.Process != nil, "a definition needs exactly one of a family, a sum and a process"),
		refuseIf(v.Input != "" && d.Process == nil, "--input applies only to a process; drop it"),
	)
}
