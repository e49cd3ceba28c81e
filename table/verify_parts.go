package table

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"iter"
	"math/big"
	"os"
	"path/filepath"
	"reflect"
	"strings"
	"unicode"

	"github.com/summa/summa/internal/definition"
	"github.com/summa/summa/internal/refusal"
	"github.com/summa/summa/internal/verify"
	"github.com/summa/summa/output"
)

// folder checks the parts as far as the first that is missing.
func (v verifier) folder(ctx context.Context, path string) (Verdict, error) {
	entries, err := os.ReadDir(path)
	if err != nil {
		return Verdict{}, refusal.Errorf("%w", err)
	}
	var next output.Part // names sort in the order of their numbers
	var files []storedFile
	var strays []string
	found := 0
	for _, entry := range entries {
		part, isPart := output.ParsePart(entry.Name())
		switch {
		case strings.HasPrefix(entry.Name(), "."):
			continue
		case !isPart:
			strays = append(strays, entry.Name())
			continue
		case found == 0:
			next = output.Part{Number: 1, Of: part.Of, Format: part.Format}
		case part.Of != next.Of || part.Format != next.Format:
			return Verdict{}, fmt.Errorf("%s: %s does not belong with parts like %s; move one set away", path, part.Name(), output.Part{Number: 1, Of: next.Of, Format: next.Format}.Name())
		}
		if found++; part == next {
			files = append(files, storedFile{path: filepath.Join(path, part.Name()), format: part.Format})
			next.Number++
		}
	}
	if found == 0 {
		return Verdict{}, fmt.Errorf("%s: the folder holds no parts, which have names like part-00001-of-00008.parquet", path)
	}
	var verdict Verdict
	if len(files) > 0 {
		if verdict, err = v.recorded(ctx, files, true); err != nil {
			return Verdict{}, err
		}
	}
	if found < next.Of {
		return Verdict{}, fmt.Errorf("%s: %s is missing, and %d of the %d parts are there; run the command that wrote them again", path, next.Name(), found, next.Of)
	}
	for _, name := range strays {
		if filepath.Ext(name) == filepath.Ext(next.Name()) {
			return Verdict{}, fmt.Errorf("%s: %s is not one of the parts, but a reader of the folder would take in its rows; move it away", path, name)
		}
		verdict.Warnings = append(verdict.Warnings, fmt.Sprintf("%s: %s is not one of the parts, and was not checked", path, name))
	}
	return verdict, nil
}

// recorded checks files against the table in their footers. In a folder they
// are the first parts, in order.
func (v verifier) recorded(ctx context.Context, files []storedFile, isFolder bool) (Verdict, error) {
	first := files[0]
	if d := v.Definition; v.hasTable() || len(d.Axes) > 0 || d.Mod != 0 {
		return Verdict{}, refusal.Errorf("%s records which table it holds, so it takes no definition; give only its path", first.path)
	}
	if err := first.load(); err != nil {
		return Verdict{}, err
	}
	var src source
	defer src.close()
	check, err := v.start(ctx, &first, &src)
	if err != nil {
		return Verdict{}, err
	}
	nextRow := first.footer.FirstRow
	for i := 0; i < len(files) && err == nil; i++ {
		file := files[i] // a copy, so that its footer is not kept
		if err = file.load(); err == nil && isFolder {
			err = file.checkPlace(&first, nextRow)
		}
		if err == nil {
			nextRow, err = nextRow+file.footer.Rows, file.checkRows(check)
		}
	}
	if err := check.Finish(err); err != nil {
		return Verdict{}, err
	}
	return Verdict{check.Rows, len(files), first.footer.Parts, check.Warnings}, nil
}

// start sets up the check of the table in a footer. What would be refused on a
// command line is, in a footer, a fault of the file.
func (v verifier) start(ctx context.Context, f *storedFile, src *source) (*verify.Check, error) {
	d, hash := f.footer.Definition, f.footer.InputSHA256
	if hash != "" && v.Input == "" {
		return nil, refusal.Errorf("%s was made from a stream in a file; name that file with --input", f.path)
	} else if hash == "" && v.Input != "" {
		return nil, refusal.Errorf("%s was not made from a stream in a file; leave out --input", f.path)
	}
	damaged := func(cause error) error {
		reason, _, _ := strings.Cut(cause.Error(), "\n")
		return fmt.Errorf("%s: the table in its footer is damaged or unknown: %.200s", f.path, strings.Map(verifyPrintable, reason))
	}
	var inputErr error
	input := src.openInput(&Process{Input: v.Input})
	if hash != "" {
		input = func(ctx context.Context, entries int64) (replay iter.Seq2[*big.Int, error], _ error) {
			if replay, inputErr = src.input.read(ctx, entries); inputErr == nil && src.input.sha256() != hash {
				inputErr = fmt.Errorf("%s was made from another stream than the first %d entries of %s", f.path, entries, v.Input)
			}
			return replay, inputErr
		}
	}
	subject, err := openSubject(d, input)
	if err != nil {
		return nil, damaged(err)
	}
	axes, err := definition.Columns(subject.Definition, d.Axes)
	if err != nil {
		return nil, damaged(err)
	}
	for _, axis := range axes {
		if !axis.Given && !axis.Optional {
			return nil, damaged(fmt.Errorf("it lacks the axis %s", axis.Name))
		}
	}
	check, err := verify.Start(ctx, subject, axes, v.Workers)
	if err != nil {
		return nil, cmp.Or(context.Cause(ctx), inputErr, damaged(err))
	}
	if rows := check.TableRows(); rows != f.footer.TableRows {
		return nil, check.Finish(damaged(fmt.Errorf("it has %d rows, not %d", rows, f.footer.TableRows)))
	}
	return check, nil
}

// verifyPrintable keeps a footer's control codes off the terminal.
func verifyPrintable(r rune) rune {
	if unicode.IsPrint(r) {
		return r
	}
	return '?'
}

// checkPlace sees that a part is the one that its name says, of the same table
// as the first, and starts at the row after the part before it.
func (f *storedFile) checkPlace(first *storedFile, nextRow int64) error {
	table := func(r footer) footer {
		r.Part, r.FirstRow, r.Rows, r.Length, r.Compression = 0, 0, 0, 0, ""
		return r
	}
	part, _ := output.ParsePart(filepath.Base(f.path))
	switch r := f.footer; {
	case r.Part != part.Number || r.Parts != part.Of:
		return fmt.Errorf("%s: it holds part %d of %d, so part %d is missing; remove it and run the command that wrote it again", f.path, r.Part, r.Parts, part.Number)
	case !reflect.DeepEqual(table(r), table(first.footer)):
		return fmt.Errorf("%s: it belongs to another table, type or split than %s", f.path, filepath.Base(first.path))
	case r.FirstRow != nextRow:
		return fmt.Errorf("%s: it starts at row %d of the table, but the part before it ends at row %d", f.path, r.FirstRow+1, nextRow)
	}
	return nil
}

func (f *storedFile) checkRows(check *verify.Check) error {
	r := f.footer
	span := verify.Span{First: r.FirstRow, Rows: r.Rows}
	if f.parquet != nil {
		return check.Parquet(f.path, f.parquet, span, r.Type, r.Definition.With)
	}
	// The rows come first, since they can say where a file was cut.
	if err := check.Text(f.path, &span, r.Definition.With); errors.Is(err, refusal.Err) {
		return errors.New(err.Error())
	} else if err != nil {
		return err
	}
	if f.size != r.Length {
		return fmt.Errorf("%s: it has %d bytes, but was written with %d", f.path, f.size, r.Length)
	}
	return nil
}
