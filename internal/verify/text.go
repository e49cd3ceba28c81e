package verify

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"slices"

	"github.com/summa/summa/internal/definition"
	"github.com/summa/summa/output"
)

// A text is an open b-file or CSV.
type text struct {
	path    string
	file    *os.File
	reader  *output.TextReader
	columns *textColumns
}

func openText(path string, axes []definition.Column) (*text, error) {
	file, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	t := &text{path: path, file: file}
	if t.reader, err = output.ReadText(file); err == nil {
		t.columns, err = matchColumns(t.reader, axes)
	}
	if err != nil {
		t.close()
		return nil, t.name(err)
	}
	return t, nil
}

func (t *text) close() { _ = t.file.Close() } // it was only read

// name puts the file's name before an error, if there is one.
func (t *text) name(err error) error {
	if err == nil {
		return nil
	}
	return fmt.Errorf("%s: %w", t.path, err)
}

func (t *text) eachChunk(q *queue, jobFor func(*output.TextChunk) job) error {
	for {
		chunk, err := t.reader.Next()
		if errors.Is(err, io.EOF) {
			return nil
		} else if err != nil {
			return t.name(err)
		}
		if err := q.submit(jobFor(chunk)); err != nil {
			return err
		}
	}
}

// Text checks a b-file or a CSV. With a span it is one of summa's own parts,
// and must hold just those rows and the extra columns; without, the whole table.
func (c *Check) Text(path string, part *Span, extras []string) error {
	t, err := openText(path, c.axes)
	if errors.Is(err, output.ErrNoRows) && part != nil && part.Rows == 0 {
		return nil
	} else if err != nil {
		return err
	}
	defer t.close()
	whole := stretch{maySkip: t.columns.maySkip && part == nil}
	for _, name := range extras {
		if !slices.Contains(t.reader.Header, name) {
			return fmt.Errorf("%s: the column %s is missing", path, name)
		}
	}
	err = t.eachChunk(c.queue, func(chunk *output.TextChunk) job {
		s := &scan{text: t, chunk: chunk, rows: stretch{maySkip: whole.maySkip}}
		if !t.columns.hasPlaces() {
			_ = c.queue.wait() // submit returns the error too
			s.counted = whole.count
		}
		return func(ctx context.Context, w *worker) func() error {
			defer chunk.Release()
			fault := s.run(ctx, w)
			return func() error {
				if whole.count == 0 && s.rows.count > 0 {
					if err := c.checkStart(&s.rows, part); err != nil {
						return t.name(err)
					}
				}
				return t.name(cmp.Or(whole.join(c, &s.rows), fault))
			}
		}
	})
	if err != nil {
		return err
	}
	return c.queue.then(func() error {
		c.Rows += whole.count
		c.warnOf(t, &whole)
		return t.name(c.checkEnd(&whole, part))
	})
}

func (c *Check) warnOf(t *text, rows *stretch) {
	if titles := t.reader.Titles; len(titles) > 0 {
		c.warn("%s: line %d%s taken for a title, and not checked", t.path, titles[0], andMore(int64(len(titles)), " was", " were"))
	}
	if unused := t.columns.unused; len(unused) > 0 {
		c.warn("%s: the column %.40q%s not checked", t.path, unused[0], andMore(int64(len(unused)), " was", " were"))
	}
	if rows.skipped > 0 {
		c.warn("%s: line %d: the row %s%s skipped", t.path, rows.firstSkip.line, c.Describe(rows.firstSkip.row), andMore(rows.skipped, " is", " are"))
	}
}

func andMore(count int64, singular, plural string) string {
	if count == 1 {
		return singular
	}
	return fmt.Sprintf(" and %d more%s", count-1, plural)
}

func (c *Check) warn(format string, args ...any) {
	c.Warnings = append(c.Warnings, fmt.Sprintf(format, args...))
}
