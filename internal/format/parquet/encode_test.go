package parquet

import (
	"bytes"
	"encoding/binary"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/klauspost/compress/zstd"
	"github.com/parquet-go/parquet-go/encoding/delta"

	"github.com/summa/summa/internal/vector"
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
			for _, gain := range []redundancy{repeats, onlyDigits, largeDecimals} {
				frame, err := new(compressor).append([]byte("x"), page, "zstd", gain)
				if err != nil {
					t.Fatal(err)
				}
				for _, cpu := range vector.Available()[1:] {
					if gain != onlyDigits {
						break
					}
					other, _ := (&compressor{cpu: cpu}).append([]byte("x"), page, "zstd", gain)
					if !bytes.Equal(other, frame) {
						t.Fatalf("length %d, every %d: %v makes other bytes", length, every, cpu)
					}
				}
				if got, err := decoder.DecodeAll(frame[1:], nil); err != nil || !bytes.Equal(got, page) {
					t.Fatalf("length %d, every %d, gain %d: %v", length, every, gain, err)
				}
				if gain == onlyDigits && every > length && length > 1000 && len(frame) > length*51/100+100 {
					t.Errorf("%d digits took %d bytes", length, len(frame))
				}
			}
		}
	}
}

func checkDeltas(t *testing.T, values []int64) {
	t.Helper()
	encoded, least, greatest := appendDeltas(nil, values)
	got, err := new(delta.BinaryPackedEncoding).DecodeInt64(nil, encoded)
	if err != nil || !slices.Equal(got, values) {
		t.Fatalf("%d values from %d do not decode: %v", len(values), values[0], err)
	}
	plain, plainLeast, plainGreatest := appendPlain(nil, values)
	if int64(binary.LittleEndian.Uint64(plain[len(plain)-wordBytes:])) != values[len(values)-1] ||
		plainLeast != least || plainGreatest != greatest {
		t.Fatalf("%d values from %d: the plain page or its bounds differ", len(values), values[0])
	}
	if least != slices.Min(values) || greatest != slices.Max(values) {
		t.Fatalf("%d values from %d: the bounds are given as %d and %d", len(values), values[0], least, greatest)
	}
}

func TestDeltasDecode(t *testing.T) {
	r := rand.New(rand.NewPCG(3, 4))
	for _, length := range []int{1, 2, 64, 65, 66, 256, 257, 258, 1000} {
		for bits := range 64 {
			values := make([]int64, length)
			for i := range values {
				values[i] = []int64{0, math.MaxInt64, math.MinInt64, int64(r.Uint64())}[r.IntN(4)] >> bits
			}
			checkDeltas(t, values)
			slices.Sort(values)
			checkDeltas(t, values)
			slices.Reverse(values)
			checkDeltas(t, values)
		}
	}
}

// Differences of one sign, whose sums wrap, must not be taken for values in order.
func TestBoundsSurviveWrapping(t *testing.T) {
	for _, first := range []int64{math.MaxInt64 - 100, math.MinInt64 + 100, 0} {
		for shift := range 63 {
			checkDeltas(t, appendProgression(nil, first, 1<<shift+1, 600))
			checkDeltas(t, appendProgression(nil, first, -1<<shift-1, 600))
		}
	}
}

func TestStepsAreTheDeltasOfAProgression(t *testing.T) {
	for _, count := range []int{1, 2, 257, 258, 5000} {
		for step := range int64(2) {
			want, _, _ := appendDeltas(nil, appendProgression(nil, -70, step, int64(count)))
			if !bytes.Equal(appendSteps(nil, -70, step, count), want) {
				t.Errorf("%d values in steps of %d differ", count, step)
			}
		}
	}
}

func TestUnusedMiniblocksHaveNoWidth(t *testing.T) {
	encoded, _, _ := appendDeltas(nil, []int64{0, 0, 100})
	block := encoded[len(appendDeltaHeader(nil, 3, 0)):]
	if want := []byte{0, 8, 0, 0, 0}; !bytes.HasPrefix(block, want) || len(block) != len(want)+deltaMiniblock {
		t.Errorf("the block is %v", block)
	}
}
