package parquet

import (
	wire "github.com/parquet-go/parquet-go/format"

	"github.com/summa/summa/internal/format"
	"github.com/summa/summa/internal/vector"
)

// axisPageRows returns the most rows in a page of an axis. Plain pages are as large
// as those of values. Delta pages hold more rows, since they pack so well.
func axisPageRows(schema *format.Schema) int64 {
	if schema.Encoding == encodingPlain {
		return 1 << 15
	}
	return 1 << 17
}

// EncodeAxis appends the pages of an axis.
func (e *pageEncoder) EncodeAxis(chunk *format.Chunk, axis int, runs format.Runs) error {
	pageRows := axisPageRows(&e.schema)
	page := e.startAxisPage()
	for run := range runs {
		var step int64
		if run.Axis == axis {
			step = 1
		}
		value := run.Start[axis]
		for left := run.Count; left > 0; {
			count := min(left, pageRows)
			if page.rows+count > pageRows {
				if err := e.addAxisPage(chunk, axis); err != nil {
					return err
				}
			}
			page.add(value, step, count)
			value += step * count
			left -= count
		}
	}
	return e.addAxisPage(chunk, axis)
}

func (e *pageEncoder) startAxisPage() *axisPage {
	e.axis.cpu = e.compressor.cpu
	e.axis.isPlain = integerEncoding(&e.schema) == wire.Plain
	e.axis.reset()
	return &e.axis
}

// addAxisPage adds a page of the values that wait, if there are any.
func (e *pageEncoder) addAxisPage(chunk *format.Chunk, axis int) error {
	waiting := &e.axis
	if waiting.rows == 0 {
		return nil
	}
	page := encodedPage{column: axis, rows: waiting.rows, bounds: wordBounds(waiting.least, waiting.greatest)}
	body := waiting.appendTo(e.bodyBuffer(chunk))
	waiting.reset()
	return e.addPage(chunk, page, body, integerEncoding(&e.schema), repeats)
}

// An axisPage gathers runs of an axis. Under the delta encoding it never lists their values:
// a run is one jump and then equal steps, and a block of equal steps is only its header.
type axisPage struct {
	cpu     vector.CPU
	isPlain bool

	rows                         int64
	first, last, least, greatest int64

	listed []int64 // the values of a plain page
	blocks []byte  // the finished blocks of a delta page
	deltas [deltaBlock]int64
	filled int // how many deltas wait for their block
}

func (p *axisPage) reset() {
	p.rows, p.filled = 0, 0
	p.listed, p.blocks = p.listed[:0], p.blocks[:0]
}

// add adds count values, which rise by a step that is not negative.
func (p *axisPage) add(value, step, count int64) {
	if p.rows == 0 {
		p.first, p.least, p.greatest = value, value, value
	}
	if p.isPlain {
		p.listed = appendProgression(p.listed, value, step, count)
	} else {
		if p.rows > 0 {
			p.addDeltas(value-p.last, 1)
		}
		p.addDeltas(step, int(count-1))
	}
	p.rows += count
	p.last = value + step*(count-1)
	p.least, p.greatest = min(p.least, value), max(p.greatest, p.last)
}

func (p *axisPage) addDeltas(delta int64, count int) {
	for count > 0 {
		if p.filled == 0 && count >= deltaBlock {
			p.blocks = appendEqualDeltas(p.blocks, delta)
			count -= deltaBlock
			continue
		}
		room := p.deltas[p.filled:min(deltaBlock, p.filled+count)]
		for i := range room {
			room[i] = delta
		}
		p.filled += len(room)
		count -= len(room)
		if p.filled == deltaBlock {
			p.finishBlock()
		}
	}
}

func (p *axisPage) finishBlock() {
	least, greatest := extremes(p.cpu, p.deltas[:p.filled])
	p.blocks = appendBlock(p.cpu, p.blocks, &p.deltas, p.filled, least, greatest)
	p.filled = 0
}

// appendTo appends the page's body.
func (p *axisPage) appendTo(out []byte) []byte {
	if p.isPlain {
		return appendWords(out, p.listed)
	}
	if p.filled > 0 {
		p.finishBlock()
	}
	return append(appendDeltaHeader(out, int(p.rows), p.first), p.blocks...)
}

func appendProgression(values []int64, first, step, count int64) []int64 {
	for i := range count {
		values = append(values, first+step*i)
	}
	return values
}
