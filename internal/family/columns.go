package family

import (
	"context"
	"slices"
	"strings"

	"github.com/summa/summa/internal/batch"
	"github.com/summa/summa/internal/engine"
	"github.com/summa/summa/internal/family/product"
)

// A short run ends before a kernel has got going. But if every run has the same few places,
// the rows at one place are a table of their own, a column, whose runs lie along an earlier
// axis. Where that axis is long, each column is filled by its own kernel, and they are interleaved.

const (
	// maxColumns is the most columns, counting those of columns that have their own.
	maxColumns = 256
	// minColumnRun is the shortest run that repays planning and seeding a column.
	minColumnRun = 1024
	// maxColumnDigits is the length past which a value costs more than the run around it.
	maxColumnDigits = 100
	// maxColumnRegisters limits the registers of all columns, since a worker seeds them for each task.
	maxColumnRegisters = 512
)

// planColumns gives the table columns, if each would be quick to fill and to start.
func (t *table) planColumns() {
	axis := t.grid.Moving()
	if t.greatestLog10 > maxColumnDigits || !t.hasShortRunsUnderLongAxis() {
		return
	}
	columns := make([]*table, t.hull.width(axis))
	registers := uint64(0)
	for i := range columns {
		ranges := slices.Clone(t.grid.Ranges())
		ranges[axis].First += int64(i)
		ranges[axis].Last = ranges[axis].First
		column, err := t.family.Table(ranges, t.config, nil)
		if err != nil {
			return
		}
		columns[i] = column.(*table)
		if registers += columns[i].registers(); registers > maxColumnRegisters {
			return
		}
	}
	t.columns = columns
	t.stepsTo = nil
	t.method = engine.Method{Additive: true}
	var schemes []string
	for _, column := range columns {
		schemes = append(schemes, strings.Split(column.method.Scheme, "+")...)
		t.method.Additive = t.method.Additive && column.method.Additive
		t.method.Memory += column.method.Memory
	}
	slices.Sort(schemes)
	t.method.Scheme = strings.Join(slices.Compact(schemes), "+")
	t.method.Memory += valuesAtOnce * (maxColumnDigits + batch.DecimalBytes)
}

// hasShortRunsUnderLongAxis reports whether the last few axes are constant and have few
// points between them, and the axis before those is long.
func (t *table) hasShortRunsUnderLongAxis() bool {
	points := uint64(1)
	for axis := t.grid.Moving(); axis >= 0; axis-- {
		width := t.hull.width(axis)
		if points > 1 && width >= minColumnRun {
			return true
		}
		if !t.grid.Ranges()[axis].IsConstant() || width > maxColumns/points {
			return false
		}
		points *= width
	}
	return false
}

// registers measures what it costs to start a column. It passes the limit for one whose
// runs are no quicker than short ones.
func (t *table) registers() (count uint64) {
	const (
		tooMany = maxColumnRegisters + 1
		// Seeding costs the square of the degree.
		maxDegree = 12
		// A stride of residues starts about as slowly as this many registers.
		strideRegisters = 4
	)
	for _, column := range t.columns {
		count += column.registers()
	}
	switch {
	case t.columns != nil:
		return count
	case t.method.Scheme == "difference":
		degree, _ := t.family.degree(t.hull.high, t.grid.Moving())
		if degree <= maxDegree {
			return degree + 1
		}
	case t.method.Scheme == "ratio" && t.config.Mod != 0 && t.family.isMonomial:
		return strideRegisters
	}
	return tooMany
}

// valuesAtOnce keeps a block of all the columns in the second-level cache.
const valuesAtOnce = 1 << 15

// A columnFiller fills a block of each column, and then interleaves them.
type columnFiller struct {
	fillers   []engine.Filler
	blocks    []batch.Batch
	fitsWords bool
}

func newColumnFiller(t *table) *columnFiller {
	f := &columnFiller{
		blocks:    make([]batch.Batch, len(t.columns)),
		fitsWords: t.config.Mod != 0 || t.greatestLog10 < product.WordLog10,
	}
	for _, column := range t.columns {
		f.fillers = append(f.fillers, column.Filler())
	}
	return f
}

// Fill implements engine.Filler.
func (f *columnFiller) Fill(ctx context.Context, out *batch.Batch, first, count int64) error {
	out.Ascending, out.Descending = false, false
	width := int64(len(f.fillers))
	kind := out.Kind
	if f.fitsWords {
		kind = batch.Int64
	}
	for count > 0 {
		rows := min(count, valuesAtOnce/width*width)
		// Block i holds the rows first+i, first+i+width, and so on.
		blocks := f.blocks[:min(width, rows)]
		for i := range blocks {
			block, row := &blocks[i], first+int64(i)
			block.Reset()
			block.Kind, block.CPU = kind, out.CPU
			if err := f.fillers[row%width].Fill(ctx, block, row/width, (rows-int64(i)-1)/width+1); err != nil {
				return err
			}
			if err := block.Finish(); err != nil {
				return err
			}
			out.Additions += block.Additions
		}
		switch kind {
		case batch.Int64:
			interleaveWords(out.GrowWords(int(rows)), blocks)
		case batch.Decimal:
			interleaveDecimals(out.GrowDecimals(int(rows)), blocks)
		default:
			if err := interleaveText(out, blocks, int(rows)); err != nil {
				return err
			}
		}
		first += rows
		count -= rows
	}
	return nil
}

func interleaveWords(words []uint64, blocks []batch.Batch) {
	for i := range blocks {
		at := i
		for _, word := range blocks[i].Words {
			words[at] = word
			at += len(blocks)
		}
	}
}

func interleaveDecimals(wide []byte, blocks []batch.Batch) {
	for i := range blocks {
		at := i * batch.DecimalBytes
		for from := blocks[i].Wide; len(from) >= batch.DecimalBytes; from = from[batch.DecimalBytes:] {
			*(*[batch.DecimalBytes]byte)(wide[at:]) = [batch.DecimalBytes]byte(from)
			at += len(blocks) * batch.DecimalBytes
		}
	}
}

func interleaveText(out *batch.Batch, blocks []batch.Batch, rows int) error {
	const textSpare = 32 // the capacity that a batch promises after its last value
	// Words that are waiting in the batch must become text first.
	if err := out.Finish(); err != nil {
		return err
	}
	size := textSpare
	for i := range blocks {
		size += len(blocks[i].Text)
	}
	text := slices.Grow(out.Text, size)
	for index := 0; rows > 0; index++ {
		for i := range min(rows, len(blocks)) {
			block := &blocks[i]
			out.Starts = append(out.Starts, uint32(len(text)))
			text = append(text, block.Text[block.Starts[index]:block.Ends[index]]...)
			out.Ends = append(out.Ends, uint32(len(text)))
		}
		rows -= len(blocks)
	}
	out.Text = text
	return nil
}
