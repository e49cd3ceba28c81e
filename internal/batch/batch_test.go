package batch

import (
	"math/big"
	"testing"

	"github.com/summa/summa/internal/decimal"
	"github.com/summa/summa/internal/vector"
)

func TestBatchNeverTruncates(t *testing.T) {
	for kind, bits := range map[Kind]uint{Int64: 63, Decimal: 127} {
		for _, extra := range []uint{0, 1, 64, 200} {
			value := new(big.Int).Lsh(big.NewInt(1), bits+extra)
			var number decimal.Number
			number.SetBig(vector.Portable, value)
			fromBig, fromNumber := Batch{Kind: kind}, Batch{Kind: kind}
			fromBig.AppendBig(value)
			if fromNumber.AppendNumber(&number); fromBig.Finish() == nil || fromNumber.Finish() == nil {
				t.Errorf("kind %d took 2^%d", kind, bits+extra)
			}
		}
	}
}

func TestBatchKeepsOrderAcrossForms(t *testing.T) {
	for _, cpu := range vector.Available() {
		b, number := Batch{Kind: Digits, CPU: cpu}, vector.MakeLimbs(5)
		number[4][1] = 7
		b.AppendWord(1e16)
		b.AppendLanes(number, 2)
		b.AppendWord(0)
		b.AppendBig(new(big.Int).Lsh(big.NewInt(1), 64))
		if err := b.Finish(); err != nil {
			t.Fatal(err)
		}
		for i, want := range []string{"10000000000000000", "0", "700000000000000000000000000000000", "0", "18446744073709551616"} {
			if got := string(b.Text[b.Starts[i]:b.Ends[i]]); got != want {
				t.Errorf("%v: got %s, want %s", cpu, got, want)
			}
		}
	}
}
