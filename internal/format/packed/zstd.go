package packed

import (
	"github.com/klauspost/compress/zstd"

	"github.com/summa/summa/internal/format"
)

// windowBytes is the usual size of a page, past which there is nothing to match.
const windowBytes = 256 << 10

// newFramer returns a compressor that makes a zstd frame, with its checksum.
func newFramer() compressor {
	encoder, err := zstd.NewWriter(nil,
		zstd.WithEncoderLevel(zstd.SpeedFastest),
		zstd.WithEncoderConcurrency(1),
		zstd.WithWindowSize(windowBytes),
		zstd.WithZeroFrames(true),
		// Long values have no matches, and would otherwise be stored as they are.
		zstd.WithAllLitEntropyCompression(true),
	)
	return func(chunk *format.Chunk, text []byte) error {
		if err == nil {
			chunk.Data = encoder.EncodeAll(text, chunk.Data)
		}
		return err
	}
}
