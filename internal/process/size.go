package process

import (
	"math"
	"slices"

	"github.com/dustin/go-humanize"

	"github.com/summa/summa/internal/engine"
	"github.com/summa/summa/internal/expr"
)

// The bounds in this file all come from one case. From a stream of ones in blocks of
// length L, the entry that pass p strikes from block m is C(L-1,p)·m^p, for p from 0 to
// L-1. So the block's value is m^(L-1), and its struck entries add up to (m+1)^(L-1).
// The process only adds, so longer blocks or greater entries give more, and others less.

// entriesUpTo bounds from above the number of entries in the first m blocks.
func (p *process) entriesUpTo(m int64) expr.Int {
	return expr.Word(m).Mul(expr.Word(p.blocks.longestUpTo(m)))
}

// exactLog2 estimates the logarithm of the greatest absolute value in the table's rows up
// to block m, before any modulus. It reports whether that is sure to be an upper bound.
func (p *process) exactLog2(m int64) (log2 float64, isSure bool) {
	entry, isSure := p.stream.log2(p.entriesUpTo(m))
	base := expr.Word(m)
	if p.spec.Struck {
		base = base.Add(expr.Word(1))
	}
	// The conversion keeps the product from being fused, so that all machines round alike.
	return entry + float64(float64(p.blocks.longestUpTo(m)-1)*base.Log2Above()), isSure
}

// log2 is exactLog2 for the values as they are written.
func (p *process) log2(m int64) (log2 float64, isSure bool) {
	if p.config.Mod != 0 {
		return expr.Word(int64(p.config.Mod - 1)).Log2Above(), true
	}
	return p.exactLog2(m)
}

// digitsUpTo estimates the digits of the longest value up to block m.
func (p *process) digitsUpTo(m int64) int64 {
	log2, _ := p.log2(m)
	return int64(min(expr.Digits(log2), engine.MaxDigits))
}

// signs bounds those of all the entries.
func (p *process) signs() signRange { return p.stream.signsOf(p.entriesUpTo(p.m.Last)) }

// mustGrow reports whether the running sums are at least as large as from a stream of ones.
func (p *process) mustGrow() bool { return p.config.Mod == 0 && p.signs().isStrict() }

// leastPassMemory bounds from below the bytes of the running sums by the last block, given
// the length of some block.
func (p *process) leastPassMemory(length int64) float64 {
	least := wordBytes * float64(length)
	if !p.mustGrow() {
		return least
	}
	// That one block leaves C(L-1,p) ≥ 2^min(p, L-1-p) in pass p, and those exponents add
	// up to at least (L-2)²/4.
	bits := float64(length-2) * float64(length-2) / 4

	// Any count of blocks in a row, of length L or more, leave count^p in pass p < L.
	bitsAfter := func(count, length int64) float64 {
		return float64(length*(length-1)/2) * expr.Word(count).Log2Below()
	}
	b := p.blocks
	bits = max(bits, bitsAfter(b.last, b.bounds.least))
	count, shortest := int64(0), int64(maxLength)
	for _, section := range slices.Backward(b.sectionEnds) {
		count += b.sectionSize
		shortest = min(shortest, section.shortest)
		bits = max(bits, bitsAfter(count, shortest))
	}
	return max(least, bits/8)
}

// sizeText writes a number of bytes for a message.
func sizeText(bytes float64) string {
	if bytes >= math.MaxInt64 {
		return "8 EiB"
	}
	return humanize.IBytes(uint64(bytes))
}
