package parquetfile

import (
	"errors"
	"fmt"
	"hash/crc32"
	"io"
	"slices"
	"sync"

	"github.com/klauspost/compress/snappy"
	"github.com/klauspost/compress/zstd"
	"github.com/parquet-go/parquet-go/format"
)

const (
	// maxPage holds a value of ten million digits, with room to spare.
	maxPage       = 16 << 20
	maxPageValues = 1 << 20
	maxPageHeader = 1 << 10
)

var sharedZstd = sync.OnceValues(func() (*zstd.Decoder, error) {
	return zstd.NewReader(nil, zstd.WithDecoderConcurrency(0), zstd.WithDecodeAllCapLimit(true), zstd.WithDecoderMaxMemory(2*maxPage))
})

// pages reads the pages of one column chunk.
type pages struct {
	source           io.ReaderAt
	at, end          int64
	codec            format.CompressionCodec
	stored, unpacked []byte
}

// next returns a page's header and its bytes, which last until the next call.
func (p *pages) next() (*format.DataPageHeader, []byte, error) {
	if p.at == p.end {
		return nil, nil, errors.New("is missing")
	}
	var room [maxPageHeader]byte
	start := room[:min(maxPageHeader, p.end-p.at)]
	if err := readAt(p.source, start, p.at); err != nil {
		return nil, nil, fmt.Errorf("cannot be read: %w", err)
	}
	var header format.PageHeader
	length, err := decodeThrift(start, &header)
	p.at += int64(length)
	size, fullSize, page := int(header.CompressedPageSize), int(header.UncompressedPageSize), &header.DataPageHeader.V
	if err != nil || header.Type != format.DataPage || page.NumValues < 1 || page.NumValues > maxPageValues ||
		size < 0 || int64(size) > min(maxPage, p.end-p.at) || fullSize < 0 || fullSize > maxPage {
		return nil, nil, errors.New("has a damaged header")
	}
	p.stored = slices.Grow(p.stored[:0], size)[:size]
	if err := readAt(p.source, p.stored, p.at); err != nil {
		return nil, nil, fmt.Errorf("cannot be read: %w", err)
	}
	p.at += int64(size)
	if crc32.ChecksumIEEE(p.stored) != uint32(header.CRC) {
		return nil, nil, errors.New("fails its checksum")
	}
	data, err := p.unpack(fullSize)
	if err != nil || len(data) != fullSize {
		return nil, nil, errors.New("cannot be decompressed")
	}
	return page, data, nil
}

func (p *pages) unpack(size int) ([]byte, error) {
	const slack = 64 // lets the decoders copy in whole vectors
	p.unpacked = slices.Grow(p.unpacked[:0], size+slack)
	switch p.codec {
	case format.Uncompressed:
		return p.stored, nil
	case format.Snappy:
		if claimed, err := snappy.DecodedLen(p.stored); err != nil || claimed != size {
			return nil, snappy.ErrCorrupt
		}
		return snappy.DecodeStrict(p.unpacked[:size], p.stored)
	case format.Zstd:
		decoder, err := sharedZstd()
		if err != nil {
			return nil, err
		}
		return decoder.DecodeAll(p.stored, p.unpacked)
	}
	return nil, errors.ErrUnsupported
}
