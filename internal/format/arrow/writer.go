package arrow

import (
	"bytes"
	"encoding/binary"
	"errors"

	"github.com/summa/summa/internal/format"
)

// indexEntryBytes is what a file needs for each batch: its entry, in a list and a footer that grow by doubling.
const indexEntryBytes = 4 * blockBytes

// maxFileBatches keeps a footer within the 2 GiB of a flatbuffer, whose room doubles.
const maxFileBatches = 1 << 25

type writer struct {
	form
	sink   *format.Sink
	fields []field
	record []byte
	index  []indexEntry
	err    error // of starting
}

func (f form) NewWriter(sink *format.Sink, schema format.Schema) format.Writer {
	w := &writer{form: f, sink: sink, fields: fieldsOf(&schema)}
	if schema.Record != nil {
		w.record, w.err = schema.Record()
	}
	if w.err != nil {
		return w
	}
	if f.isFile {
		sink.Put([]byte(fileMagic + "\x00\x00"))
	}
	b := newBuilder()
	header := b.message(kindSchema, b.schema(w.fields, w.record), 0)
	before := int(sink.Len())
	message := make([]byte, aligned(before+prefixBytes+len(header))-before)
	frame(message, header)
	sink.Put(message)
	return w
}

func (w *writer) Write(chunk *format.Chunk) error {
	if w.err != nil {
		return w.err
	}
	if w.isFile {
		if len(w.index) == maxFileBatches {
			return errors.New("the table has more batches than an Arrow file can list; write .arrows, or use --parts")
		}
		headerBytes := int64(prefixBytes) + int64(binary.LittleEndian.Uint32(chunk.Data[len(continuation):]))
		w.index = append(w.index, indexEntry{w.sink.Len(), headerBytes, int64(len(chunk.Data)) - headerBytes})
	}
	w.sink.Put(chunk.Data)
	return nil
}

func (w *writer) Held() int64 { return indexEntryBytes * int64(len(w.index)) }

func (w *writer) Close(record []byte) error {
	if w.err != nil {
		return w.err
	}
	if !bytes.Equal(record, w.record) {
		return errors.New("the record at the start of the Arrow output is not its own; this is a bug in summa")
	}
	w.sink.Put([]byte(endOfStream))
	if w.isFile {
		b := newBuilder()
		footer := b.footer(b.schema(w.fields, w.record), w.index)
		w.sink.Put(footer)
		w.sink.Put(binary.LittleEndian.AppendUint32(nil, uint32(len(footer))))
		w.sink.Put([]byte(fileMagic))
	}
	return nil
}
