package arrow

import (
	"bytes"
	"errors"
	"unsafe"

	"github.com/apache/arrow-go/v18/arrow"
	"github.com/apache/arrow-go/v18/arrow/array"
	"github.com/apache/arrow-go/v18/arrow/ipc"

	"github.com/summa/summa/internal/format"
)

// indexEntryBytes is what a file keeps in memory for each batch, to list it in the footer.
const indexEntryBytes = 96

// A framer is either of arrow-go's writers.
type framer interface {
	Write(arrow.RecordBatch) error
	Close() error
}

type writer struct {
	form
	out     *relay
	framer  framer
	schema  *arrow.Schema
	record  []byte
	batches int64
	err     error // of starting
}

func (f form) NewWriter(sink *format.Sink, schema format.Schema) format.Writer {
	w := &writer{form: f, out: &relay{sink: sink}}
	if schema.Record != nil {
		w.record, w.err = schema.Record()
	}
	metadata := arrow.NewMetadata([]string{format.RecordKey}, []string{string(w.record)})
	w.schema = arrowSchema(&schema, &metadata)
	if !f.isFile {
		w.framer = ipc.NewWriter(w.out, ipc.WithSchema(w.schema))
	} else if w.err == nil {
		w.framer, w.err = ipc.NewFileWriter(w.out, ipc.WithSchema(w.schema))
	}
	return w
}

func (w *writer) Write(chunk *format.Chunk) error {
	if w.err != nil {
		return w.err
	}
	w.batches++
	w.out.lasting = chunk.Data
	defer w.out.flush()
	return w.framer.Write(array.NewRecordBatch(w.schema, chunk.Layout.(*layout).columns, chunk.Rows))
}

func (w *writer) Held() int64 {
	if w.isFile {
		return indexEntryBytes * w.batches
	}
	return 0
}

func (w *writer) Close(record []byte) error {
	if w.err != nil {
		return w.err
	}
	if !bytes.Equal(record, w.record) {
		return errors.New("the record at the start of the Arrow output is not its own; this is a bug in summa")
	}
	w.out.lasting = nil
	defer w.out.flush()
	return w.framer.Close()
}

// leastUncopied is the size from which a write of its own costs less than a copy.
const leastUncopied = 16 << 10

// A relay passes arrow-go's writes to a sink, which keeps what it is given. The large
// buffers of a chunk last long enough for that. Anything else is gathered in a copy.
type relay struct {
	sink     *format.Sink
	lasting  []byte
	gathered []byte
}

func (r *relay) Write(data []byte) (int, error) {
	if len(data) >= leastUncopied && liesIn(data, r.lasting) {
		r.flush()
		r.sink.Put(data)
	} else {
		r.gathered = append(r.gathered, data...)
	}
	return len(data), nil
}

func (r *relay) flush() {
	r.sink.Put(r.gathered)
	r.gathered = nil
}

// liesIn reports whether a slice starts in the memory of another.
func liesIn(part, whole []byte) bool {
	distance := uintptr(unsafe.Pointer(unsafe.SliceData(part))) - uintptr(unsafe.Pointer(unsafe.SliceData(whole)))
	return distance < uintptr(len(whole))
}
