// Package packed compresses a text format, with gzip or zstd.
//
// Each page of text is compressed alone, by the worker that made it, so the bytes do not
// depend on how many workers there are. Under zstd a page is a frame. Under gzip it is
// some deflate blocks that end on a byte, and the file is one member: every reader takes
// that whole, and notices if it is cut short between two pages.
package packed

import (
	"bytes"

	"github.com/summa/summa/internal/format"
	"github.com/summa/summa/internal/grid"
)

// A Codec is a kind of compression, by the name that records hold.
type Codec string

// The codecs.
const (
	Gzip Codec = "gzip"
	Zstd Codec = "zstd"
)

// Extension returns what follows the text's own extension.
func (c Codec) Extension() string {
	if c == Gzip {
		return ".gz"
	}
	return ".zst"
}

// A Format is compressed text.
type Format struct {
	// Text is a format whose file is a header and then its chunks as they are.
	Text  format.Format
	Codec Codec
}

// Traits keeps the text's name, since only a path can ask for compression.
func (f Format) Traits() format.Traits {
	traits := f.Text.Traits()
	traits.Extension += f.Codec.Extension()
	traits.Packing = string(f.Codec)
	traits.Yields = true
	return traits
}

// Settle refuses what the text does.
func (f Format) Settle(schema *format.Schema) error { return f.Text.Settle(schema) }

// RowSize has no least size, since lines that repeat take next to no room.
func (f Format) RowSize(schema *format.Schema, row int64, point grid.Point, digits int64) format.Size {
	// A digit is log2(10) bits, or 0.415 bytes, and the separators add a little.
	const bytesPerCharacter = 0.45
	return format.Size{Typical: bytesPerCharacter * f.Text.RowSize(schema, row, point, digits).Typical}
}

// A compressor appends some text to a chunk. What it appends depends on that text alone.
type compressor func(chunk *format.Chunk, text []byte) error

func (c Codec) newCompressor() compressor {
	if c == Gzip {
		return newDeflater()
	}
	return newFramer()
}

type encoder struct {
	text     format.Encoder
	page     format.Chunk
	compress compressor
}

// NewEncoder returns an encoder that makes a page of text, and compresses it.
func (f Format) NewEncoder(schema format.Schema) format.Encoder {
	return &encoder{text: f.Text.NewEncoder(schema), compress: f.Codec.newCompressor()}
}

func (e *encoder) Encode(chunk *format.Chunk, rows *format.Rows) error {
	e.page.Reset()
	if err := e.text.Encode(&e.page, rows); err != nil {
		return err
	}
	chunk.Rows = e.page.Rows
	return e.compress(chunk, e.page.Data)
}

type writer struct {
	sink  *format.Sink
	codec Codec
	whole checksum // of all the text so far, under gzip
	err   error    // of starting
}

// NewWriter starts the file with the text's header. That is compressed even if it is
// empty, so that a file with no rows is sound too.
func (f Format) NewWriter(sink *format.Sink, schema format.Schema) format.Writer {
	w := &writer{sink: sink, codec: f.Codec}
	if f.Codec == Gzip {
		sink.Put([]byte(gzipHeader))
	}
	w.err = f.writeHeader(w, schema)
	return w
}

func (f Format) writeHeader(w *writer, schema format.Schema) error {
	var header bytes.Buffer
	sink := format.NewSink(&header)
	if err := f.Text.NewWriter(sink, schema).Close(nil); err != nil {
		return err
	}
	if err := sink.Flush(); err != nil {
		return err
	}
	var chunk format.Chunk
	if err := f.Codec.newCompressor()(&chunk, header.Bytes()); err != nil {
		return err
	}
	return w.Write(&chunk)
}

func (w *writer) Write(chunk *format.Chunk) error {
	if w.codec == Gzip {
		w.whole.extend(*chunk.Layout.(*checksum))
	}
	w.sink.Put(chunk.Data)
	return w.err
}

func (*writer) Held() int64 { return 0 }

func (w *writer) Close([]byte) error {
	if w.codec == Gzip {
		w.sink.Put(gzipTrailer(w.whole))
	}
	return w.err
}
