package arrow

// This file holds the numbers that Arrow's Message.fbs, Schema.fbs and File.fbs fix.

const (
	fileMagic = "ARROW1"
	// Each message starts with continuation, and then the length of its header.
	continuation = "\xff\xff\xff\xff"
	lengthBytes  = 4 // of a header's length, and of a footer's
	prefixBytes  = len(continuation) + lengthBytes
	endOfStream  = continuation + "\x00\x00\x00\x00"
	version5     = 4
)

// The members of each table, from 0. A union takes two: its kind, and then its table.
const (
	messageVersion, messageKind, messageHeader, messageBodyLength = 0, 1, 2, 3

	footerVersion, footerSchema, footerDictionaries, footerBatches = 0, 1, 2, 3

	schemaEndianness, schemaFields, schemaMetadata = 0, 1, 2

	fieldName, fieldKind, fieldType, fieldDictionary, fieldChildren = 0, 2, 3, 4, 5

	batchLength, batchNodes, batchBuffers, batchCompression, batchViewBuffers = 0, 1, 2, 3, 4

	dictionaryID, dictionaryBatch, dictionaryIsDelta = 0, 1, 2

	encodingID, encodingIndexType = 0, 1

	pairKey, pairValue = 0, 1

	intBits, intIsSigned = 0, 1

	decimalPrecision, decimalScale, decimalBits = 0, 1, 2

	floatPrecision, unionMode, compressionCodec = 0, 0, 0

	// mostMembers is enough for any table that is written.
	mostMembers = 6
)

// The sizes of structs.
const (
	nodeBytes   = 16 // a column's length, and how many of its cells are null
	bufferBytes = 16 // an offset in the body, and a length
	blockBytes  = 24 // a message's offset, the length up to its body, and its body's length
)

// The kinds of message.
const (
	kindSchema          = 1
	kindDictionaryBatch = 2
	kindRecordBatch     = 3
)

// The kinds of type.
const (
	kindNull = iota + 1
	kindInt
	kindFloat
	kindBinary
	kindUTF8
	kindBool
	kindDecimal
	kindDate
	kindTime
	kindTimestamp
	kindInterval
	kindList
	kindStruct
	kindUnion
	kindFixedBinary
	kindFixedList
	kindMap
	kindDuration
	kindLargeBinary
	kindLargeUTF8
	kindLargeList
	kindRunEnds
	kindBinaryView
	kindUTF8View
	kindListView
	kindLargeListView
)

// buffersOfKind counts the bitmap of nulls too. A dense union has one more, and a view
// has as many more as its batch says.
var buffersOfKind = [...]int{
	kindNull: 0, kindRunEnds: 0,
	kindStruct: 1, kindUnion: 1, kindFixedList: 1,
	kindInt: 2, kindFloat: 2, kindBool: 2, kindDecimal: 2, kindFixedBinary: 2,
	kindDate: 2, kindTime: 2, kindTimestamp: 2, kindInterval: 2, kindDuration: 2,
	kindList: 2, kindLargeList: 2, kindMap: 2, kindBinaryView: 2, kindUTF8View: 2,
	kindBinary: 3, kindLargeBinary: 3, kindUTF8: 3, kindLargeUTF8: 3, kindListView: 3, kindLargeListView: 3,
}

// The values of enumerations.
const (
	precisionSingle, precisionDouble = 1, 2

	codecLZ4, codecZstd = 0, 1

	denseUnion = 1
)

// A view is a string's length, and then the string itself if it is short. A longer one
// has a prefix there, the number of its buffer, and its offset.
const (
	viewBytes    = 16
	viewInlineAt = 4
	viewBufferAt = 8
	viewOffsetAt = 12
)
