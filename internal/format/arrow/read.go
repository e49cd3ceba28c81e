package arrow

import (
	"bufio"
	"errors"
	"fmt"
	"io"
	"strings"

	"github.com/apache/arrow-go/v18/arrow"
	"github.com/apache/arrow-go/v18/arrow/ipc"
	"github.com/apache/arrow-go/v18/arrow/memory"

	"github.com/summa/summa/internal/format"
	"github.com/summa/summa/internal/refusal"
)

const (
	fileMagic = "ARROW1"
	// Each message of a stream starts with continuation, and then its length.
	continuation = "\xff\xff\xff\xff"
)

var errCutShort = errors.New("the Arrow stream has no end-of-stream marker, so it was cut short")

func (f form) Magic() string {
	if f.isFile {
		return fileMagic
	}
	return continuation
}

func (f form) LoadRecord(file io.ReaderAt, size int64) (format.Embedded, error) {
	source, err := f.Read(file, size)
	if err != nil {
		return format.Embedded{}, err
	}
	record := source.Contents().Record
	if record == nil {
		return format.Embedded{}, format.ErrNoRecord
	}
	return format.Embedded{Record: record}, nil
}

func hasAt(file io.ReaderAt, offset int64, want string) bool {
	found := make([]byte, len(want))
	count, _ := file.ReadAt(found, offset) // what could not be read does not match
	return string(found[:count]) == want
}

// A source yields each record batch as a block.
type source struct {
	schema *arrow.Schema
	rows   int64
	// next returns io.EOF after the last batch.
	next    func() (arrow.RecordBatch, error)
	batches int
	before  int64 // the rows that were yielded
}

func (f form) Read(file io.ReaderAt, size int64) (_ format.Source, err error) {
	defer recoverDamage(&err)
	options := []ipc.Option{
		ipc.WithAllocator(cappedAllocator{memory.NewGoAllocator()}),
		ipc.WithMetadataSizeLimit(size), ipc.WithBodySizeLimit(size),
	}
	s := new(source)
	section := io.NewSectionReader(file, 0, size)
	if f.isFile {
		err = s.openFile(section, options)
	} else {
		err = s.openStream(section, options)
	}
	if err != nil {
		return nil, explain(err)
	}
	return s, nil
}

func (s *source) openFile(file *io.SectionReader, options []ipc.Option) error {
	if !hasAt(file, 0, fileMagic) || !hasAt(file, file.Size()-int64(len(fileMagic)), fileMagic) {
		return errors.New("it does not both start and end with ARROW1, so it was cut short or overwritten")
	}
	var err error
	if s.rows, err = countFile(file); err != nil {
		return err
	}
	reader, err := ipc.NewFileReader(file, options...)
	if err != nil {
		return err
	}
	s.schema = reader.Schema()
	s.next = func() (arrow.RecordBatch, error) {
		if s.batches == reader.NumRecords() {
			return nil, io.EOF
		}
		rows, err := reader.RecordBatchAt(s.batches)
		return rows, explain(err)
	}
	return nil
}

func (s *source) openStream(file *io.SectionReader, options []ipc.Option) (err error) {
	if s.rows, err = countStream(file); err != nil {
		return err
	}
	reader, err := ipc.NewReader(bufio.NewReader(file), options...)
	if err != nil {
		return err
	}
	s.schema = reader.Schema()
	s.next = func() (arrow.RecordBatch, error) {
		if reader.Next() {
			rows := reader.RecordBatch()
			rows.Retain()
			return rows, nil
		}
		if err := reader.Err(); err != nil {
			return nil, explain(err)
		}
		return nil, io.EOF
	}
	return nil
}

func (s *source) Contents() format.Contents {
	// Other programs keep the record when they save a table again, and nothing tells
	// their files from summa's. So no file counts as an original.
	contents := format.Contents{Columns: s.schema.NumFields(), Rows: s.rows}
	if record, ok := s.schema.Metadata().GetValue(format.RecordKey); ok {
		contents.Record = []byte(record)
	}
	for _, field := range s.schema.Fields() {
		contents.Names = append(contents.Names, strings.ToLower(field.Name))
		contents.HoldsWords = append(contents.HoldsWords, !mayHoldIntegers(field.Type))
	}
	return contents
}

func (s *source) Next() (_ format.Block, err error) {
	defer recoverDamage(&err)
	for {
		rows, err := s.next()
		if err != nil {
			return nil, err
		}
		s.batches++
		if rows.NumRows() > 0 {
			s.before += rows.NumRows()
			return block{rows: rows, before: s.before - rows.NumRows()}, nil
		}
	}
}

// maxBufferBytes is the most that reading one batch may ask for at once.
const maxBufferBytes = 1<<31 - 1

var errTooLarge = refusal.Errorf("an Arrow batch of 2 GiB or more cannot be checked; save it in smaller batches")

// A cappedAllocator keeps a size in a damaged file from exhausting the memory.
type cappedAllocator struct{ memory.Allocator }

func (a cappedAllocator) Allocate(size int) []byte {
	if size > maxBufferBytes {
		panic(errTooLarge)
	}
	return a.Allocator.Allocate(size)
}

func (a cappedAllocator) Reallocate(size int, old []byte) []byte {
	if size > maxBufferBytes {
		panic(errTooLarge)
	}
	return a.Allocator.Reallocate(size, old)
}

// recoverDamage turns the panic with which arrow-go meets a wrong offset into an error.
func recoverDamage(err *error) {
	switch cause := recover().(type) {
	case nil:
	case error:
		*err = explain(cause)
	default:
		*err = explain(fmt.Errorf("%v", cause))
	}
}

// explain words an error of arrow-go, which may be nil, in one line.
func explain(err error) error {
	switch {
	case err == nil:
		return nil
	case errors.Is(err, errCutShort):
		return errCutShort
	case strings.Contains(err.Error(), errTooLarge.Error()): // arrow-go keeps only the text of some panics
		return errTooLarge
	}
	reason, _, _ := strings.Cut(strings.ReplaceAll(err.Error(), "arrow/ipc: ", ""), "\n")
	return fmt.Errorf("the Arrow data is damaged: %.200q", reason)
}
