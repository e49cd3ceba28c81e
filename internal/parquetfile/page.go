package parquetfile

import (
	"errors"
	"fmt"
	"hash/crc32"
	"io"
	"slices"

	"github.com/parquet-go/parquet-go/format"

	"github.com/summa/summa/internal/format/parquet/metadata"
	"github.com/summa/summa/internal/refusal"
)

// pageLimits bound the memory that a page's header can claim.
type pageLimits struct{ header, bytes, values int }

var (
	// An original's page holds a value of ten million digits, with room to spare.
	originalLimits = pageLimits{header: 1 << 10, bytes: 16 << 20, values: 1 << 20}
	// Other programs cut pages by rows, and may repeat two whole values in the header.
	foreignLimits = pageLimits{header: 64 << 20, bytes: 1 << 30, values: 1 << 25}
)

var (
	errHeader = errors.New("has a damaged header")
	errValues = errors.New("does not hold the values that its header claims")
)

// A page is decompressed, and not yet decoded.
type page struct {
	isDictionary bool
	count        int // of values, nulls included
	encoding     format.Encoding
	levels       []byte // say which values are null, in an optional column
	data         []byte
}

// pages reads the pages of one column chunk.
type pages struct {
	source                 io.ReaderAt
	at, end                int64
	codec                  format.CompressionCodec
	isOriginal, isOptional bool
	stored, unpacked       []byte
}

func (p *pages) limits() pageLimits {
	if p.isOriginal {
		return originalLimits
	}
	return foreignLimits
}

// next returns a page, whose bytes last until the next call. Its errors complete a
// sentence that starts with "the page".
func (p *pages) next() (page, error) {
	if p.at == p.end {
		return page{}, errors.New("is missing")
	}
	header, err := p.readHeader()
	if err != nil {
		return page{}, err
	}
	found, err := p.describe(header)
	if err != nil {
		return page{}, err
	}
	if err := p.read(int(header.CompressedPageSize)); err != nil {
		return page{}, err
	}
	p.at += int64(len(p.stored))
	// The checksum is optional, and 0 stands for none. Summa always writes one.
	if (p.isOriginal || header.CRC != 0) && crc32.ChecksumIEEE(p.stored) != uint32(header.CRC) {
		return page{}, errors.New("fails its checksum")
	}
	size := int(header.UncompressedPageSize)
	if header.Type == format.DataPageV2 {
		return found, p.unpackV2(&found, &header.DataPageHeaderV2.V, size)
	}
	if found.data, err = decompress(p.codec, &p.unpacked, p.stored, size); err != nil {
		return page{}, err
	}
	if p.isOptional && !found.isDictionary {
		var ok bool
		if found.levels, found.data, ok = cutPrefixed(found.data); !ok {
			return page{}, errValues
		}
	}
	return found, nil
}

func (p *pages) read(size int) error {
	p.stored = slices.Grow(p.stored[:0], size)[:size]
	if err := readAt(p.source, p.stored, p.at); err != nil {
		return fmt.Errorf("cannot be read: %w", err)
	}
	return nil
}

// readHeader tries ever more bytes, since nothing says how long a header is.
func (p *pages) readHeader() (*format.PageHeader, error) {
	const growth = 16
	most := int(min(int64(p.limits().header), p.end-p.at))
	for size := min(originalLimits.header, most); ; size = min(growth*size, most) {
		if err := p.read(size); err != nil {
			return nil, err
		}
		header := new(format.PageHeader)
		length, err := metadata.Decode(p.stored, header)
		if err == nil {
			p.at += int64(length)
			return header, nil
		}
		if size == most {
			return nil, errHeader
		}
	}
}

// describe checks a header against the limits.
func (p *pages) describe(header *format.PageHeader) (page, error) {
	var found page
	switch header.Type {
	case format.DataPage:
		found = page{count: int(header.DataPageHeader.V.NumValues), encoding: header.DataPageHeader.V.Encoding}
	case format.DataPageV2:
		found = page{count: int(header.DataPageHeaderV2.V.NumValues), encoding: header.DataPageHeaderV2.V.Encoding}
	case format.DictionaryPage:
		found = page{count: int(header.DictionaryPageHeader.V.NumValues), encoding: format.Plain, isDictionary: true}
	default:
		return page{}, errHeader
	}
	size := int(header.CompressedPageSize)
	fullSize := int(header.UncompressedPageSize)
	isTooLarge := max(size, fullSize) > p.limits().bytes || found.count > p.limits().values
	switch {
	case min(size, fullSize, found.count) < 0 || int64(size) > p.end-p.at:
		return page{}, errHeader
	case p.isOriginal && (isTooLarge || header.Type != format.DataPage || found.count == 0):
		return page{}, errHeader
	case isTooLarge:
		return page{}, refusal.Errorf("has over 1 GiB or 2^25 values; save the file with smaller row groups")
	}
	return found, nil
}

// unpackV2 reads the second form of data page, whose levels are never compressed.
func (p *pages) unpackV2(found *page, header *format.DataPageHeaderV2, size int) (err error) {
	start := int(header.RepetitionLevelsByteLength)
	end := start + int(header.DefinitionLevelsByteLength)
	if start < 0 || end < start || end > min(len(p.stored), size) {
		return errHeader
	}
	codec := p.codec
	if header.IsCompressed.Valid && !header.IsCompressed.V || end == len(p.stored) {
		codec = format.Uncompressed
	}
	found.levels = p.stored[start:end]
	found.data, err = decompress(codec, &p.unpacked, p.stored[end:], size-end)
	return err
}
