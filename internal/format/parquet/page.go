package parquet

import (
	"bytes"
	"hash/crc32"

	"github.com/parquet-go/parquet-go/encoding/thrift"
	wire "github.com/parquet-go/parquet-go/format"

	"github.com/summa/summa/internal/format"
)

// An encodedPage is one data page within a chunk's Data. There its header follows
// its body, since the header holds the body's size and checksum.
type encodedPage struct {
	column            int
	body, header, end int // offsets
	rows              int64
	uncompressedSize  int // with the header
	bounds            valueBounds
}

// pageList is the Layout of a chunk.
type pageList []encodedPage

func (l *pageList) Reset() { *l = (*l)[:0] }

func pagesOf(chunk *format.Chunk) *pageList {
	pages, ok := chunk.Layout.(*pageList)
	if !ok {
		pages = new(pageList)
		chunk.Layout = pages
	}
	return pages
}

// A pageEncoder is Parquet's format.AxisEncoder.
type pageEncoder struct {
	schema     format.Schema
	extras     format.Extras
	compressor compressor
	body       []byte // before compression
	axis       axisPage
	deltas     [deltaBlock]int64
	header     bytes.Buffer
	thrift     *thrift.Encoder
}

func newPageEncoder(schema format.Schema) *pageEncoder {
	e := &pageEncoder{schema: schema}
	e.thrift = thrift.NewEncoder(new(thrift.CompactProtocol).NewWriter(&e.header))
	return e
}

// bodyBuffer returns the buffer to which the next page's body is to be appended.
func (e *pageEncoder) bodyBuffer(chunk *format.Chunk) []byte {
	if e.schema.Compression == compressionNone {
		return chunk.Data
	}
	return e.body[:0]
}

// addPage compresses a body that was appended to bodyBuffer, and adds its header.
func (e *pageEncoder) addPage(
	chunk *format.Chunk, page encodedPage, body []byte, encoding wire.Encoding, gain redundancy,
) (err error) {
	page.body = len(chunk.Data)
	if e.schema.Compression == compressionNone {
		page.uncompressedSize = len(body) - page.body
		chunk.Data = body
	} else {
		page.uncompressedSize = len(body)
		e.body = body
		chunk.Data, err = e.compressor.append(chunk.Data, body, e.schema.Compression, gain)
		if err != nil {
			return err
		}
	}
	page.header = len(chunk.Data)
	e.header.Reset()
	err = e.thrift.Encode(&wire.PageHeader{
		Type:                 wire.DataPage,
		UncompressedPageSize: int32(page.uncompressedSize),
		CompressedPageSize:   int32(page.header - page.body),
		CRC:                  int32(crc32.ChecksumIEEE(chunk.Data[page.body:])),
		DataPageHeader: thrift.New(wire.DataPageHeader{
			NumValues:               int32(page.rows),
			Encoding:                encoding,
			DefinitionLevelEncoding: wire.RLE,
			RepetitionLevelEncoding: wire.RLE,
		}),
	})
	chunk.Data = append(chunk.Data, e.header.Bytes()...)
	page.end = len(chunk.Data)
	page.uncompressedSize += e.header.Len()
	pages := pagesOf(chunk)
	*pages = append(*pages, page)
	return err
}
