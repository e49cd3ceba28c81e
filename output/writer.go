package output

import "io"

// A Writer takes chunks in row order, and makes one file of them.
type Writer struct {
	schema  Schema
	out     io.Writer
	parquet parquetLayout

	written, flushed int64
	// What is not yet flushed lies in buffers that were taken from their chunks.
	pieces       [][]byte
	taken, spare [][]byte
}

const (
	// A File is written in aligned blocks, which Linux can give large pages of
	// its cache. That takes a third off the time of writing.
	blockBytes = 512 << 10
	maxPieces  = 32
)

// NewWriter starts a file. Until Close, a Parquet file is not valid.
func NewWriter(out io.Writer, schema Schema) *Writer {
	w := &Writer{schema: schema, out: out}
	if schema.Format == Parquet {
		w.put([]byte(parquetMagic))
	} else {
		w.put([]byte(schema.header()))
	}
	return w
}

// Written returns the length of the file so far.
func (w *Writer) Written() int64 { return w.written }

// put appends bytes, which must not change until they are flushed.
func (w *Writer) put(data []byte) {
	if len(data) > 0 {
		w.pieces, w.written = append(w.pieces, data), w.written+int64(len(data))
	}
}

// Write appends a chunk, and leaves it empty.
func (w *Writer) Write(chunk *Chunk) (err error) {
	if w.schema.Format == Parquet {
		if w.putPages(chunk); len(w.parquet.groups) == MaxGroups {
			return ErrTooManyGroups
		}
	} else {
		w.put(chunk.data)
	}
	// Whoever reads a slow table through a pipe sees each chunk when it is done.
	if file, ok := w.out.(*File); !ok || file.temporary == "" || len(w.pieces) > maxPieces {
		err = w.flush(w.written)
	} else if end := w.written &^ (blockBytes - 1); end > w.flushed {
		err = w.flush(end)
	}
	if len(w.pieces) > 0 {
		w.taken, chunk.data = append(w.taken, chunk.data), nil
		if last := len(w.spare) - 1; last >= 0 {
			chunk.data, w.spare = w.spare[last], w.spare[:last]
		}
	}
	chunk.reset()
	return err
}

// flush writes the file up to an offset, which lies past every earlier chunk.
func (w *Writer) flush(end int64) (err error) {
	var room [maxPieces + 4][]byte
	pieces, rest := room[:0], w.pieces[:0]
	for _, piece := range w.pieces {
		now := min(int64(len(piece)), end-w.flushed)
		if w.flushed += now; now > 0 {
			pieces = append(pieces, piece[:now])
		}
		if now < int64(len(piece)) {
			rest = append(rest, piece[now:])
		}
	}
	w.pieces, w.spare, w.taken = rest, append(w.spare, w.taken...), w.taken[:0]
	if file, ok := w.out.(*File); ok {
		return file.writePieces(pieces)
	}
	return writeEach(w.out, pieces)
}

func writeEach(out io.Writer, pieces [][]byte) error {
	for _, piece := range pieces {
		if _, err := out.Write(piece); err != nil {
			return err
		}
	}
	return nil
}

// Close completes the file. A Parquet file's footer holds the given entry under
// FooterKey.
func (w *Writer) Close(entry []byte) error {
	if w.schema.Format == Parquet {
		if err := w.putFooter(entry); err != nil {
			return err
		}
	}
	return w.flush(w.written)
}
