package output

import (
	"bufio"
	"io"
)

// A Writer takes chunks in row order, and makes one file of them.
type Writer struct {
	schema  Schema
	out     *bufio.Writer
	written int64
	parquet parquetLayout
}

// NewWriter starts a file. Until Close, a Parquet file is not valid.
func NewWriter(out io.Writer, schema Schema) *Writer {
	w := &Writer{schema: schema, out: bufio.NewWriterSize(out, 64<<10)}
	start := schema.header()
	if schema.Format == Parquet {
		start = parquetMagic
	}
	// This only fills the buffer.
	_ = w.put([]byte(start))
	return w
}

// Written returns the length of the file so far.
func (w *Writer) Written() int64 { return w.written }

func (w *Writer) put(data []byte) error {
	w.written += int64(len(data))
	_, err := w.out.Write(data)
	return err
}

// Write appends a chunk, which may then be reused.
func (w *Writer) Write(chunk *Chunk) error {
	if w.schema.Format == Parquet {
		return w.writePages(chunk)
	}
	if err := w.put(chunk.data); err != nil {
		return err
	}
	// Whoever reads a slow table through a pipe should see each row when it is done.
	return w.out.Flush()
}

// Close completes the file. A Parquet file's footer holds the given entry under
// FooterKey.
func (w *Writer) Close(entry []byte) error {
	if w.schema.Format == Parquet {
		if err := w.writeFooter(entry); err != nil {
			return err
		}
	}
	return w.out.Flush()
}
