package pool

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"strings"
	"testing"

	"github.com/summa/summa/internal/batch"
	"github.com/summa/summa/internal/definition"
	"github.com/summa/summa/internal/engine"
	"github.com/summa/summa/internal/plan"
	"github.com/summa/summa/internal/split"
)

// A scripted table has the value 0 in every row, and calls a function before each Fill.
type scripted struct {
	engine.Table
	isSequential bool
	before       func(first, count int64) error
}

func (s scripted) Filler() engine.Filler { return s }
func (s scripted) Method() engine.Method { return engine.Method{Sequential: s.isSequential} }

func (s scripted) Fill(_ context.Context, out *batch.Batch, first, count int64) error {
	for range count {
		out.AppendWord(0)
	}
	return s.before(first, count)
}

func poolOf(t *testing.T, table scripted, workers int) *Pool {
	spec := definition.Spec{Process: &definition.Process{Blocks: "1"}, Axes: []string{"m=1..1e6"}}
	p, err := plan.New(t.Context(), spec, nil, "", plan.Options{Format: "bfile", Workers: workers})
	if err != nil {
		t.Fatal(err)
	}
	table.Table = p.Table
	p.Table = table
	if err := p.Prepare(t.Context(), split.Current); err != nil {
		t.Fatal(err)
	}
	return New(p)
}

func TestTheErrorOfTheEarliestRowIsReported(t *testing.T) {
	laterFailed := make(chan struct{})
	before := func(first, count int64) error {
		const early, late = 1000, 300_000
		switch {
		case first <= early && early < first+count:
			<-laterFailed
			return errors.New("early")
		case first <= late && late < first+count:
			close(laterFailed)
			return errors.New("late")
		}
		return nil
	}
	if err := poolOf(t, scripted{before: before}, 2).WritePart(t.Context(), io.Discard, 1); fmt.Sprint(err) != "early" {
		t.Errorf("got %v", err)
	}
}

func TestASequentialFillerGetsItsRowsInOrderUntilItFails(t *testing.T) {
	var next int64
	errEnd := errors.New("the end")
	before := func(first, count int64) error {
		if first != next {
			t.Errorf("row %d was asked for, and %d was next", first, next)
		}
		if first > 500_000 {
			next = -1
			return errEnd
		}
		next += count
		return nil
	}
	workers := poolOf(t, scripted{before: before, isSequential: true}, 4)
	if err := workers.WritePart(t.Context(), io.Discard, 1); !errors.Is(err, errEnd) || workers.Rows < 500_000 {
		t.Errorf("got %v after %d rows", err, workers.Rows)
	}
}

func TestAPanicBecomesAnError(t *testing.T) {
	for _, isSequential := range []bool{false, true} {
		table := scripted{before: func(_, _ int64) error { panic("broken") }, isSequential: isSequential}
		err := poolOf(t, table, 3).WritePart(t.Context(), io.Discard, 1)
		if !strings.Contains(fmt.Sprint(err), "broken") {
			t.Errorf("got %v", err)
		}
	}
}

func TestAPipeGetsTheFirstRowsBeforeManyAreComputed(t *testing.T) {
	var pipe bytes.Buffer
	before := func(first, count int64) error {
		if first < 10_000 && (count > max(1, first) || int64(bytes.Count(pipe.Bytes(), []byte("\n"))) != first) {
			t.Errorf("%d rows from row %d were computed with %d bytes written", count, first, pipe.Len())
		}
		return nil
	}
	workers := poolOf(t, scripted{before: before}, 1)
	if err := workers.WritePart(t.Context(), &pipe, 1); err != nil || workers.Rows != 1e6 {
		t.Errorf("got %d rows, %v", workers.Rows, err)
	}
}
