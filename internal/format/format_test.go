package format

import (
	"bytes"
	"errors"
	"math"
	"math/big"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/summa/summa/internal/batch"
	"github.com/summa/summa/internal/grid"
)

func TestExtrasDescribeTheAbsoluteValueInEveryKind(t *testing.T) {
	values := []*big.Int{big.NewInt(math.MinInt64), big.NewInt(math.MaxInt64)}
	for exponent := range int64(45) {
		power := new(big.Int).Exp(big.NewInt(10), big.NewInt(exponent), nil)
		for _, v := range []*big.Int{power, new(big.Int).Sub(power, big.NewInt(1)), new(big.Int).Rsh(power, 3)} {
			values = append(values, v, new(big.Int).Neg(v))
		}
	}
	for _, value := range values {
		size := new(big.Int).Abs(value)
		float, _ := size.Float64()
		kinds := []batch.Kind{batch.Text}
		if len(size.String()) <= 38 {
			kinds = append(kinds, batch.Decimal)
		}
		if value.IsInt64() {
			kinds = append(kinds, batch.Int64)
		}
		var first float64
		for i, kind := range kinds {
			b := batch.Batch{Kind: kind}
			b.AppendBig(value)
			if err := b.Finish(); err != nil {
				t.Fatal(err)
			}
			var x Extras
			x.Compute(&b)
			if i == 0 {
				first = x.Log10[0]
			}
			isNear := first == math.Log10(float) || math.Abs(first-math.Log10(float)) < 1e-13
			if x.Digits[0] != int64(len(size.String())) || x.Log10[0] != first || !isNear {
				t.Errorf("%v as kind %d: %d digits, and log10 %v", value, kind, x.Digits[0], x.Log10[0])
			}
		}
	}
}

func TestExtrasOfARowDoNotDependOnItsNeighbours(t *testing.T) {
	r := rand.New(rand.NewPCG(3, 4))
	decimals, texts := batch.Batch{Kind: batch.Decimal}, batch.Batch{Kind: batch.Text}
	for range 3000 {
		value := new(big.Int).Exp(big.NewInt(10), big.NewInt(r.Int64N(38)), nil)
		for range 3 {
			value.Add(value, big.NewInt(r.Int64N(3)-1))
			if r.IntN(4) == 0 {
				value.Neg(value)
			}
			decimals.AppendBig(value)
			texts.AppendBig(value)
		}
	}
	if err := errors.Join(decimals.Finish(), texts.Finish()); err != nil {
		t.Fatal(err)
	}
	var got, want Extras
	got.Compute(&decimals)
	want.Compute(&texts)
	if !slices.Equal(got.Digits, want.Digits) || !slices.Equal(got.Log10, want.Log10) {
		t.Error("DECIMALs and their text give different columns")
	}
}

type hiddenBuffer struct {
	bytes.Buffer
	unaligned int
}

func (*hiddenBuffer) IsHidden() bool { return true }

func (b *hiddenBuffer) WritePieces(pieces [][]byte) error {
	for _, piece := range pieces {
		b.Write(piece)
	}
	if b.Len()%blockBytes != 0 {
		b.unaligned++
	}
	return nil
}

func TestSinkKeepsEveryByteWhileItsChunkIsReused(t *testing.T) {
	r := rand.New(rand.NewPCG(5, 6))
	for _, size := range []int{10, 5000, 300 << 10, 1 << 20} {
		var hidden hiddenBuffer
		var pipe bytes.Buffer
		sinks := []*Sink{NewSink(&hidden), NewSink(&pipe)}
		chunks := make([]Chunk, len(sinks))
		var want []byte
		for i := range 40 {
			data := bytes.Repeat([]byte{byte(i)}, size+r.IntN(size))
			want = append(want, data...)
			for j, sink := range sinks {
				chunks[j].Data = append(chunks[j].Data, data...)
				sink.Put(chunks[j].Data)
				if err := sink.Take(&chunks[j]); err != nil {
					t.Fatal(err)
				}
			}
			if pipe.Len() != len(want) {
				t.Fatal("a pipe was kept waiting")
			}
		}
		if size > blockBytes/2 && hidden.unaligned > 0 {
			t.Errorf("%d writes of chunks of %d bytes were not aligned", hidden.unaligned, size)
		}
		err := sinks[0].Flush()
		if err != nil || !bytes.Equal(hidden.Bytes(), want) || !bytes.Equal(pipe.Bytes(), want) {
			t.Errorf("chunks of %d bytes came out wrong: %v", size, err)
		}
	}
}

func TestIndexOf(t *testing.T) {
	span, single, follower := grid.Range{Spans: true}, grid.Range{}, grid.Range{From: grid.At("n"), To: grid.At("n")}
	for want, ranges := range map[int][]grid.Range{
		0: {span, follower}, 1: {single, span, single}, 2: {single, single, single}, NoIndex: {span, single, span},
	} {
		if got := IndexOf(ranges); got != want {
			t.Errorf("got %d, want %d", got, want)
		}
	}
}
