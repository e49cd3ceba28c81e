package metadata

import (
	"errors"
	"fmt"

	"github.com/parquet-go/parquet-go/encoding/thrift"
)

const (
	// A file has at most 32,767 row groups, each with up to seven columns of three
	// structs and two short lists.
	maxListLength = 1 << 15
	maxStructs    = 24 * maxListLength
	maxElements   = 4 * maxStructs
	maxOpen       = maxListLength + 100 // a whole list, and the structs around it
)

var errUnbounded = errors.New("it claims lists or nesting beyond any real file's")

// A guardedReader bounds what the thrift decoder does. Left alone, it allocates
// a list of whatever length is claimed, and recurses as deep as structs nest.
type guardedReader struct {
	thrift.BytesReader
	structs, elements int
	open              int // structs that are announced, and not yet ended
}

func (r *guardedReader) ReadField() (thrift.Field, error) {
	field, err := r.BytesReader.ReadField()
	switch field.Type {
	case thrift.STOP:
		r.open--
	case thrift.STRUCT:
		r.open++
	case thrift.SET, thrift.MAP: // Parquet has neither
		return field, errUnbounded
	}
	if r.open > maxOpen {
		return field, errUnbounded
	}
	return field, err
}

func (r *guardedReader) ReadList() (thrift.List, error) {
	list, err := r.BytesReader.ReadList()
	size := int(list.Size)
	switch list.Type {
	case thrift.STRUCT:
		r.structs += size
		r.open += size
	case thrift.LIST, thrift.SET, thrift.MAP:
		return list, errUnbounded
	}
	r.elements += size
	if size > maxListLength || r.structs > maxStructs || r.elements > maxElements {
		return list, errUnbounded
	}
	return list, err
}

// Decode reads a Thrift struct from the start of data, and returns its length.
// The struct may point into data.
func Decode(data []byte, into any) (length int, err error) {
	defer func() {
		// The decoder is not written for hostile input.
		if cause := recover(); cause != nil {
			err = fmt.Errorf("it cannot be decoded: %v", cause)
		}
	}()
	reader := &guardedReader{BytesReader: new(thrift.CompactProtocol).NewReaderFromBytes(data)}
	if err := thrift.NewDecoder(reader).Decode(into); errors.Is(err, errUnbounded) {
		return 0, errUnbounded
	} else if err != nil {
		return 0, errors.New("it cannot be decoded")
	}
	return reader.BytesRead(), nil
}
