package output

import (
	"bytes"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/klauspost/compress/zstd"
	"github.com/parquet-go/parquet-go/encoding/delta"
)

func TestZstdFramesDecode(t *testing.T) {
	decoder, err := zstd.NewReader(nil)
	if err != nil {
		t.Fatal(err)
	}
	r := rand.New(rand.NewPCG(1, 2))
	lengths := []int{1<<17 - 1, 1 << 17, 1<<17 + 1, 3<<17 + 5}
	for length := range 300 {
		lengths = append(lengths, length+1)
	}
	for _, length := range lengths {
		// One byte in every so many is not a digit.
		for _, every := range []int{1, 2, 30, math.MaxInt32} {
			page := make([]byte, length)
			for i := range page {
				if page[i] = byte('0' + r.IntN(10)); r.IntN(every) == 0 {
					page[i] = byte(r.Uint32())
				}
			}
			for _, gain := range []redundancy{repeats, digits, noise} {
				frame, err := new(compressor).append([]byte("x"), page, "zstd", gain)
				if err != nil {
					t.Fatal(err)
				}
				if got, err := decoder.DecodeAll(frame[1:], nil); err != nil || !bytes.Equal(got, page) {
					t.Fatalf("length %d, every %d, gain %d: %v", length, every, gain, err)
				}
				if gain == digits && every > length && length > 1000 && len(frame) > length*46/100 {
					t.Errorf("%d digits took %d bytes", length, len(frame))
				}
			}
		}
	}
}

func TestDeltasDecode(t *testing.T) {
	r := rand.New(rand.NewPCG(3, 4))
	for _, length := range []int{1, 2, 64, 65, 66, 256, 257, 258, 1000} {
		for bits := range 64 {
			values := make([]int64, length)
			for i := range values {
				values[i] = []int64{0, math.MaxInt64, r.Int64()}[r.IntN(3)] >> bits
			}
			if r.IntN(2) == 0 {
				slices.Sort(values)
			}
			encoded, ascending := appendDeltas(nil, values)
			got, err := new(delta.BinaryPackedEncoding).DecodeInt64(nil, encoded)
			if err != nil || !slices.Equal(got, values) || ascending != slices.IsSorted(values) {
				t.Fatalf("%d values of %d bits: ascending %t, %v", length, 63-bits, ascending, err)
			}
		}
	}
}
