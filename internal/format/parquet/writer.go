package parquet

import (
	"encoding/binary"
	"slices"

	"github.com/parquet-go/parquet-go/deprecated"
	"github.com/parquet-go/parquet-go/encoding/thrift"
	wire "github.com/parquet-go/parquet-go/format"

	"github.com/summa/summa/internal/format"
	"github.com/summa/summa/internal/format/parquet/metadata"
)

// decimalPrecision is the most digits that DuckDB and Spark read exactly.
const decimalPrecision = 38

var wireCodecs = map[string]wire.CompressionCodec{
	compressionZstd:   wire.Zstd,
	compressionSnappy: wire.Snappy,
	compressionNone:   wire.Uncompressed,
}

// A fileWriter is Parquet's format.Writer.
type fileWriter struct {
	sink   *format.Sink
	schema format.Schema
	groups []wire.RowGroup
	rows   int64

	// These describe the open row group. The pages of each extra column wait for
	// the value column to end.
	columns      []columnTotals
	waiting      [][][]byte
	waitingBytes int64
}

// columnTotals sum up the pages of one column of a row group.
type columnTotals struct {
	offset, rows           int64
	size, uncompressedSize int64
	bounds                 valueBounds
}

func (w *fileWriter) Write(chunk *format.Chunk) error {
	if chunk.StartsGroup {
		w.endGroup()
		if len(w.groups) == MaxGroups {
			return ErrTooManyGroups
		}
	}
	for _, page := range *pagesOf(chunk) {
		if page.column == len(w.columns) {
			w.columns = append(w.columns, columnTotals{offset: w.sink.Len(), bounds: page.bounds})
		}
		totals := &w.columns[page.column]
		totals.rows += page.rows
		totals.size += int64(page.end - page.body)
		totals.uncompressedSize += int64(page.uncompressedSize)
		totals.bounds.include(page.bounds)

		header, body := chunk.Data[page.header:page.end], chunk.Data[page.body:page.header]
		if extra := page.column - len(w.schema.Axes) - 1; extra >= 0 {
			w.waiting[extra] = append(w.waiting[extra], slices.Concat(header, body))
			w.waitingBytes += int64(len(header) + len(body))
		} else {
			w.sink.Put(header)
			w.sink.Put(body)
		}
	}
	return nil
}

func (w *fileWriter) Held() int64 { return w.waitingBytes }

// endGroup puts the pages that wait, and notes the open row group for the footer.
func (w *fileWriter) endGroup() {
	if len(w.columns) == 0 {
		return
	}
	for extra, pages := range w.waiting {
		w.columns[len(w.schema.Axes)+1+extra].offset = w.sink.Len()
		for _, page := range pages {
			w.sink.Put(page)
		}
		w.waiting[extra] = nil
	}
	w.waitingBytes = 0
	group := wire.RowGroup{NumRows: w.columns[0].rows, FileOffset: w.columns[0].offset, Ordinal: int16(len(w.groups))}
	for i, field := range schemaElements(&w.schema) {
		totals := w.columns[i]
		encoding := wire.Plain
		if field.Type.V == wire.Int64 {
			encoding = integerEncoding(&w.schema)
		}
		group.TotalByteSize += totals.uncompressedSize
		group.TotalCompressedSize += totals.size
		group.Columns = append(group.Columns, wire.ColumnChunk{MetaData: wire.ColumnMetaData{
			Type:                  field.Type.V,
			Encoding:              []wire.Encoding{encoding},
			PathInSchema:          []string{field.Name},
			Codec:                 wireCodecs[w.schema.Compression],
			NumValues:             totals.rows,
			TotalUncompressedSize: totals.uncompressedSize,
			TotalCompressedSize:   totals.size,
			DataPageOffset:        totals.offset,
			Statistics:            totals.bounds.statistics(field.Type.V),
		}})
	}
	w.groups = append(w.groups, group)
	w.rows += group.NumRows
	w.columns = w.columns[:0]
}

// Close puts the footer. It writes no page index, so readers skip only whole groups.
func (w *fileWriter) Close(record []byte) error {
	w.endGroup()
	fields := schemaElements(&w.schema)
	root := wire.SchemaElement{Name: "table", NumChildren: thrift.New(int32(len(fields)))}
	footer, err := thrift.Marshal(new(thrift.CompactProtocol), &wire.FileMetaData{
		Version:          1, // the format asks for 1, whichever encodings are used
		Schema:           append([]wire.SchemaElement{root}, fields...),
		NumRows:          w.rows,
		RowGroups:        w.groups,
		KeyValueMetadata: []wire.KeyValue{{Key: format.RecordKey, Value: string(record)}},
		// Spark wants a version here. It is the record's, so that releases write alike.
		CreatedBy:    "summa version 1.0.0 (build format)",
		ColumnOrders: slices.Repeat([]wire.ColumnOrder{{Value: &wire.TypeDefinedOrder{}}}, len(fields)),
	})
	if err != nil {
		return err
	}
	footer = binary.LittleEndian.AppendUint32(footer, uint32(len(footer)))
	w.sink.Put(append(footer, metadata.Magic...))
	return nil
}

// schemaElements describes each column. Old readers need the converted types.
func schemaElements(schema *format.Schema) (fields []wire.SchemaElement) {
	for i, name := range schema.Columns() {
		field := wire.SchemaElement{Name: name, Type: thrift.New(wire.Int64), RepetitionType: thrift.New(wire.Required)}
		switch isValue := i == len(schema.Axes); {
		case i > len(schema.Axes) && name == format.ColumnLog10:
			field.Type.V = wire.Double
		case isValue && schema.Type == format.TypeDecimal:
			field.Type.V = wire.FixedLenByteArray
			field.TypeLength = thrift.New[int32](decimalBytes)
			field.ConvertedType = thrift.New(deprecated.Decimal)
			field.Precision = thrift.New[int32](decimalPrecision)
			field.Scale = thrift.New[int32](0)
			field.LogicalType.Value = &wire.DecimalType{Precision: decimalPrecision}
		case isValue && schema.Type == format.TypeString:
			field.Type.V = wire.ByteArray
			field.ConvertedType = thrift.New(deprecated.UTF8)
			field.LogicalType.Value = &wire.StringType{}
		}
		fields = append(fields, field)
	}
	return fields
}
