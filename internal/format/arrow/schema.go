package arrow

import (
	"slices"

	"github.com/summa/summa/internal/format"
	"github.com/summa/summa/internal/refusal"
)

const bitsPerByte = 8

// A cellType says how the cells of a column are stored.
type cellType struct {
	kind byte
	// bytes is the size of a number, or of a string's offset or view. It is 0 for a
	// type that holds no integers.
	bytes    int
	isSigned bool
	scale    int // the digits after a decimal's point
}

// A field is one column of a schema.
type field struct {
	name string
	cellType
	// indexType is set where the cells are indices into the dictionary of that number.
	indexType  *cellType
	dictionary int64
	// before counts what the columns before this one take of a batch.
	before tally
}

// A tally counts entries in a batch's lists. Each view takes further buffers.
type tally struct{ nodes, buffers, views int }

// maxNodes bounds the columns of a schema with all their children. A damaged one may loop.
const maxNodes = 1 << 16

// maxNameBytes is as much of a name as is kept, since damaged fields may share a huge one.
const maxNameBytes = 1 << 10

func readFields(schema node) (fields []field, err error) {
	if schema.GetInt16Slot(slot(schemaEndianness), 0) != 0 {
		return nil, refusal.Errorf("its Arrow data is big-endian; save it again on a little-endian machine")
	}
	var total tally
	for _, column := range schema.children(schemaFields) {
		name := column.list(fieldName, 1)
		f := field{name: string(name[:min(len(name), maxNameBytes)]), cellType: readType(column), before: total}
		if column.has(fieldDictionary) {
			encoding := column.child(fieldDictionary)
			f.dictionary = encoding.GetInt64Slot(slot(encodingID), 0)
			f.indexType = &cellType{kind: kindInt, bytes: offsetBytes, isSigned: true}
			if encoding.has(encodingIndexType) {
				*f.indexType = readIntType(encoding.child(encodingIndexType))
			}
		}
		if err := total.add(column); err != nil {
			return nil, err
		}
		fields = append(fields, f)
	}
	return fields, nil
}

// add counts a column and all its children.
func (t *tally) add(column node) error {
	for waiting := []node{column}; len(waiting) > 0; waiting = waiting[1:] {
		column = waiting[0]
		kind := column.GetByteSlot(slot(fieldKind), 0)
		if column.has(fieldDictionary) {
			kind = kindInt
		} else {
			waiting = append(waiting, column.children(fieldChildren)...)
		}
		switch {
		case t.nodes+len(waiting) > maxNodes:
			return errDamaged("its schema has over %d columns", maxNodes)
		case kind == 0 || int(kind) >= len(buffersOfKind):
			return errDamaged("a column has the unknown type %d", kind)
		case kind == kindUTF8View || kind == kindBinaryView:
			t.views++
		case kind == kindUnion && column.child(fieldType).GetInt16Slot(slot(unionMode), 0) == denseUnion:
			t.buffers++
		}
		t.nodes++
		t.buffers += buffersOfKind[kind]
	}
	return nil
}

func readType(column node) cellType {
	t := cellType{kind: column.GetByteSlot(slot(fieldKind), 0)}
	switch t.kind {
	case kindInt:
		return readIntType(column.child(fieldType))
	case kindDecimal:
		details := column.child(fieldType)
		t.bytes = bytesOfInteger(details.GetInt32Slot(slot(decimalBits), bitsPerByte*decimalBytes))
		t.scale = int(details.GetInt32Slot(slot(decimalScale), 0))
		t.isSigned = true
	case kindFloat:
		switch column.child(fieldType).GetInt16Slot(slot(floatPrecision), 0) {
		case precisionSingle:
			t.bytes = wordBytes / 2
		case precisionDouble:
			t.bytes = wordBytes
		}
	case kindUTF8:
		t.bytes = offsetBytes
	case kindLargeUTF8:
		t.bytes = wordBytes
	case kindUTF8View:
		t.bytes = viewBytes
	}
	return t
}

func readIntType(details node) cellType {
	return cellType{
		kind:     kindInt,
		bytes:    bytesOfInteger(details.GetInt32Slot(slot(intBits), 0)),
		isSigned: details.GetBoolSlot(slot(intIsSigned), false),
	}
}

// bytesOfInteger returns 0 for a width that no integer or decimal has.
func bytesOfInteger(bits int32) int {
	if !slices.Contains([]int32{8, 16, 32, 64, 128, 256}, bits) {
		return 0
	}
	return int(bits / bitsPerByte)
}

// readRecord returns summa's record, or nil.
func readRecord(schema node) []byte {
	for _, pair := range schema.children(schemaMetadata) {
		if string(pair.list(pairKey, 1)) == format.RecordKey {
			return pair.list(pairValue, 1)
		}
	}
	return nil
}
