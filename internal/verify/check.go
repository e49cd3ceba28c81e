// Package verify compares the rows of files with an oracle, on every core, and
// finds the first that is wrong, missing or out of place.
package verify

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"strconv"
	"strings"

	"github.com/summa/summa/internal/definition"
	"github.com/summa/summa/internal/grid"
	"github.com/summa/summa/internal/oracle"
	"github.com/summa/summa/output"
)

// batchRows keeps a batch's points and residues in the first-level cache.
const batchRows = 512

// A Check runs through the files of one table, in order. A method may return
// before its file has been checked; Finish gives the verdict.
type Check struct {
	// Rows counts those found right, and Warnings is what a person should also know.
	Rows     int64
	Warnings []string

	subject Subject
	oracle  *oracle.Oracle
	axes    []definition.Column
	queue   *queue
}

// A Subject is the definition that files are checked against, and its modulus.
type Subject struct {
	definition.Definition
	Mod uint64
}

// A Span is the rows of a table that a file must hold.
type Span struct{ First, Rows int64 }

// Start starts the workers for a table. Finish stops them.
func Start(ctx context.Context, subject Subject, axes []definition.Column, workers int) (*Check, error) {
	oracle, err := subject.Oracle(ctx, definition.RangesOf(axes), subject.Mod)
	if err != nil {
		return nil, err
	}
	if oracle.Serial {
		workers = min(workers, 4)
	}
	c := &Check{oracle: oracle, axes: axes, subject: subject}
	c.queue = newQueue(ctx, workers, func() *worker { return &worker{Check: c, cursor: oracle.Cursor()} })
	return c, nil
}

// TableRows returns the number of rows in the whole table.
func (c *Check) TableRows() int64 { return c.oracle.Grid.Rows() }

// Finish returns the first fault in the files, or else the one that the caller
// met after them, if any.
func (c *Check) Finish(later error) error {
	defer c.queue.close()
	return cmp.Or(c.queue.wait(), later)
}

// Describe names the point of a row, as "n=3 x=5".
func (c *Check) Describe(row int64) string { return c.describe(c.oracle.Grid.Point(row)) }

func (c *Check) describe(p grid.Point) string {
	words := make([]string, len(c.axes))
	for i, axis := range c.axes {
		words[i] = fmt.Sprintf("%s=%d", axis.Name, p[i])
	}
	return strings.Join(words, " ")
}

// A worker holds what one goroutine reuses from job to job.
type worker struct {
	*Check
	cursor  oracle.Cursor
	points  []grid.Point
	want    [batchRows]uint64
	columns []output.ParquetColumn
	entries []entry
}

// expect fills want for the points, and returns how many it could.
func (w *worker) expect(ctx context.Context) (int, error) {
	if w.cursor(ctx, w.want[:len(w.points)], w.points) == nil {
		return len(w.points), nil
	}
	for i := range w.points {
		if err := w.cursor(ctx, w.want[i:i+1], w.points[i:i+1]); err != nil {
			// Not wrapped: a row that the oracle refuses is a fault of the file.
			return i, fmt.Errorf("this row cannot be right, or cannot be checked: %s", err.Error())
		}
	}
	return len(w.points), nil
}

// wrongValue explains a value that is not the one at points[i].
func (w *worker) wrongValue(i int, digits []byte) error {
	if w.subject.Mod != 0 {
		return fmt.Errorf("the value %s is wrong; it should be %d", abbreviate(digits), w.want[i])
	}
	return fmt.Errorf("the value %s is wrong", abbreviate(digits))
}

func abbreviate(digits []byte) string {
	const end = 20
	if len(digits) <= 2*end+3 {
		return string(digits)
	}
	return fmt.Sprintf("%s...%s (%d digits)", digits[:end], digits[len(digits)-end:], len(digits))
}

func checkDigitCount(claim int64, digits []byte) error {
	if claim != int64(len(digits)) {
		return fmt.Errorf("digits is %d, but the value has %d", claim, len(digits))
	}
	return nil
}

// checkLog10 allows for a double's rounding, and for a spreadsheet's 15 digits.
func checkLog10(claim float64, digits []byte) error {
	const leading, tolerance = 18, 1e-13
	var head int64
	for _, digit := range digits[:min(len(digits), leading)] {
		head = 10*head + int64(digit-'0')
	}
	truth := math.Log10(float64(head)) + float64(max(0, len(digits)-leading))
	if claim == truth || head > 0 && math.Abs(claim-truth) <= tolerance*max(1, truth) {
		return nil
	}
	return fmt.Errorf("log10 is %s, but should be %s", strconv.FormatFloat(claim, 'g', -1, 64), strconv.FormatFloat(truth, 'g', 15, 64))
}
