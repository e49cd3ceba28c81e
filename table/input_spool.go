package table

import (
	"bufio"
	"io"
	"iter"
	"math"
	"math/big"
	"os"
)

// replaySpool yields a file's numbers, one a line, each time that it is ranged over.
func replaySpool(spool *os.File) iter.Seq2[*big.Int, error] {
	return func(yield func(*big.Int, error) bool) {
		lines := bufio.NewScanner(io.NewSectionReader(spool, 0, math.MaxInt64))
		lines.Buffer(make([]byte, 1<<16), math.MaxInt)
		entry, parser := new(big.Int), digitParser{}
		for lines.Scan() {
			if !yield(parser.parse(entry, lines.Bytes()), nil) {
				return
			}
		}
		if err := lines.Err(); err != nil {
			yield(nil, err)
		}
	}
}

// A digitParser reads long numbers by halves, because big.Int.SetString takes
// quadratic time. It maps a length to that power of ten.
type digitParser map[int]*big.Int

func (powers digitParser) parse(z *big.Int, digits []byte) *big.Int {
	const wordDigits, direct = 19, 1024
	if len(digits) <= wordDigits {
		var word uint64
		for _, digit := range digits {
			word = 10*word + uint64(digit-'0')
		}
		return z.SetUint64(word)
	}
	if len(digits) <= direct {
		z.SetString(string(digits), 10)
		return z
	}
	low := direct
	for 2*low < len(digits) {
		low *= 2
	}
	if powers[low] == nil {
		powers[low] = new(big.Int).Exp(big.NewInt(10), big.NewInt(int64(low)), nil)
	}
	high := len(digits) - low
	z.Mul(powers.parse(new(big.Int), digits[:high]), powers[low])
	return z.Add(z, powers.parse(new(big.Int), digits[high:]))
}
