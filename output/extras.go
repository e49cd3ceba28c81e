package output

import (
	"encoding/binary"
	"math"
	"math/bits"
	"strconv"
)

// extras are the columns by which huge values can be sorted and plotted.
type extras struct {
	digits []int64
	log10  []float64
}

func (x *extras) compute(rows *Rows) {
	x.digits, x.log10 = x.digits[:0], x.log10[:0]
	var room [64]byte
	for _, word := range rows.Int64 {
		x.add(strconv.AppendUint(room[:0], word, 10))
	}
	for wide := rows.Decimal; len(wide) > 0; wide = wide[16:] {
		high, low := bits.Div64(binary.BigEndian.Uint64(wide), binary.BigEndian.Uint64(wide[8:]), 1e19)
		text := room[:0]
		if high != 0 {
			// A leading 1, dropped again, keeps the zeros that start low.
			text = strconv.AppendUint(text, high, 10)
			at := len(text)
			text = strconv.AppendUint(text, 1e18+low/10, 10)
			text = append(text[:at], append(text[at+1:], byte('0'+low%10))...)
		} else {
			text = strconv.AppendUint(text, low, 10)
		}
		x.add(text)
	}
	for i, end := range rows.Ends {
		x.add(rows.Text[rows.Starts[i]:end])
	}
}

// add takes the logarithm from the leading digits, so that it is the same for
// every type, and exact for a power of ten.
func (x *extras) add(text []byte) {
	leading, used := uint64(0), min(len(text), 19)
	for _, digit := range text[:used] {
		leading = 10*leading + uint64(digit-'0')
	}
	x.digits = append(x.digits, int64(len(text)))
	x.log10 = append(x.log10, float64(len(text)-1)+float64(math.Log(float64(leading)/math.Pow10(used-1))/math.Ln10))
}
