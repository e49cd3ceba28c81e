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
			for _, gain := range []redundancy{repeats, onlyDigits, largeDecimals, packedDeltas} {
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
	e := new(pageEncoder)
	encoded, least, greatest := e.appendDeltas(nil, values)
	for _, e.compressor.cpu = range vector.Available() {
		if other, _, _ := e.appendDeltas(nil, values); !bytes.Equal(other, encoded) {
			t.Fatalf("%d values from %d: %v makes other bytes", len(values), values[0], e.compressor.cpu)
		}
	}
	got, err := new(delta.BinaryPackedEncoding).DecodeInt64(nil, encoded)
	if err != nil || !slices.Equal(got, values) {
		t.Fatalf("%d values from %d do not decode: %v", len(values), values[0], err)
	}
	plain, plainLeast, plainGreatest := e.appendPlain(nil, values)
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

func TestAnAxisIsEncodedAsItsValuesWouldBe(t *testing.T) {
	r := rand.New(rand.NewPCG(5, 6))
	for range 300 {
		var page axisPage
		var values []int64
		for range 1 + r.IntN(6) {
			first, step := int64(r.Uint64())>>(1+r.IntN(63)), r.Int64N(2)
			count := []int64{1, 2, 10, 255, 256, 257, 258, 5000}[r.IntN(8)]
			page.add(first, step, count)
			values = appendProgression(values, first, step, count)
		}
		want, least, greatest := new(pageEncoder).appendDeltas(nil, values)
		if !bytes.Equal(page.appendTo(nil), want) || page.least != least || page.greatest != greatest {
			t.Fatalf("%d values from %d differ", len(values), values[0])
		}
	}
}

func TestOnlyPagesWithWeakMatchesSkipTheSearch(t *testing.T) {
	r := rand.New(rand.NewPCG(7, 8))
	const length = 100_000
	for period, wantsSearch := range map[int]bool{100: true, 30_000: true, length: false} {
		page := make([]byte, length)
		for i := range page {
			switch {
			case i >= period:
				page[i] = page[i-period]
			case i%40 >= 32:
				page[i] = page[i-32] // a weak match
			default:
				page[i] = byte(r.IntN(32))
			}
		}
		c := new(compressor)
		frame, err := c.append(nil, page, "zstd", packedDeltas)
		if err != nil || c.hasOnlyWeakMatches(page) == wantsSearch || len(frame) > period*9/10+200 {
			t.Errorf("period %d: %d bytes, %v", period, len(frame), err)
		}
	}
}

func TestUnusedMiniblocksHaveNoWidth(t *testing.T) {
	encoded, _, _ := new(pageEncoder).appendDeltas(nil, []int64{0, 0, 100})
	block := encoded[len(appendDeltaHeader(nil, 3, 0)):]
	if want := []byte{0, 8, 0, 0, 0}; !bytes.HasPrefix(block, want) || len(block) != len(want)+deltaMiniblock {
		t.Errorf("the block is %v", block)
	}
}
