package core

import (
	"math/big"

	"github.com/summa/summa/internal/batch"
	"github.com/summa/summa/kernels/internal/vector"
)

// Kind is the form in which the reader of a batch wants its values.
type Kind int

// The kinds, narrowest first.
const (
	Int64   Kind = iota // in Words
	Decimal             // in Wide
	Digits              // in Text
)

var currentKinds = [...]batch.Kind{Int64: batch.Int64, Decimal: batch.Decimal, Digits: batch.Text}

// A Batch is a reused column of values. Read it after Finish.
type Batch struct {
	Kind Kind
	CPU  vector.CPU

	Words []uint64
	Wide  []byte // 16 big-endian bytes a value
	// Value i is Text[Starts[i]:Ends[i]].
	Text         []byte
	Starts, Ends []uint32

	// Additions is the tally of the additions that made these values.
	Additions int64
	// Ascending is set where the values are known never to decrease.
	Ascending bool

	current batch.Batch
}

// lend hands the exported fields to the batch that does the work.
func (b *Batch) lend() *batch.Batch {
	c := &b.current
	c.Kind, c.CPU = currentKinds[b.Kind], vector.Current(b.CPU)
	c.Words, c.Wide = b.Words, b.Wide
	c.Text, c.Starts, c.Ends = b.Text, b.Starts, b.Ends
	c.Additions, c.Ascending = b.Additions, b.Ascending
	return c
}

// reclaim takes the fields back after that batch has changed them.
func (b *Batch) reclaim() {
	c := &b.current
	b.Words, b.Wide = c.Words, c.Wide
	b.Text, b.Starts, b.Ends = c.Text, c.Starts, c.Ends
	b.Additions, b.Ascending = c.Additions, c.Ascending
}

// Reset empties the batch and keeps its memory.
func (b *Batch) Reset() {
	defer b.reclaim()
	b.lend().Reset()
}

// Finish completes the conversion, and fails if a value did not fit the Kind.
func (b *Batch) Finish() error {
	defer b.reclaim()
	return b.lend().Finish()
}

// Len returns the number of values.
func (b *Batch) Len() int { return b.view().Len() }

// Value sets z to value i of a finished batch, and returns z.
func (b *Batch) Value(z *big.Int, i int) *big.Int { return b.view().Value(z, i) }

// view is lend for reading. It changes nothing, so goroutines may share the batch.
func (b *Batch) view() *batch.Batch {
	copied := *b
	return copied.lend()
}

// AppendWord appends a value, which must be below 2^63.
func (b *Batch) AppendWord(v uint64) {
	defer b.reclaim()
	b.lend().AppendWord(v)
}

// AppendBig appends a value.
func (b *Batch) AppendBig(v *big.Int) {
	defer b.reclaim()
	b.lend().AppendBig(v)
}

// GrowWords appends count values for the caller to set, each below 2^63.
func (b *Batch) GrowWords(count int) []uint64 {
	defer b.reclaim()
	return b.lend().GrowWords(count)
}

// GrowWide appends count values of a Decimal batch for the caller to set.
func (b *Batch) GrowWide(count int) []byte {
	defer b.reclaim()
	return b.lend().GrowDecimals(count)
}
