package parquetfile

import (
	"bytes"
	"encoding/binary"
	"errors"
	"slices"
	"testing"

	"github.com/parquet-go/parquet-go/encoding/delta"
	"github.com/parquet-go/parquet-go/encoding/thrift"
	"github.com/parquet-go/parquet-go/format"
	"pgregory.net/rapid"
)

func TestDeltasAgreeWithTheLibrary(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		shift := rapid.IntRange(0, 63).Draw(t, "shift")
		want := rapid.SliceOfN(rapid.Map(rapid.Int64(), func(v int64) int64 { return v >> shift }), 1, 400).Draw(t, "values")
		data, err := new(delta.BinaryPackedEncoding).EncodeInt64(nil, want)
		got := make([]int64, len(want))
		if err != nil || !decodeDeltas(got, data) || !slices.Equal(got, want) {
			t.Fatalf("got %v, %v", got, err)
		}
		if decodeDeltas(got, data[:len(data)-1]) || decodeDeltas(append(got, 0), data) {
			t.Fatal("data that is too short was accepted")
		}
	})
}

var hostileFooters = map[string][]byte{
	"a list of 2^31 row groups": {0x49, 0xfc, 0xff, 0xff, 0xff, 0xff, 0x07},
	"structs nested deep":       append([]byte{0x0c, 0x7e}, bytes.Repeat([]byte{0xfc}, 1<<17)...),
	"lists nested deep":         append([]byte{0xf9}, bytes.Repeat([]byte{0x19}, 1<<17)...),
	"a map of 2^31 entries":     {0xfb, 0xff, 0xff, 0xff, 0xff, 0x07, 0x11},
}

func framed(footer []byte) *bytes.Reader {
	return bytes.NewReader(slices.Concat([]byte(Magic), footer, binary.LittleEndian.AppendUint32(nil, uint32(len(footer))), []byte(Magic)))
}

func TestHostileFooters(t *testing.T) {
	for name, footer := range hostileFooters {
		file := framed(footer)
		if _, err := Open(file, file.Size()); !errors.Is(err, errUnbounded) {
			t.Errorf("%s: got %v", name, err)
		}
	}
}

// FuzzPage decodes pages as if their checksums held, which a fuzzer of whole
// files would never get past.
func FuzzPage(f *testing.F) {
	deltas, _ := new(delta.BinaryPackedEncoding).EncodeInt64(nil, []int64{1, 8, 27, -1 << 62})
	f.Add(uint8(0), uint16(3), deltas)
	f.Add(uint8(1), uint16(0), []byte("12345678"))
	f.Add(uint8(2), uint16(0), []byte("0123456789abcdef"))
	f.Add(uint8(3), uint16(1), []byte("\x02\x00\x00\x0012\x00\x00\x00\x00"))
	types := []format.Type{format.Int64, format.Double, format.FixedLenByteArray, format.ByteArray}
	f.Fuzz(func(t *testing.T, kind uint8, more uint16, data []byte) {
		c := Column{chunk: &format.ColumnMetaData{Type: types[kind%4]}}
		header := format.DataPageHeader{NumValues: int32(more) + 1}
		if c.chunk.Type == format.Int64 {
			header.Encoding = format.DeltaBinaryPacked
		}
		if c.decode(&header, data) && len(c.Ints)+len(c.Doubles)+len(c.Bytes) != int(header.NumValues) {
			t.Fatalf("a page of %d values gave another number", header.NumValues)
		}
	})
}

func FuzzFooter(f *testing.F) {
	sound, err := thrift.Marshal(new(thrift.CompactProtocol), &format.FileMetaData{
		Schema: []format.SchemaElement{{NumChildren: thrift.New[int32](1)}, {Name: "n", Type: thrift.New(format.Int64)}},
		RowGroups: []format.RowGroup{{NumRows: 1, Columns: []format.ColumnChunk{{MetaData: format.ColumnMetaData{
			Type: format.Int64, PathInSchema: []string{"n"}, NumValues: 1, DataPageOffset: 4,
		}}}}},
		NumRows: 1,
	})
	if err != nil {
		f.Fatal(err)
	}
	f.Add(sound)
	for _, footer := range hostileFooters {
		f.Add(footer[:min(len(footer), 100)])
	}
	f.Fuzz(func(t *testing.T, footer []byte) {
		source := framed(footer)
		file, err := Open(source, source.Size())
		if err != nil {
			return
		}
		fields, groups, _ := file.Layout()
		for group := range groups {
			for column := range fields {
				var c Column
				c.Start(file, source, group, column)
				if n, err := c.Fill(); err == nil {
					t.Fatalf("a file with no pages gave %d values", n)
				}
			}
		}
	})
}
