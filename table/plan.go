package table

import (
	"context"
	"math"
	"math/big"
	"slices"

	"github.com/dustin/go-humanize"

	"github.com/summa/summa/internal/batch"
	"github.com/summa/summa/internal/engine"
	"github.com/summa/summa/internal/refusal"
	"github.com/summa/summa/output"
)

// A plan is a definition and its options, checked.
type plan struct {
	opts   Options
	config engine.Config
	schema output.Schema
	source

	profile profile // set by prepare, like the schema's type where it is "auto"
}

func newPlan(path string, def Definition, opts Options) (*plan, error) {
	p := &plan{opts: opts}
	var err error
	if p.config, err = opts.config(def.Mod); err != nil {
		return nil, err
	}
	if p.source, err = openSource(def, p.config); err != nil {
		return nil, err
	}
	if p.schema, err = opts.schema(path, &def); err != nil {
		return nil, err
	}
	ranges := p.kernel.Grid().Ranges()
	p.schema.Index = len(ranges) - 1
	spans := 0
	for axis, r := range ranges {
		if p.schema.Axes = append(p.schema.Axes, r.Name); r.Spans {
			p.schema.Index = axis
			spans++
		}
	}
	if spans > 1 {
		p.schema.Index = -1
	}
	return p, nil
}

// prepare does the kernel's own preparation, and the checks that depend on it.
func (p *plan) prepare(ctx context.Context) error {
	if err := p.kernel.Prepare(ctx); err != nil {
		return err
	}
	p.profile = newProfile(p.kernel)
	if err := p.fitMemory(); err != nil {
		return err
	}
	first, _ := p.partRows(max(1, p.opts.Part))
	if err := engine.CheckSteps(p.kernel, first); err != nil {
		return err
	}
	if p.schema.Format == output.Parquet {
		return p.chooseType(ctx)
	}
	return nil
}

// partRows returns the rows of a part, from 1.
func (p *plan) partRows(part int) (first, count int64) {
	return p.profile.piece(0, p.kernel.Grid().Rows(), int64(part-1), int64(max(1, p.opts.Parts)))
}

// rowsOf returns the rows of some consecutive parts.
func (p *plan) rowsOf(firstPart, lastPart int) (first, count int64) {
	first, _ = p.partRows(firstPart)
	last, count := p.partRows(lastPart)
	return first, last + count - first
}

// fitMemory uses fewer workers where all of them would not fit.
func (p *plan) fitMemory() error {
	// A page is held as values, as plain bytes and encoded, besides the queue.
	buffers := 4*pageSize(p.profile.widest) + taskBytes
	method := p.kernel.Method()
	shared, each := int64(0), method.Memory+buffers
	if method.Sequential {
		shared, each = method.Memory, buffers
	}
	if len(p.schema.Extras) > 0 && p.schema.Format == output.Parquet {
		// The extra columns wait for the end of their row group.
		_, rows := p.partRows(1)
		shared += 16 * min(rows/max(1, p.groupsOf(0, rows)), maxGroupBytes)
	}
	// A table that is smaller than its buffers does not fill them.
	need := shared + each - buffers + int64(min(float64(buffers), 4*p.profile.bytes()))
	if need > p.config.MaxMemory {
		return refusal.Errorf("this table needs about %s of memory, and --max-memory is %s; raise it, or make the table smaller",
			humanize.IBytes(uint64(need)), humanize.IBytes(uint64(p.config.MaxMemory)))
	}
	p.config.Workers = int(max(1, min(int64(p.config.Workers), (p.config.MaxMemory-shared)/each)))
	return nil
}

// chooseType finds the narrowest type that holds the whole table, or checks the
// one that was asked for.
func (p *plan) chooseType(ctx context.Context) error {
	asked, points := p.schema.Type, p.kernel.Grid()
	largestDecimal := new(big.Int).Exp(big.NewInt(10), big.NewInt(38), nil)
	limits := []*big.Int{big.NewInt(math.MaxInt64), largestDecimal.Sub(largestDecimal, big.NewInt(1))}
	types := []string{"int64", "decimal", "string"}
	for i := max(0, slices.Index(types, asked)); ; i++ {
		if p.schema.Type = types[i]; i == len(limits) || p.config.Mod != 0 {
			return nil
		}
		row, found, err := p.kernel.FirstAbove(ctx, 0, points.Rows(), limits[i])
		if err != nil || !found {
			return err
		}
		if asked != "auto" {
			return refusal.Errorf("--type %s cannot hold the value at %s; use --type auto, or end the range before it", asked, points.Describe(points.Point(row)))
		}
	}
}

// newBatch returns an empty batch of the kind that the schema stores.
func (p *plan) newBatch() *batch.Batch {
	out := &batch.Batch{Kind: batch.Digits, CPU: p.config.CPU}
	switch p.schema.Type {
	case "int64":
		out.Kind = batch.Int64
	case "decimal":
		out.Kind = batch.Decimal
	}
	return out
}

func (p *plan) footer(part int) footer {
	first, count := p.partRows(part)
	f := footer{
		Format: formatVersion, Definition: p.definition, Part: part, Parts: max(1, p.opts.Parts), Split: splitVersion,
		FirstRow: first, Rows: count, TableRows: p.kernel.Grid().Rows(), Type: p.schema.Type, Compression: p.schema.Compression,
	}
	if p.input != nil {
		f.InputSHA256 = p.input.sha256()
	}
	return f
}
