package output

import (
	"encoding/binary"

	"github.com/parquet-go/parquet-go/encoding/delta"
)

// appendDeltas appends values in Parquet's DELTA_BINARY_PACKED encoding.
func appendDeltas(out []byte, values []int64) []byte {
	var encoding delta.BinaryPackedEncoding
	encoded, _ := encoding.EncodeInt64(out[len(out):], values)
	return append(out, encoded...)
}

// appendSteps is appendDeltas for first, first+step, and so on.
func appendSteps(out []byte, first, step int64, count int) []byte {
	const block, miniblocks = 2048, 4
	out = binary.AppendUvarint(binary.AppendUvarint(out, block), miniblocks)
	out = binary.AppendVarint(binary.AppendUvarint(out, uint64(count)), first)
	for left := count - 1; left > 0; left -= block {
		out = append(binary.AppendVarint(out, step), 0, 0, 0, 0)
	}
	return out
}
