// Package pool carries out a plan on every core.
//
// Workers take tasks of a few megabytes. Each computes, encodes and compresses a page at
// a time, and hands it to a bounded queue, which writes the pages in order. An engine that
// cannot jump to a row is sequential: the workers then share its filler in turn, a page
// each, and only encode side by side.
package pool

import (
	"context"
	"encoding/json"
	"io"
	"sync/atomic"

	"github.com/summa/summa/internal/format"
	"github.com/summa/summa/internal/plan"
)

// A Pool writes the files of one prepared plan. Its workers keep their state from one
// file to the next.
type Pool struct {
	Plan *plan.Plan
	// OnProgress, unless nil, is called after each page, by one goroutine at a time,
	// with the fraction of the work that is done.
	OnProgress func(fraction float64)
	// PartsDue is how many parts are to be written in all. Parts take about equal work.
	PartsDue int

	// Rows and Bytes have been written so far.
	Rows, Bytes int64
	partsDone   int
	additions   atomic.Int64

	workers []*worker
	spare   []*format.Chunk
}

// New returns a pool that expects to write one part.
func New(p *plan.Plan) *Pool { return &Pool{Plan: p, PartsDue: 1} }

// Additions returns the engine's tally of the additions that made the rows.
func (p *Pool) Additions() int64 { return p.additions.Load() }

// WritePart writes one whole file.
func (p *Pool) WritePart(ctx context.Context, out io.Writer, part int) error {
	record, err := json.Marshal(p.Plan.Record(part))
	if err != nil {
		return err
	}
	sink := format.NewSink(out)
	writer := p.Plan.Format.NewWriter(sink, p.Plan.Schema)
	profile := p.Plan.Profile(part)
	bytesBefore, row := p.Bytes, profile.First
	write := func(chunk *format.Chunk) error {
		rows := chunk.Rows
		if err := writer.Write(chunk); err != nil {
			return err
		}
		if err := sink.Take(chunk); err != nil {
			return err
		}
		row += rows
		p.Rows += rows
		p.Bytes = bytesBefore + sink.Len()
		if p.OnProgress != nil {
			p.OnProgress(min(1, (float64(p.partsDone)+profile.Fraction(row))/float64(p.PartsDue)))
		}
		return p.Plan.CheckHeld(0, writer.Held())
	}
	if err := p.fill(ctx, p.Plan.Tasks(profile, !sink.IsHidden()), write); err != nil {
		return err
	}
	if err := writer.Close(record); err != nil {
		return err
	}
	p.Bytes = bytesBefore + sink.Len()
	p.partsDone++
	return sink.Flush()
}
