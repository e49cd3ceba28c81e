// Package plan decides everything about writing a table before any row is written.
//
// New checks a definition and its options, and opens the table. Prepare does the
// slower steps: it cuts the table into parts, fits the workers into memory, and chooses
// the type of the values. Tasks then cuts one part into the pieces that workers take.
//
// Whatever shapes the bytes of a file depends on the table and its schema alone. That
// is why the workers, the scheme, the processor and the memory cannot change a byte.
package plan

import (
	"cmp"
	"context"
	"slices"

	"github.com/summa/summa/internal/catalog"
	"github.com/summa/summa/internal/definition"
	"github.com/summa/summa/internal/engine"
	"github.com/summa/summa/internal/format"
	"github.com/summa/summa/internal/grid"
	"github.com/summa/summa/internal/record"
	"github.com/summa/summa/internal/split"
)

// A Plan is a definition and its options, checked.
type Plan struct {
	Options Options
	Config  engine.Config
	Format  format.Format
	// Schema's Type is format.TypeAuto until it is chosen.
	Schema format.Schema
	Table  engine.Table
	// Spec is in the one form that records hold.
	Spec  definition.Spec
	Input *Input // nil unless a process reads a file

	// isMeasured is set where the table's Digits is close, and not only an upper bound.
	isMeasured bool

	// These are set by Cut.
	Split split.Split
	// QueueBytes is how much encoded output may wait for its turn.
	QueueBytes int64
	wanted     Profile // of the parts that are to be written
	// maxPageBytes makes pages of text smaller where memory is short.
	maxPageBytes int64
}

// New checks a definition and its options, for a path that is empty for a stream. It
// is quick, unless Options.MaxDigits makes it look at values.
func New(ctx context.Context, spec definition.Spec, input *Input, path string, options Options) (*Plan, error) {
	config, err := options.Config(spec.Mod)
	if err != nil {
		return nil, err
	}
	p := &Plan{Options: options, Config: config, Input: input}
	opened, err := catalog.Open(spec, input.reader())
	if err != nil {
		return nil, err
	}
	ranges, err := grid.ParseAxes(opened.Name(), opened.Axes(), spec.Axes)
	if err != nil {
		return nil, err
	}
	if p.Format, p.Schema, err = options.storage(path, spec); err != nil {
		return nil, err
	}
	if options.MaxDigits != 0 {
		if ranges, err = p.endAtMaxDigits(ctx, opened, ranges); err != nil {
			return nil, err
		}
	}
	if p.Table, err = opened.Table(ranges, config); err != nil {
		return nil, err
	}

	p.Spec = opened.Spec()
	p.Spec.Mod = spec.Mod
	p.Spec.With = slices.Concat(spec.With)
	for _, r := range ranges {
		p.Spec.Axes = append(p.Spec.Axes, r.String())
	}
	points := p.Table.Grid()
	p.Schema.Index = format.IndexOf(points.Ranges())
	for _, r := range points.Ranges() {
		p.Schema.Axes = append(p.Schema.Axes, r.Name)
	}
	if measurer, ok := opened.(definition.Measurer); ok && points.Rows() > 0 {
		_, p.isMeasured = measurer.DigitsAt(points.Point(0))
	}
	return p, nil
}

// Prepare makes the plan ready for Tasks: it calls Cut and then ChooseType.
func (p *Plan) Prepare(ctx context.Context, splitVersion int) error {
	if err := p.Cut(ctx, splitVersion); err != nil {
		return err
	}
	return p.ChooseType(ctx)
}

// Cut prepares the table, cuts it into parts, and checks the limits on those that are wanted.
func (p *Plan) Cut(ctx context.Context, splitVersion int) (err error) {
	if err := p.Table.Prepare(ctx); err != nil {
		return err
	}
	if p.Split, err = split.New(ctx, splitVersion, p.Table, max(1, p.Options.Parts)); err != nil {
		return err
	}
	first, count := p.WantedRows()
	p.wanted = newProfile(p.Table, first, count)
	return cmp.Or(p.fitMemory(), engine.CheckSteps(p.Table, first), p.checkGroups())
}

// WantedParts returns the first and the last part to be written. They count from 1.
func (p *Plan) WantedParts() (first, last int) {
	if p.Options.Part > 0 {
		return p.Options.Part, p.Options.Part
	}
	return 1, max(1, p.Options.Parts)
}

// WantedRows returns the rows of the WantedParts.
func (p *Plan) WantedRows() (first, count int64) { return p.Split.Rows(p.WantedParts()) }

// Profile returns that of one part.
func (p *Plan) Profile(part int) Profile {
	if first, last := p.WantedParts(); part == first && part == last {
		return p.wanted
	}
	first, count := p.Split.Rows(part, part)
	return newProfile(p.Table, first, count)
}

// Widest estimates the digits of the longest value that is wanted.
func (p *Plan) Widest() int64 { return p.wanted.widest }

// HasCloseDigits reports whether the table's estimates of digits are close. If not,
// they may be many times too high, and nothing may be refused by them.
func (p *Plan) HasCloseDigits() bool { return p.isMeasured || p.Config.Mod != 0 }

// Record returns what a part is to say of itself.
func (p *Plan) Record(part int) record.Record {
	first, count := p.Split.Rows(part, part)
	return record.Record{
		Format:      record.Version,
		Definition:  p.Spec,
		InputSHA256: p.Input.hash(),
		Part:        part,
		Parts:       p.Split.Parts,
		Split:       p.Split.Version,
		FirstRow:    first,
		Rows:        count,
		TableRows:   p.Table.Grid().Rows(),
		Type:        p.Schema.Type,
		Compression: p.Schema.Compression,
		Encoding:    p.Schema.Encoding,
	}
}
