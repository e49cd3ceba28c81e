package arrow

import (
	"bytes"
	"io"
	"slices"
	"sync"

	"github.com/klauspost/compress/zstd"
	"github.com/pierrec/lz4/v4"

	"github.com/summa/summa/internal/refusal"
)

// This file loads the buffers of one column. Its functions panic on a wrong offset.

// maxBufferBytes is the most that one buffer may take.
const maxBufferBytes = 1<<31 - 1

var errTooLarge = refusal.Errorf("an Arrow batch of 2 GiB or more cannot be checked; save it in smaller batches")

type recordBatch struct {
	header node
	body   *io.SectionReader
	count  int64
}

func newRecordBatch(header node, body *io.SectionReader) recordBatch {
	return recordBatch{header: header, body: body, count: header.GetInt64Slot(slot(batchLength), 0)}
}

// A dictionary is some pieces, each loaded when it is first needed.
type dictionary []func() (*column, error)

type dictionaries map[int64]dictionary

func (b recordBatch) loadOnce(cells cellType) func() (*column, error) {
	return sync.OnceValues(func() (*column, error) { return b.load(cells, tally{}, new(arena)) })
}

// load reads the column that follows some others.
func (b recordBatch) load(cells cellType, before tally, room *arena) (*column, error) {
	counts := b.header.list(batchNodes, nodeBytes)[nodeBytes*before.nodes:]
	if wordAt(counts, 0) != b.count {
		return nil, errDamaged("a column has %d rows, and its batch %d", wordAt(counts, 0), b.count)
	}
	spans := b.header.list(batchBuffers, bufferBytes)[bufferBytes*before.buffers:]
	viewBuffers := b.header.list(batchViewBuffers, wordBytes)
	for view := range before.views {
		spans = spans[bufferBytes*wordAt(viewBuffers, view):]
	}
	count := int64(buffersOfKind[cells.kind])
	if cells.kind == kindUTF8View {
		count += wordAt(viewBuffers, before.views)
	}
	var buffers [][]byte
	left := b.body.Size() // Damaged buffers may overlap, and must not take more than the body.
	for entry := range slices.Chunk(spans[:bufferBytes*count], bufferBytes) {
		at := span{offset: wordAt(entry, 0), length: wordAt(entry, 1)}
		left -= at.length
		if checkBounds(b.body, at.offset, at.length) != nil || left < 0 {
			return nil, errOutOfBounds
		}
		buffer, err := b.read(at, room)
		if err != nil {
			return nil, err
		}
		buffers = append(buffers, buffer)
	}
	loaded := &column{cellType: cells, count: b.count, cells: buffers[1], texts: buffers[2:]}
	if hasNulls := wordAt(counts, 1) != 0; hasNulls {
		loaded.present = buffers[0]
		if len(loaded.present) == 0 {
			return nil, errDamaged("a column has nulls, and does not say where")
		}
	}
	return loaded, nil
}

func (b recordBatch) read(at span, room *arena) ([]byte, error) {
	switch {
	case at.length == 0:
		return nil, nil
	case at.length > maxBufferBytes:
		return nil, errTooLarge
	}
	stored := room.take(int(at.length))
	if _, err := b.body.ReadAt(stored, at.offset); err != nil {
		return nil, err
	}
	if !b.header.has(batchCompression) {
		return stored, nil
	}
	return decompress(b.header.child(batchCompression).GetByteSlot(slot(compressionCodec), codecLZ4), stored)
}

// decompress takes a buffer's length, or -1 if it was not worth compressing, and then its
// bytes. Memory is taken as they come, and not by what the length claims.
func decompress(codec byte, stored []byte) ([]byte, error) {
	length := wordAt(stored, 0)
	stored = stored[wordBytes:]
	var stream io.Reader
	switch {
	case length == -1:
		return stored, nil
	case length > maxBufferBytes:
		return nil, errTooLarge
	case codec == codecLZ4:
		stream = lz4.NewReader(bytes.NewReader(stored))
	case codec == codecZstd:
		decoder, err := zstd.NewReader(bytes.NewReader(stored), zstd.WithDecoderConcurrency(1))
		if err != nil {
			return nil, err
		}
		defer decoder.Close()
		stream = decoder
	default:
		return nil, errDamaged("a batch has the unknown codec %d", codec)
	}
	data, err := io.ReadAll(io.LimitReader(stream, length+1))
	if err != nil || int64(len(data)) != length {
		return nil, errDamaged("a buffer does not decompress to its length")
	}
	return slices.Clip(data), nil
}

// An arena is memory that one scan after another reads its buffers into.
type arena struct {
	bytes []byte
	used  int
}

var arenas = sync.Pool{New: func() any { return new(arena) }}

// take starts new memory if the old is short. What was taken before stays whole.
func (a *arena) take(size int) []byte {
	if size > len(a.bytes)-a.used {
		const usualBytes = 1 << 20 // enough for the columns of a page that summa wrote
		a.bytes = make([]byte, max(size, usualBytes))
		a.used = 0
	}
	a.used += size
	return a.bytes[a.used-size : a.used : a.used]
}
