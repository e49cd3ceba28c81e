package table

import (
	"cmp"
	"context"
	"errors"
	"strconv"
	"time"

	"github.com/dustin/go-humanize"

	"github.com/summa/summa/internal/refusal"
	"github.com/summa/summa/output"
)

// An Estimate is what writing a table would do.
type Estimate struct {
	Rows   int64
	Format string
	// Type is the Parquet type of the value, and Bytes roughly the size. They
	// are "" and -1 where only computing the table for long would tell.
	Type  string
	Bytes float64
	// Scheme is how values would be computed, and Detail more about that.
	Scheme, Detail string
	CPU            string
}

// DryRun makes the checks of WriteFile, or of Write where the path is empty, and
// writes nothing. It does not look at free space or at what a folder holds.
func DryRun(ctx context.Context, path string, def Definition, opts Options) (Estimate, error) {
	p, err := newPlan(path, def, opts)
	if err != nil {
		return Estimate{}, err
	}
	defer p.close()
	e := Estimate{Rows: p.kernel.Grid().Rows(), Format: string(p.schema.Format), Bytes: -1, CPU: p.config.CPU.String()}
	brief, cancel := context.WithTimeout(ctx, 3*time.Second)
	defer cancel()
	if err = p.prepare(brief); err == nil {
		first := int64(0)
		if opts.Part > 0 {
			first, e.Rows = p.partRows(opts.Part)
		}
		e.Type, e.Bytes = p.schema.Type, p.roughBytes(first, e.Rows)*p.shrinkage(ctx, first, e.Rows)
	} else if errors.Is(err, context.DeadlineExceeded) {
		err = ctx.Err()
	}
	e.Scheme, e.Detail = p.kernel.Method().Scheme, p.kernel.Method().Detail
	return e, err
}

// sample calls visit with rows spread over some, and how many each stands for.
func sample(first, count, samples int64, visit func(row int64, weight float64)) {
	samples = min(samples, count)
	for i := range samples {
		// The offset within each stretch varies, so as not to beat with an axis.
		stretch := count / samples
		visit(first+stretch*i+count%samples*i/samples+int64(float64(stretch)*float64((i*61+50)%101)/101), float64(count)/float64(samples))
	}
}

// roughBytes estimates the size of some rows, from their digits alone.
func (p *plan) roughBytes(first, count int64) (total float64) {
	sample(first, count, 101, func(row int64, weight float64) { total += weight * p.roughRow(row) })
	return total
}

func (p *plan) roughRow(row int64) float64 {
	const bytesPerDigit = 0.43 // in binary, or entropy coded
	digits, extras := float64(p.kernel.Digits(row, 1)), float64(len(p.schema.Extras))
	switch {
	case p.schema.Type == "string" && p.schema.Compression == "zstd", p.schema.Type == "int64",
		p.schema.Type == "decimal" && p.schema.Compression != "none":
		return 1 + digits*bytesPerDigit + 4*extras
	case p.schema.Type == "decimal":
		return 16 + 4*extras
	case p.schema.Type == "string":
		return 4 + digits + 4*extras
	}
	point := p.kernel.Grid().Point(row)
	columns := point[:len(p.schema.Axes)]
	if index := p.schema.Index; p.schema.Format == output.BFile && index >= 0 {
		columns = columns[index:][:1]
	} else if p.schema.Format == output.BFile {
		columns = []int64{row}
	}
	size := digits + 1 + 11*extras
	for _, value := range columns {
		size += float64(len(strconv.FormatInt(value, 10)) + 1)
	}
	return size
}

// shrinkage corrects roughBytes for how well a Parquet table packs, by encoding
// a few pages. It gives up, with 1, where they would be slow to compute.
func (p *plan) shrinkage(ctx context.Context, first, count int64) float64 {
	if p.schema.Format != output.Parquet || count == 0 || p.profile.widest > 20_000 || p.kernel.Method().Sequential {
		return 1
	}
	ctx, cancel := context.WithTimeout(ctx, 300*time.Millisecond)
	defer cancel()
	w := p.newWorker(p.kernel.Filler())
	var encoded, rough float64
	var err error
	sample(first, count, 8, func(row int64, _ float64) {
		page := p.cut(row, first+count-row)
		rows := min(page.count, page.pageRows)
		if err = cmp.Or(err, w.compute(ctx, row, rows)); err == nil {
			err = w.encode(row, rows)
			encoded, rough = encoded+float64(w.chunk.Size()), rough+p.roughBytes(row, rows)
		}
	})
	if err != nil {
		return 1
	}
	return encoded / rough
}

// checkSpace refuses parts that would not fit under a folder, where some of them
// are kept.
func (p *plan) checkSpace(ctx context.Context, folder string, firstPart, lastPart, kept int) error {
	free, known := output.FreeSpace(folder)
	first, count := p.rowsOf(firstPart, lastPart)
	// Parts take about equal work, so it does not matter which are kept.
	size := p.roughBytes(first, count) * (1 - float64(kept)/float64(lastPart-firstPart+1))
	if known && size > free {
		size *= p.shrinkage(ctx, first, count)
	}
	if !known || size <= free {
		return refuseIf(p.schema.Format == output.Parquet && p.groupsOf(p.partRows(firstPart)) > output.MaxGroups, "%w", output.ErrTooManyGroups)
	}
	return refuseSize(size, free)
}

// checkRowsFit makes checkSpace's refusal early where the number of lines alone
// settles it, since preparing a long process takes a pass over its blocks.
func (p *plan) checkRowsFit(folder string) error {
	const shortestLine = 4
	free, known := output.FreeSpace(folder)
	if size := shortestLine * float64(p.kernel.Grid().Rows()); known && p.schema.Format != output.Parquet && size > free && p.definition.Family == "" {
		return refuseSize(size, free)
	}
	return nil
}

func refuseSize(size, free float64) error {
	return refusal.Errorf("the output would take %s or so, and only %s is free there; make the table smaller, or spread it with --parts and --part",
		humanize.SIWithDigits(size, 1, "B"), humanize.SIWithDigits(free, 1, "B"))
}
