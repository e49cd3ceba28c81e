package verify

import (
	"context"
	"errors"
	"slices"
	"strconv"
	"time"

	"github.com/summa/summa/internal/batch"
	"github.com/summa/summa/internal/engine"
	"github.com/summa/summa/internal/grid"
	"github.com/summa/summa/internal/refusal"
	"github.com/summa/summa/internal/vector"
)

// The limits on computing all the right values of one report.
const (
	rightTime   = 3 * time.Second
	rightMemory = 256 << 20
	// A row whose index may be mistyped is not worth as long a wait.
	suspectRightTime = rightTime / 10
)

// A rightValue is what a faulty row should hold. The oracle knows only its residue.
type rightValue struct {
	point   grid.Point
	residue uint64
	shown   string // empty until the value is known
	// isSuspect is set where the row's index may be what is wrong.
	isSuspect bool
	// isDisputed is set where an engine's value does not have the residue.
	isDisputed bool
}

func (r *rightValue) String() string {
	switch {
	case r.isDisputed:
		return "summa's own value fails the check too, which is a bug; please report it with the command"
	case r.shown == "":
		return "the right value could not be computed quickly"
	}
	return "it should be " + r.shown
}

// findRightValues asks an engine for the value at each reported point. A value is
// shown only if it has the residue that the oracle gave.
func (c *check) findRightValues(ctx context.Context) {
	ctx, cancel := context.WithTimeout(ctx, rightTime)
	defer cancel()
	for _, found := range c.report.faults {
		right := found.right
		switch {
		case right == nil:
		case c.mod != 0:
			right.shown = strconv.FormatUint(right.residue, 10)
		case ctx.Err() == nil:
			text := c.awaitValue(ctx, right)
			if text != nil {
				right.shown = abridge(text)
				right.isDisputed = c.residueOf(text) != right.residue
			}
		}
	}
}

// awaitValue returns nil if the engine fails or runs out of time. It does not wait for
// one that is deep in a multiplication.
func (c *check) awaitValue(ctx context.Context, right *rightValue) []byte {
	if right.isSuspect {
		var cancel context.CancelFunc
		ctx, cancel = context.WithTimeout(ctx, suspectRightTime)
		defer cancel()
	}
	done := make(chan []byte, 1)
	go func() {
		text, _ := c.valueAt(ctx, right.point) // The report says only that there is no value.
		done <- text
	}()
	select {
	case text := <-done:
		return text
	case <-ctx.Done():
		return nil
	}
}

func (c *check) valueAt(ctx context.Context, point grid.Point) (text []byte, err error) {
	defer refusal.Recover(&err)
	cpu := slices.Max(vector.Available())
	config := engine.Config{Scheme: "auto", CPU: cpu, Workers: 1, MaxMemory: rightMemory}
	table, err := c.Table(c.rangesAround(point), config)
	if err != nil {
		return nil, err
	}
	if err := table.Prepare(ctx); err != nil {
		return nil, err
	}
	row, ok := (&locator{grid: table.Grid()}).row(&point)
	if !ok {
		return nil, errors.New("the table lacks the point")
	}
	values := batch.Batch{Kind: batch.Text, CPU: cpu}
	if err := table.Filler().Fill(ctx, &values, row, 1); err != nil {
		return nil, err
	}
	if err := values.Finish(); err != nil {
		return nil, err
	}
	return values.Text[values.Starts[0]:values.Ends[0]], nil
}

// rangesAround returns ranges whose table has a point.
func (c *check) rangesAround(point grid.Point) (ranges []grid.Range) {
	for i, axis := range c.Axes() {
		r := grid.Range{Name: axis.Name, First: point[i], Last: point[i]}
		// An inverse process has a column of entries, where its axis counts blocks of them.
		if axis.Name != c.axes[i].Name {
			r.First = axis.Min
			r.Spans = true
		}
		ranges = append(ranges, r)
	}
	return ranges
}
