package parquetfile

import (
	"bytes"
	"encoding/binary"
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/parquet-go/parquet-go/encoding/delta"
	"github.com/parquet-go/parquet-go/encoding/thrift"
	"github.com/parquet-go/parquet-go/format"
	"pgregory.net/rapid"

	"github.com/summa/summa/internal/format/parquet/metadata"
)

func TestDeltasAgreeWithTheLibrary(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		shift := rapid.IntRange(0, 63).Draw(t, "shift")
		want := rapid.SliceOfN(rapid.Map(rapid.Int64(), func(v int64) int64 { return v >> shift }), 1, 400).Draw(t,
			"values")
		data, err := new(delta.BinaryPackedEncoding).EncodeInt64(nil, want)
		got := make([]int64, len(want))
		if rest, ok := decodeDeltas(got, data); err != nil || !ok || len(rest) > 0 || !slices.Equal(got, want) {
			t.Fatalf("got %v, %v", got, err)
		}
		_, isCutAccepted := decodeDeltas(got, data[:len(data)-1])
		_, isShortAccepted := decodeDeltas(append(got, 0), data)
		if isCutAccepted || isShortAccepted {
			t.Fatal("data that is too short was accepted")
		}
	})
}

func TestBothFormsOfOldLZ4(t *testing.T) {
	// An LZ4 block of literals alone has their count in its first four bits.
	for _, stored := range []string{
		"\x50hello",
		"\x00\x00\x00\x05\x00\x00\x00\x06\x50hello",
		"\x00\x00\x00\x05\x00\x00\x00\x03\x20he\x00\x00\x00\x04\x30llo",
	} {
		if got, err := decompress(format.Lz4, new([]byte), []byte(stored), 5); string(got) != "hello" {
			t.Errorf("%q: got %q, %v", stored, got, err)
		}
		if _, err := decompress(format.Lz4, new([]byte), []byte(stored[:len(stored)-1]), 5); err == nil {
			t.Errorf("%q was accepted without its last byte", stored)
		}
	}
}

var hostileFooters = map[string][]byte{
	"a list of 2^31 row groups": {0x49, 0xfc, 0xff, 0xff, 0xff, 0xff, 0x07},
	"structs nested deep":       append([]byte{0x0c, 0x7e}, bytes.Repeat([]byte{0xfc}, 1<<17)...),
	"lists nested deep":         append([]byte{0xf9}, bytes.Repeat([]byte{0x19}, 1<<17)...),
	"a map of 2^31 entries":     {0xfb, 0xff, 0xff, 0xff, 0xff, 0x07, 0x11},
}

func framed(footer []byte) *bytes.Reader {
	length := binary.LittleEndian.AppendUint32(nil, uint32(len(footer)))
	return bytes.NewReader(slices.Concat([]byte(metadata.Magic), footer, length, []byte(metadata.Magic)))
}

func TestHostileFooters(t *testing.T) {
	for name, footer := range hostileFooters {
		file := framed(footer)
		if _, err := Open(file, file.Size()); !strings.Contains(fmt.Sprint(err), "beyond any real file") {
			t.Errorf("%s: got %v", name, err)
		}
	}
}

// FuzzPage decodes pages as if their checksums held, which a fuzzer of whole
// files would never get past.
func FuzzPage(f *testing.F) {
	fields := []Field{
		{Kind: Signed, physical: format.Int64}, {Kind: Unsigned, physical: format.Int32},
		{Kind: Float64, physical: format.Double}, {Kind: Binary, physical: format.FixedLenByteArray, length: 16},
		{Kind: Text, physical: format.ByteArray},
	}
	deltas, _ := new(delta.BinaryPackedEncoding).EncodeInt64(nil, []int64{1, 8, 27, -1 << 62})
	for kind := range uint8(len(fields)) {
		for encoding := range uint8(format.ByteStreamSplit + 1) {
			f.Add(kind, encoding, uint16(4), deltas)
			f.Add(kind, encoding, uint16(1), []byte("0123456789abcdef"))
			f.Add(kind, encoding, uint16(2), []byte("\x02\x00\x00\x0012\x00\x00\x00\x00"))
			f.Add(kind, encoding, uint16(9), []byte("\x01\xfe\xff\xff\xff\x0f\x01")) // a run of 2^31 - 1
			f.Add(kind, encoding, uint16(9), []byte("\x01\x05\xff"))                 // a packed run, cut short
		}
	}
	f.Fuzz(func(t *testing.T, kind, encoding uint8, count uint16, data []byte) {
		d := decoder{field: fields[int(kind)%len(fields)]}
		if d.decode(format.Encoding(encoding), int(count), data, &Values{Ints: []int64{5, 6}}) &&
			d.Len() != int(count) {
			t.Fatalf("a page of %d values gave %d", count, d.Len())
		}
	})
}

func FuzzFooter(f *testing.F) {
	sound, err := thrift.Marshal(new(thrift.CompactProtocol), &format.FileMetaData{
		Schema: []format.SchemaElement{{NumChildren: thrift.New[int32](1)},
			{Name: "n", Type: thrift.New(format.Int64)}},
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
			for _, field := range fields {
				var c Column
				if field.Kind == Other {
					continue
				}
				c.Start(file, source, group, field)
				if n, err := c.Fill(); err == nil {
					t.Fatalf("a file with no pages gave %d values", n)
				}
			}
		}
	})
}
