package output

import (
	"encoding/binary"
	"errors"
	"math"
	"slices"

	"github.com/parquet-go/parquet-go/deprecated"
	"github.com/parquet-go/parquet-go/encoding/thrift"
	"github.com/parquet-go/parquet-go/format"
)

const parquetMagic = "PAR1"

// MaxGroups is the most row groups that a Parquet file can number.
const MaxGroups = math.MaxInt16

// ErrTooManyGroups is the error for a file that needs more.
var ErrTooManyGroups = errors.New("one Parquet file cannot hold this much; cut the table into more --parts")

// parquetLayout is what the footer will say of the pages written so far.
type parquetLayout struct {
	groups []format.RowGroup
	rows   int64
	// Each column of the open row group, summed as if it were one page.
	columns []page
	offsets []int64
	// The columns after the value wait for it to end.
	held [2][]byte
}

func (w *Writer) putPages(chunk *Chunk) {
	l, value := &w.parquet, len(w.schema.Axes)
	if chunk.rows == 0 {
		w.endGroup()
	}
	for _, p := range chunk.pages {
		if p.column == len(l.columns) {
			l.columns, l.offsets = append(l.columns, page{low: p.low, high: p.high}), append(l.offsets, w.written)
		}
		sum := &l.columns[p.column]
		sum.rows, sum.end, sum.uncompressedSize = sum.rows+p.rows, sum.end+p.end-p.body, sum.uncompressedSize+p.uncompressedSize
		sum.include(p.low, p.high)
		header, body := chunk.data[p.header:p.end], chunk.data[p.body:p.header]
		if extra := p.column - value - 1; extra >= 0 {
			l.held[extra] = append(append(l.held[extra], header...), body...)
		} else {
			w.put(header)
			w.put(body)
		}
	}
}

func (w *Writer) endGroup() {
	l := &w.parquet
	if len(l.columns) == 0 {
		return
	}
	for extra := range w.schema.Extras {
		l.offsets[len(w.schema.Axes)+1+extra] = w.written
		w.put(l.held[extra])
		l.held[extra] = nil
	}
	group := format.RowGroup{NumRows: l.columns[0].rows, FileOffset: l.offsets[0], Ordinal: int16(len(l.groups))}
	codec := map[string]format.CompressionCodec{"zstd": format.Zstd, "snappy": format.Snappy, "none": format.Uncompressed}[w.schema.Compression]
	for i, field := range w.schema.fields() {
		sum, encoding := l.columns[i], format.Plain
		if field.Type.V == format.Int64 {
			encoding = format.DeltaBinaryPacked
		}
		group.TotalByteSize += int64(sum.uncompressedSize)
		group.TotalCompressedSize += int64(sum.end)
		group.Columns = append(group.Columns, format.ColumnChunk{MetaData: format.ColumnMetaData{
			Type: field.Type.V, Encoding: []format.Encoding{encoding}, PathInSchema: []string{field.Name}, Codec: codec,
			NumValues: sum.rows, TotalUncompressedSize: int64(sum.uncompressedSize), TotalCompressedSize: int64(sum.end),
			DataPageOffset: l.offsets[i], Statistics: statistics(field.Type.V, sum),
		}})
	}
	l.groups, l.rows, l.columns, l.offsets = append(l.groups, group), l.rows+group.NumRows, l.columns[:0], l.offsets[:0]
}

// statistics gives none for strings: their order as text is of no use, and a
// bound may be megabytes long.
func statistics(kind format.Type, sum page) format.Statistics {
	bound := func(value [2]uint64) []byte {
		switch kind {
		case format.Int64:
			return binary.LittleEndian.AppendUint64(nil, value[1])
		case format.Double:
			return binary.LittleEndian.AppendUint64(nil, value[1]-logarithmShift)
		case format.FixedLenByteArray:
			return binary.BigEndian.AppendUint64(binary.BigEndian.AppendUint64(nil, value[0]), value[1])
		}
		return nil
	}
	if kind == format.Double && sum.low[1] == logarithmShift {
		// The format asks for a least value of zero to be written as -0.
		sum.low[1] += math.Float64bits(math.Copysign(0, -1))
	}
	return format.Statistics{MinValue: bound(sum.low), MaxValue: bound(sum.high)}
}

func (s Schema) fields() (fields []format.SchemaElement) {
	for _, name := range slices.Concat(s.Axes, []string{"value"}, s.Extras) {
		field := format.SchemaElement{Name: name, Type: thrift.New(format.Int64), RepetitionType: thrift.New(format.Required)}
		switch {
		case name == "log10":
			field.Type.V = format.Double
		case name == "value" && s.Type == "decimal":
			field.Type.V, field.TypeLength = format.FixedLenByteArray, thrift.New[int32](16)
			field.ConvertedType, field.Precision, field.Scale = thrift.New(deprecated.Decimal), thrift.New[int32](38), thrift.New[int32](0)
			field.LogicalType.Value = &format.DecimalType{Precision: 38}
		case name == "value" && s.Type == "string":
			field.Type.V, field.ConvertedType = format.ByteArray, thrift.New(deprecated.UTF8)
			field.LogicalType.Value = &format.StringType{}
		}
		fields = append(fields, field)
	}
	return fields
}

// putFooter writes no page index, so readers have none to skip rows by.
func (w *Writer) putFooter(entry []byte) error {
	w.endGroup()
	fields := w.schema.fields()
	footer, err := thrift.Marshal(new(thrift.CompactProtocol), &format.FileMetaData{
		Version:          2,
		Schema:           append([]format.SchemaElement{{Name: "table", NumChildren: thrift.New(int32(len(fields)))}}, fields...),
		NumRows:          w.parquet.rows,
		RowGroups:        w.parquet.groups,
		KeyValueMetadata: []format.KeyValue{{Key: FooterKey, Value: string(entry)}},
		// Spark wants a version here. It is the format's, so that releases write alike.
		CreatedBy:    "summa version 1.0.0 (build format)",
		ColumnOrders: slices.Repeat([]format.ColumnOrder{{Value: &format.TypeDefinedOrder{}}}, len(fields)),
	})
	w.put(append(binary.LittleEndian.AppendUint32(footer, uint32(len(footer))), parquetMagic...))
	return err
}
