package plan

import (
	"fmt"
	"math"

	"github.com/dustin/go-humanize"

	"github.com/summa/summa/internal/decimal"
	"github.com/summa/summa/internal/refusal"
)

const (
	// A page is surely held as values and as encoded bytes. At most it is also held
	// as limbs, before compression, and as the tail that waits for a block to fill,
	// and each of those buffers has room to spare.
	leastPageCopies = 2
	mostPageCopies  = 6
	// smallestPageBytes is as far as pages shrink. Smaller ones would save nothing that matters.
	smallestPageBytes = 16 << 10
	// encoderBytes covers a compressor's tables, and a page of an axis.
	encoderBytes = 2 << 20
	// queueBytesEach lets a worker finish a task while an earlier one is being written.
	// Buffers count by their capacity, which is up to half again their length.
	queueBytesEach = taskBytes * 3 / 2
)

// fitMemory shares the memory out. Where it is short, pages of text get smaller, fewer
// workers run, and less waits in the queue. It refuses only what cannot fit even so.
func (p *Plan) fitMemory() error {
	method := p.Table.Method()
	_, isGrouped := p.grouping()
	widest := p.wanted.widest

	// The pages of a format with groups show in its bytes, so they cannot shrink.
	p.maxPageBytes = math.MaxInt64
	if !isGrouped {
		p.maxPageBytes = max(smallestPageBytes, (p.Config.MaxMemory-method.Memory)/mostPageCopies)
	}
	sureDigits := int64(1)
	if p.HasCloseDigits() {
		sureDigits = widest
	}
	surePage := min(p.pageRows(sureDigits), p.wanted.Count) * p.rowBytes(sureDigits)
	if need := method.Memory + leastPageCopies*surePage; need > p.Config.MaxMemory {
		return refusal.Errorf("%w", p.errMemory(need))
	}

	// The largest page may be one of shorter values, since it has a row for each lane.
	largestPage := max(widest, min(p.maxPageBytes, max(pageBytes, lanes*min(widest, decimal.MaxLaneDigits))))
	shared, each := p.heldBytes(), mostPageCopies*largestPage+encoderBytes
	if method.Sequential {
		shared += method.Memory
	} else {
		each += method.Memory
	}
	workers := max(1, min(int64(p.Config.Workers), (p.Config.MaxMemory-shared)/(each+queueBytesEach)))
	p.Config.Workers = int(workers)
	p.QueueBytes = workers * queueBytesEach
	return nil
}

// heldBytes estimates the extra columns that wait for the end of their group.
func (p *Plan) heldBytes() int64 {
	grouping, ok := p.grouping()
	if !ok {
		return 0
	}
	rows := min(p.wanted.Count, grouping.Bytes/(1+rowOverhead))
	return rows * extraBytes * int64(len(p.Schema.Extras))
}

// CheckHeld enforces the limit while a table is written, where no estimate could. It
// takes the bytes of a page's values, and those that the writer keeps back.
func (p *Plan) CheckHeld(page, held int64) error {
	if need := leastPageCopies*page + held; need > p.Config.MaxMemory {
		return p.errMemory(need)
	}
	return nil
}

func (p *Plan) errMemory(need int64) error {
	return fmt.Errorf(
		"this table needs about %s of memory, and --max-memory is %s; raise it, or make the table smaller",
		humanize.IBytes(uint64(need)), humanize.IBytes(uint64(p.Config.MaxMemory)))
}
