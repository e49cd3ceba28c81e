package verify

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"path/filepath"
	"slices"
	"strings"
	"unicode"

	"github.com/summa/summa/internal/format"
	"github.com/summa/summa/internal/record"
	"github.com/summa/summa/internal/refusal"
)

// A recordedFile is an open file, with the record of which rows it must hold.
type recordedFile struct {
	*openFile
	record record.Record
}

func openRecorded(path string) (f recordedFile, err error) {
	if f.openFile, err = (file{path: path}).open(); err != nil {
		return f, err
	}
	part, isPart := record.ParsePart(filepath.Base(path))
	switch {
	case f.Record != nil:
		f.record, err = record.Decode(f.Record)
	case f.Text == nil && f.IsOriginal:
		err = errors.New("the footer is damaged: it does not say which table the file holds")
	case f.Text == nil:
		err = refusal.Errorf("%w; give its definition", errNoRecord)
	case isPart && part.Format != nil && part.Format.Traits().Binary:
		err = fmt.Errorf("it is not %s, so it was cut short or overwritten", part.Format.Traits().Name)
	default:
		f.record, err = record.LoadSidecar(path)
	}
	if err != nil {
		f.close()
	}
	return f, inFile(path, err)
}

var errNoRecord = errors.New("it has no summa footer, which other programs drop when they save a file")

// recorded checks files against the table in their records. In a folder they are
// the first parts, in order.
func (o Options) recorded(ctx context.Context, paths []string, isFolder bool) (Verdict, error) {
	first, err := openRecorded(paths[0])
	if errors.Is(err, record.ErrNoSidecar) {
		return Verdict{}, refusal.Errorf("%w", err)
	} else if err != nil {
		return Verdict{}, err
	}
	first.close()
	s, err := o.recordedSubject(first.path, &first.record)
	if err != nil {
		return Verdict{}, err
	}
	defer s.close()
	c, err := startCheck(ctx, s, first.path, s.axes, o.Workers)
	if err != nil {
		return Verdict{}, err
	}
	if isFolder {
		c.path = filepath.Dir(first.path)
	} else {
		c.expected = first.record.Rows
	}
	if err := c.finish(ctx, c.submitRecorded(paths, &first, isFolder)); err != nil {
		return Verdict{}, err
	}
	return Verdict{Rows: c.rows, Files: len(paths), Parts: first.record.Parts, Warnings: c.warnings}, nil
}

// savedAgain checks a folder into which another program has spread a file, if it kept the record.
func (o Options) savedAgain(ctx context.Context, path string, files []file) (Verdict, error) {
	contents, err := files[0].contents()
	if err != nil {
		return Verdict{}, err
	}
	if contents.Record == nil {
		if o.Spec.Family = idInName(path); o.Spec.Family == "" {
			return Verdict{}, noDefinition(path, "the folder holds no parts of summa's, so it")
		}
		return o.given(ctx, path, files, true)
	}
	r, err := record.Decode(contents.Record)
	if err != nil {
		return Verdict{}, inFile(files[0].path, err)
	}
	s, err := o.recordedSubject(path, &r)
	if err != nil {
		return Verdict{}, err
	}
	defer s.close()
	s.extras = nil
	found, err := attempt{subject: s, path: path, files: files, isUnordered: true, workers: o.Workers}.run(ctx)
	return found.Verdict, err
}

// recordedSubject opens the table in a record. What would be refused on a command
// line is, in a record, a fault of the file.
func (o Options) recordedSubject(path string, r *record.Record) (*subject, error) {
	if r.InputSHA256 != "" {
		// The file leaves no choice of column, so one that is given is the stream's.
		o.InputColumn = cmp.Or(o.InputColumn, o.Column)
		o.Column = ""
	}
	switch {
	case o.OEIS:
		return nil, refusal.Errorf("%s is not text, and --oeis checks a b-file; drop it", path)
	case len(o.Spec.Axes) > 0 || o.Spec.Mod != 0 || o.Column != "" || o.Shift != 0:
		return nil, refusal.Errorf("%s records which table it holds; give only its path, or else a whole definition",
			path)
	case r.InputSHA256 != "" && o.Input == "":
		return nil, refusal.Errorf("%s was made from a stream in a file; name that file with --input", path)
	case r.InputSHA256 == "" && (o.Input != "" || o.InputColumn != ""):
		return nil, refusal.Errorf("%s was not made from a stream in a file; leave out --input", path)
	}
	s, err := openSubject(r.Definition, o)
	if err != nil {
		return nil, damagedTable(path, err)
	}
	if open := slices.IndexFunc(s.axes, isOpen); open >= 0 {
		return nil, damagedTable(path, fmt.Errorf("it lacks the axis %s", s.axes[open].Name))
	}
	if s.stream != nil {
		s.stream.wantedHash = r.InputSHA256
	}
	return s, nil
}

func damagedTable(path string, cause error) error {
	reason, _, _ := strings.Cut(cause.Error(), "\n")
	return fmt.Errorf("%s: the table in its footer is damaged or unknown: %.200s", path, printable(reason))
}

// printable keeps a file's control codes off the terminal.
func printable(text string) string {
	return strings.Map(func(r rune) rune {
		if unicode.IsPrint(r) {
			return r
		}
		return '?'
	}, text)
}

func (c *check) submitRecorded(paths []string, first *recordedFile, isFolder bool) error {
	if rows := c.rowsOfTable(); rows != first.record.TableRows {
		return damagedTable(first.path, fmt.Errorf("it has %d rows, not %d", rows, first.record.TableRows))
	}
	nextRow := first.record.FirstRow
	for _, path := range paths {
		f, err := openRecorded(path)
		if err != nil {
			return err
		}
		if isFolder {
			err = f.checkPlace(first, nextRow)
		}
		if err == nil {
			err = c.submitPart(f)
		}
		if err != nil {
			c.closeLater(f.openFile)
			return err
		}
		nextRow += f.record.Rows
	}
	return nil
}

// checkPlace sees that a part is the one that its name says, of the same table
// as the first, and starts at the row after the part before it.
func (f *recordedFile) checkPlace(first *recordedFile, nextRow int64) error {
	r := f.record
	// How a part is packed does not matter to a reader of the folder.
	r.Compression = first.record.Compression
	r.Encoding = first.record.Encoding
	difference := r.Difference(&first.record)
	if r.Split != first.record.Split {
		difference = cmp.Or(difference, "another split cut it")
	}
	part, _ := record.ParsePart(filepath.Base(f.path))
	switch {
	case r.Part != part.Number || r.Parts != part.Of:
		return fmt.Errorf("%s: it holds part %d of %d, so part %d is missing; "+
			"remove it and run the command that wrote it again", f.path, r.Part, r.Parts, part.Number)
	case difference != "":
		return fmt.Errorf("%s: it belongs to another table than %s: %s", f.path, filepath.Base(first.path), difference)
	case r.FirstRow != nextRow:
		return fmt.Errorf("%s: it starts at row %d of the table, but the part before it ends at row %d",
			f.path, r.FirstRow+1, nextRow)
	}
	return nil
}

// submitPart queues a file, with a ledger of its own.
func (c *check) submitPart(f recordedFile) error {
	l := &ledger{check: c, path: f.path, span: span{f.record.FirstRow, f.record.Rows}, isPart: true}
	p, err := c.planPart(f)
	if err != nil {
		return err
	}
	if f.Text == nil && !f.IsOriginal && p.placing != byCount {
		l.set = newRowSet(l.span, f.Rows)
	}
	if err := c.submit(f.openFile, p, l); err != nil {
		return err
	}
	return c.queue.then(func() error {
		c.warnings = append(c.warnings, p.warnings(f.openFile)...)
		// The rows come first, since they can say where a file was cut.
		if err := l.close(); err != nil || f.Text == nil || f.size == f.record.Length || c.report.hasFaults() {
			return err
		}
		return fmt.Errorf("%s: it has %d bytes, but was written with %d", f.path, f.size, f.record.Length)
	})
}

// planPart sees that a file has the columns that its record calls for. One that
// another program has saved again may have any types, and other columns too.
func (c *check) planPart(f recordedFile) (*plan, error) {
	if f.record.NoHeader && f.Text != nil {
		schema := format.Schema{Extras: c.extras}
		for _, axis := range c.axes {
			schema.Axes = append(schema.Axes, axis.Name)
		}
		if err := f.supplyHeader(schema.Columns()); err != nil {
			return nil, err
		}
	}
	if f.isEmptyText() {
		return new(plan), nil
	}
	if f.IsOriginal {
		if err := c.checkTypes(f); err != nil {
			return nil, err
		}
	}
	if f.Text == nil {
		return newPlan(f.openFile, c.axes, "", 0)
	}
	if err := requireColumns(f.openFile, c.extras); err != nil {
		return nil, err
	}
	p, err := newPlan(f.openFile, c.axes, "", 0)
	if err != nil {
		return nil, errors.New(err.Error()) // In summa's own text, that is a fault and no refusal.
	}
	return p, nil
}

var extraTypes = map[string]string{format.ColumnDigits: format.TypeInt64, format.ColumnLog10: format.TypeDouble}

func (c *check) checkTypes(f recordedFile) error {
	const shown = 8
	var have, want []string
	for i, columnType := range f.Types {
		have = append(have, f.Names[i]+" "+columnType)
	}
	for _, axis := range c.axes {
		want = append(want, axis.Name+" "+format.TypeInt64)
	}
	want = append(want, format.ColumnValue+" "+f.record.Type)
	for _, name := range c.extras {
		want = append(want, name+" "+extraTypes[name])
	}
	if slices.Equal(have, want) && f.record.Type != format.TypeDouble {
		return nil
	}
	return fmt.Errorf("%s: its columns are %.200q, but its footer calls for %.200q",
		f.path, have[:min(len(have), shown)], want)
}
