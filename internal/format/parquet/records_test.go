package parquet

import (
	"bytes"
	"encoding/binary"
	"math"
	"math/bits"
	"math/rand/v2"
	"testing"

	"github.com/klauspost/compress/zstd"

	"github.com/summa/summa/internal/vector"
)

func checkFrame(t *testing.T, decoder *zstd.Decoder, frame, page []byte) {
	t.Helper()
	if got, err := decoder.DecodeAll(frame, nil); err != nil || !bytes.Equal(got, page) {
		t.Fatalf("a page of %d bytes does not decode: %v", len(page), err)
	}
}

func TestRecordFramesDecode(t *testing.T) {
	decoder, _ := zstd.NewReader(nil)
	r := rand.New(rand.NewPCG(5, 6))
	for _, size := range []int{wordBytes, decimalBytes} {
		for low := 1; low <= size-shortestMatch; low++ {
			for _, count := range []int{1, 2, 3, 4, 5, 6, 130, 131, 132, 133, 1000, 17_000} {
				for _, changeEvery := range []int{1, 20, 200, math.MaxInt32} {
					layout := recordLayout{size: size, lowBytes: low, start: []int{size - low, size}[r.IntN(2)]}
					page := make([]byte, count*size)
					for i := range page {
						isLow := (i+size-layout.start)%size < low
						if page[i] = byte(r.Uint32()); !isLow && i >= size && r.IntN(changeEvery*(size-low)) > 0 {
							page[i] = page[i-size]
						}
					}
					frame, ok := layout.appendFrame(vector.Portable, nil, page)
					for _, cpu := range vector.Available() {
						if other, _ := layout.appendFrame(cpu, nil, page); !bytes.Equal(other, frame) {
							t.Fatalf("%+v: %v makes other bytes", layout, cpu)
						}
					}
					if ok {
						checkFrame(t, decoder, frame, page)
					}
					if count >= 1000 && ok != (changeEvery > 1) {
						t.Errorf("%+v, with a change every %d: ok is %v", layout, changeEvery, ok)
					}
				}
			}
		}
	}
}

func TestSteadyNumbersLoseTheirHighBytes(t *testing.T) {
	const count = 10_000
	decoder, _ := zstd.NewReader(nil)
	cube := func(x uint64) (high, low uint64) { return bits.Mul64(x*x, x) }
	for name, c := range map[string]struct {
		number    func(i uint64) (high, low uint64)
		mostBytes float64 // for each, or 0 if a search for matches should be left to do better
	}{
		"rising":    {func(i uint64) (uint64, uint64) { return cube(1e7 + i) }, 7.2},
		"falling":   {func(i uint64) (uint64, uint64) { return cube(1e7 - i) }, 7.2},
		"through 0": {func(i uint64) (uint64, uint64) { return uint64(int64(i-5000) >> 63), (i - 5000) * 77 }, 2.1},
		"periodic":  {func(i uint64) (uint64, uint64) { return cube(1e7 + i%700) }, 0},
		"constant":  {func(uint64) (uint64, uint64) { return 1, 1 }, 0},
		"round":     {func(i uint64) (uint64, uint64) { return i, 0 }, 0},
	} {
		var page []byte
		for i := range uint64(count) {
			high, low := c.number(i)
			page = binary.BigEndian.AppendUint64(binary.BigEndian.AppendUint64(page, high), low)
		}
		layout, ok := decimalLayout(page)
		if ok != (c.mostBytes > 0) {
			t.Errorf("%s: ok is %v", name, ok)
		} else if ok {
			frame, _ := layout.appendFrame(vector.Portable, nil, page)
			checkFrame(t, decoder, frame, page)
			if float64(len(frame)) > c.mostBytes*count {
				t.Errorf("%s: %d bytes", name, len(frame))
			}
		}
	}
}
