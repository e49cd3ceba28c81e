package input

import (
	"bufio"
	"context"
	"errors"
	"fmt"
	"io"
	"slices"

	"github.com/summa/summa/internal/format"
	"github.com/summa/summa/internal/progress"
	"github.com/summa/summa/internal/textfile"
)

// indexHeadings are the names of a column that numbers the entries.
var indexHeadings = []string{"t", "n", "index"}

// A copier writes a text's entries in canonical spelling, one a line.
type copier struct {
	text   *textfile.Reader
	sink   *bufio.Writer
	column int
	// isChosen is set where the user chose the column, so that nothing is in doubt.
	isChosen bool
	// isIndexed is set where the first column must count up by one.
	isIndexed      bool
	wanted, copied int64
	line, index    int64 // of the last row
}

func (c *copier) chooseColumn(choice string) (err error) {
	t := c.text
	switch {
	case t.List && choice != "":
		return errors.New("it is a list of terms, so it has no columns; drop --column")
	case t.List && t.Grouped && c.wanted == 1:
		return c.mayBeGrouped()
	case t.List:
		return nil
	case choice != "":
		c.isChosen = true
		c.column, err = format.FindColumn(t.Header, t.Columns, choice)
		return err
	}
	c.column = slices.Index(t.Header, textfile.ValueHeading)
	if c.column < 0 {
		c.column = t.Columns - 1
	}
	c.isIndexed = t.Columns == 2 && (t.Header == nil || slices.Contains(indexHeadings, t.Header[0]))
	switch {
	case t.Columns == 1:
	case t.Header != nil && slices.Contains(indexHeadings, t.Header[c.column]):
		return fmt.Errorf("its last column, %s, looks like an index; choose the stream's with --column",
			t.Header[c.column])
	case t.Header != nil:
	case t.Grouped && (t.Columns > 2 || !t.Counts):
		return c.mayBeGrouped()
	case t.Columns > 2 && (t.Wrapped || t.Spaced() || t.Ragged):
		return fmt.Errorf("line %d has %d numbers, and more lines follow: it could be a table or one list; "+
			"choose a table's column with --column, or put a list on one line", t.FirstLine, t.Columns)
	}
	return nil
}

func (c *copier) mayBeGrouped() error {
	return fmt.Errorf("line %d could be %d numbers, or one that is written in thousands; "+
		"write each entry with digits alone, or choose a column with --column", c.text.FirstLine, c.text.Columns)
}

func (c *copier) copyAll(ctx context.Context) error {
	for c.copied < c.wanted {
		if err := progress.Report(ctx, "reading the input", float64(c.copied), float64(c.wanted)); err != nil {
			return err
		}
		chunk, err := c.text.Next()
		if errors.Is(err, io.EOF) {
			return fmt.Errorf("it ends at line %d after %d entries, and these blocks need %d; "+
				"give more, or lower the end of m", c.line, c.copied, c.wanted)
		} else if err != nil {
			return err
		}
		if err := c.copyChunk(chunk); err != nil {
			return err
		}
		chunk.Release()
	}
	return nil
}

func (c *copier) copyChunk(chunk *textfile.Chunk) error {
	for c.copied < c.wanted && chunk.Scan() {
		if err := c.checkIndex(chunk); err != nil {
			return err
		}
		end := c.column + 1
		if c.text.List {
			end = len(chunk.Fields)
		}
		for column := c.column; column < end && c.copied < c.wanted; column++ {
			if err := c.copyField(chunk, column); err != nil {
				return fmt.Errorf("line %d: %w", chunk.Line, err)
			}
		}
		c.line = chunk.Line
	}
	return chunk.Err()
}

// checkIndex refuses a gap or a shuffle, which would move the later entries.
func (c *copier) checkIndex(chunk *textfile.Chunk) error {
	const advice = "a stream needs every entry, in order, unless --column 2 says to take it as it stands"
	if !c.isIndexed {
		return nil
	}
	index, err := chunk.Index(0)
	if err != nil {
		return fmt.Errorf("%w, or add --column 2 if the first column is no index", err)
	}
	if c.copied > 0 && index != c.index+1 {
		return fmt.Errorf("line %d has index %d after %d; %s", chunk.Line, index, c.index, advice)
	}
	c.index = index
	return nil
}

func (c *copier) copyField(chunk *textfile.Chunk, column int) error {
	text, isRounded, err := chunk.Integer(column)
	field := chunk.Fields[column]
	isThousands := column > 0 && len(field) == len("000") && field[0] == '0'
	switch {
	case err != nil:
		return err
	case isRounded:
		return fmt.Errorf("%.40q may have been rounded by a spreadsheet; save the column as text, with all its digits",
			field)
	case isThousands && c.text.Header == nil && !c.isChosen:
		return fmt.Errorf("%q could be an entry, or the end of a number written in thousands; "+
			"write each entry with digits alone", field)
	}
	c.copied++
	_, _ = c.sink.Write(text) // An error here is also the next call's.
	return c.sink.WriteByte('\n')
}
