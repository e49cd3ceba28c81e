package arrow

import (
	"encoding/binary"
	"slices"

	flatbuffers "github.com/google/flatbuffers/go"

	"github.com/summa/summa/internal/format"
)

// alignment is that of every buffer in the output. Rust's readers copy decimals with less.
const alignment = 16

func aligned(size int) int { return (size + alignment - 1) &^ (alignment - 1) }

// A span is where a buffer lies in a message's body.
type span struct{ offset, length int64 }

// An indexEntry is where a message lies in a file.
type indexEntry struct{ offset, headerBytes, bodyBytes int64 }

// A builder makes flatbuffers, which grow from their ends: a list's last entry comes first.
type builder struct{ *flatbuffers.Builder }

type reference = flatbuffers.UOffsetT

func newBuilder() builder { return builder{flatbuffers.NewBuilder(0)} }

// batchHeader returns the header of a record batch, which lasts until the builder's
// next use. Its length is the same for any rows and body but none.
func (b builder) batchHeader(rows int64, columns int, buffers []span, bodyBytes int64) []byte {
	b.Reset()
	b.StartVector(nodeBytes, columns, wordBytes)
	for range columns {
		b.PrependInt64(0) // nulls
		b.PrependInt64(rows)
	}
	nodes := b.EndVector(columns)

	b.StartVector(bufferBytes, len(buffers), wordBytes)
	for _, buffer := range slices.Backward(buffers) {
		b.PrependInt64(buffer.length)
		b.PrependInt64(buffer.offset)
	}
	spans := b.EndVector(len(buffers))

	b.StartObject(mostMembers)
	b.PrependInt64Slot(batchLength, rows, 0)
	b.PrependUOffsetTSlot(batchNodes, nodes, 0)
	b.PrependUOffsetTSlot(batchBuffers, spans, 0)
	return b.message(kindRecordBatch, b.EndObject(), bodyBytes)
}

func (b builder) message(kind byte, header reference, bodyBytes int64) []byte {
	b.StartObject(mostMembers)
	b.PrependInt64Slot(messageBodyLength, bodyBytes, 0)
	b.PrependUOffsetTSlot(messageHeader, header, 0)
	b.PrependInt16Slot(messageVersion, version5, 0)
	b.PrependByteSlot(messageKind, kind, 0)
	b.Finish(b.EndObject())
	return b.FinishedBytes()
}

// frame fills some room with a message's prefix, its header, and padding.
func frame(room, header []byte) {
	copy(room, continuation)
	binary.LittleEndian.PutUint32(room[len(continuation):], uint32(len(room)-prefixBytes))
	copy(room[prefixBytes:], header)
	clear(room[prefixBytes+len(header):])
}

func (b builder) schema(fields []field, record []byte) reference {
	var columns []reference
	for _, f := range fields {
		columns = append(columns, b.field(f))
	}
	list := b.CreateVectorOfTables(columns)

	key := b.CreateString(format.RecordKey)
	value := b.CreateByteString(record)
	b.StartObject(mostMembers)
	b.PrependUOffsetTSlot(pairKey, key, 0)
	b.PrependUOffsetTSlot(pairValue, value, 0)
	metadata := b.CreateVectorOfTables([]reference{b.EndObject()})

	b.StartObject(mostMembers)
	b.PrependUOffsetTSlot(schemaFields, list, 0)
	b.PrependUOffsetTSlot(schemaMetadata, metadata, 0)
	return b.EndObject()
}

func (b builder) field(f field) reference {
	name := b.CreateString(f.name)
	children := b.CreateVectorOfTables(nil) // Some readers insist on the list.

	b.StartObject(mostMembers)
	switch f.kind {
	case kindInt:
		b.PrependInt32Slot(intBits, int32(bitsPerByte*f.bytes), 0)
		b.PrependBoolSlot(intIsSigned, f.isSigned, false)
	case kindFloat:
		b.PrependInt16Slot(floatPrecision, precisionDouble, 0)
	case kindDecimal:
		b.PrependInt32Slot(decimalPrecision, decimalDigits, 0)
	}
	details := b.EndObject()

	b.StartObject(mostMembers)
	b.PrependUOffsetTSlot(fieldName, name, 0)
	b.PrependUOffsetTSlot(fieldType, details, 0)
	b.PrependUOffsetTSlot(fieldChildren, children, 0)
	b.PrependByteSlot(fieldKind, f.kind, 0)
	return b.EndObject()
}

func (b builder) footer(schema reference, index []indexEntry) []byte {
	b.StartVector(blockBytes, 0, wordBytes)
	dictionaries := b.EndVector(0)

	b.StartVector(blockBytes, len(index), wordBytes)
	for _, entry := range slices.Backward(index) {
		b.PrependInt64(entry.bodyBytes)
		b.PrependInt64(entry.headerBytes) // It has 32 bits, and then padding.
		b.PrependInt64(entry.offset)
	}
	batches := b.EndVector(len(index))

	b.StartObject(mostMembers)
	b.PrependUOffsetTSlot(footerSchema, schema, 0)
	b.PrependUOffsetTSlot(footerDictionaries, dictionaries, 0)
	b.PrependUOffsetTSlot(footerBatches, batches, 0)
	b.PrependInt16Slot(footerVersion, version5, 0)
	b.Finish(b.EndObject())
	return b.FinishedBytes()
}
