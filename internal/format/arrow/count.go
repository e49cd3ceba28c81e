package arrow

import (
	"encoding/binary"
	"errors"
	"io"

	flatbuffers "github.com/google/flatbuffers/go"
)

// This file counts rows from the headers of messages alone, which arrow-go cannot do.
// Its functions panic on a wrong offset, as arrow-go's do.

// The numbers of fields in Arrow's Message.fbs and File.fbs, from 0.
const (
	messageKind       = 1
	messageHeader     = 2
	messageBodyLength = 3
	batchLength       = 0
	footerBatches     = 3
)

const (
	kindRecordBatch = 3  // in the union MessageHeader
	blockBytes      = 24 // an entry of a footer, which starts with its message's offset
	lengthBytes     = 4  // of a header's length, and of a footer's
)

var errWrongLength = errors.New("a length is negative or too large")

// countStream also sees that the stream ends with its marker, and just there.
func countStream(file *io.SectionReader) (rows int64, err error) {
	for offset := int64(0); ; {
		found, err := readMessage(file, offset)
		switch {
		case err != nil:
			return 0, err
		case found.isEnd && found.end < file.Size():
			return 0, errors.New("bytes follow the end-of-stream marker, and readers would pass over them")
		case found.isEnd:
			return rows, nil
		}
		rows += found.rows
		offset = found.end
	}
}

// countFile counts the batches that a footer lists.
func countFile(file *io.SectionReader) (rows int64, err error) {
	end := file.Size() - int64(len(fileMagic)) - lengthBytes
	length, err := readLength(file, end)
	if err != nil {
		return 0, err
	}
	footer, err := readTable(file, end-length, length)
	if err != nil {
		return 0, err
	}
	list := flatbuffers.UOffsetT(footer.Offset(slot(footerBatches)))
	if list == 0 {
		return 0, nil
	}
	for i := range flatbuffers.UOffsetT(footer.VectorLen(list)) {
		found, err := readMessage(file, footer.GetInt64(footer.Vector(list)+blockBytes*i))
		if err != nil {
			return 0, err
		}
		rows += found.rows
	}
	return rows, nil
}

type message struct {
	rows  int64
	end   int64 // the offset after its body
	isEnd bool  // it is the end-of-stream marker
}

func readMessage(file *io.SectionReader, offset int64) (message, error) {
	if hasAt(file, offset, continuation) {
		offset += int64(len(continuation))
	}
	length, err := readLength(file, offset)
	offset += lengthBytes
	if err != nil || length == 0 {
		return message{end: offset, isEnd: true}, err
	}
	table, err := readTable(file, offset, length)
	if err != nil {
		return message{}, err
	}
	body := table.GetInt64Slot(slot(messageBodyLength), 0)
	found := message{end: offset + length + body}
	if table.GetByteSlot(slot(messageKind), 0) == kindRecordBatch {
		var header flatbuffers.Table
		table.Union(&header, flatbuffers.UOffsetT(table.Offset(slot(messageHeader))))
		found.rows = header.GetInt64Slot(slot(batchLength), 0)
	}
	// A compressor may pack many rows into a byte, but not so many that their sum overflows.
	const maxBatchRows = 1 << 40
	if body < 0 || found.end < offset || found.rows < 0 || found.rows > maxBatchRows {
		return message{}, errWrongLength
	}
	return found, nil
}

func readLength(file *io.SectionReader, offset int64) (int64, error) {
	data, err := readBytes(file, offset, lengthBytes)
	if err != nil {
		return 0, err
	}
	return int64(binary.LittleEndian.Uint32(data)), nil
}

func readTable(file *io.SectionReader, offset, length int64) (*flatbuffers.Table, error) {
	data, err := readBytes(file, offset, length)
	if err != nil {
		return nil, err
	}
	return &flatbuffers.Table{Bytes: data, Pos: flatbuffers.GetUOffsetT(data)}, nil
}

func readBytes(file *io.SectionReader, offset, length int64) ([]byte, error) {
	switch {
	case offset < 0:
		return nil, errWrongLength
	case length > file.Size()-offset:
		return nil, errCutShort
	}
	data := make([]byte, length)
	_, err := file.ReadAt(data, offset)
	return data, err
}

// slot returns the place of a field in a table's list of offsets.
func slot(field flatbuffers.VOffsetT) flatbuffers.VOffsetT {
	return (flatbuffers.VtableMetadataFields + field) * flatbuffers.SizeVOffsetT
}
