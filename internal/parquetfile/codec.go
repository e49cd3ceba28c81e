package parquetfile

import (
	"bytes"
	"encoding/binary"
	"errors"
	"io"
	"slices"
	"sync"

	"github.com/dsnet/compress/brotli"
	"github.com/klauspost/compress/gzip"
	"github.com/klauspost/compress/snappy"
	"github.com/klauspost/compress/zstd"
	"github.com/parquet-go/parquet-go/format"
	"github.com/pierrec/lz4/v4"

	"github.com/summa/summa/internal/refusal"
)

var sharedZstd = sync.OnceValues(func() (*zstd.Decoder, error) {
	return zstd.NewReader(nil, zstd.WithDecoderConcurrency(0), zstd.WithDecodeAllCapLimit(true))
})

// codecs decompress into a buffer of the size that a page's header claims, and never past its capacity.
var codecs = map[format.CompressionCodec]func(into, stored []byte) ([]byte, error){
	format.Snappy: func(into, stored []byte) ([]byte, error) {
		if claimed, err := snappy.DecodedLen(stored); err != nil || claimed != len(into) {
			return nil, snappy.ErrCorrupt
		}
		return snappy.DecodeStrict(into, stored)
	},
	format.Zstd: func(into, stored []byte) ([]byte, error) {
		decoder, err := sharedZstd()
		if err != nil {
			return nil, err
		}
		return decoder.DecodeAll(stored, into[:0])
	},
	format.Gzip: func(into, stored []byte) ([]byte, error) {
		stream, err := gzip.NewReader(bytes.NewReader(stored))
		if err != nil {
			return nil, err
		}
		return readStream(into, stream)
	},
	format.Brotli: func(into, stored []byte) ([]byte, error) {
		stream, err := brotli.NewReader(bytes.NewReader(stored), nil)
		if err != nil {
			return nil, err
		}
		return readStream(into, stream)
	},
	format.Lz4Raw: func(into, stored []byte) ([]byte, error) {
		n, err := lz4.UncompressBlock(stored, into)
		return into[:n], err
	},
	format.Lz4: decodeOldLZ4,
}

// decodeOldLZ4 reads a codec that writers took in two ways: as Hadoop's frames, or as one bare block.
func decodeOldLZ4(into, stored []byte) ([]byte, error) {
	if decodeHadoopLZ4(into, stored) {
		return into, nil
	}
	n, err := lz4.UncompressBlock(stored, into)
	return into[:n], err
}

// decodeHadoopLZ4 reports whether the frames just fill the buffer. A frame is its full
// size and then blocks, each after its stored size. A size is four big-endian bytes.
func decodeHadoopLZ4(into, stored []byte) bool {
	const sizeBytes = 4
	due := 0 // the bytes that the current frame has still to give
	for len(stored) >= sizeBytes {
		size := int64(binary.BigEndian.Uint32(stored))
		stored = stored[sizeBytes:]
		if due == 0 && size <= int64(len(into)) {
			due = int(size)
			continue
		}
		if due == 0 || size > int64(len(stored)) {
			return false
		}
		n, err := lz4.UncompressBlock(stored[:size], into[:due])
		if err != nil {
			return false
		}
		stored = stored[size:]
		into = into[n:]
		due -= n
	}
	return len(into) == 0 && len(stored) == 0
}

// readStream fills a buffer, and reads on to the stream's end, where its checksum is.
func readStream(into []byte, stream io.Reader) ([]byte, error) {
	if _, err := io.ReadFull(stream, into); err != nil {
		return nil, err
	}
	if _, err := io.ReadFull(stream, make([]byte, 1)); !errors.Is(err, io.EOF) {
		return nil, errValues
	}
	return into, nil
}

// decompress returns the size bytes that are stored, in room if they were compressed.
func decompress(codec format.CompressionCodec, room *[]byte, stored []byte, size int) (data []byte, err error) {
	const slack = 64 // lets the decoders copy in whole vectors
	switch decode := codecs[codec]; {
	case codec == format.Uncompressed:
		data = stored
	case decode == nil:
		return nil, refusal.Errorf("is compressed with %v, which summa does not read; save it with zstd or snappy",
			codec)
	default:
		*room = slices.Grow((*room)[:0], size+slack)
		data, err = decode((*room)[:size], stored)
	}
	if err != nil || len(data) != size {
		return nil, errors.New("cannot be decompressed")
	}
	return data, nil
}
