package input

import (
	"bufio"
	"bytes"
	"io"
	"math"
	"math/big"
	"os"

	"github.com/summa/summa/internal/engine"
)

// bufferBytes is how much of a spool is written or read at once.
const bufferBytes = 1 << 16

// replay yields a file's numbers, one a line, each time that it is ranged over.
func replay(spool *os.File) engine.Stream {
	return func(yield func(*big.Int, error) bool) {
		lines := bufio.NewScanner(io.NewSectionReader(spool, 0, math.MaxInt64))
		lines.Buffer(make([]byte, bufferBytes), math.MaxInt)
		entry := new(big.Int)
		parser := digitParser{}
		for lines.Scan() {
			digits, isNegative := bytes.CutPrefix(lines.Bytes(), []byte{'-'})
			parser.parse(entry, digits)
			if isNegative {
				entry.Neg(entry)
			}
			if !yield(entry, nil) {
				return
			}
		}
		if err := lines.Err(); err != nil {
			yield(nil, err)
		}
	}
}

// A digitParser reads long numbers by halves, because big.Int.SetString takes
// quadratic time. It maps a length to that power of ten. Both the engine and the
// oracle read a stream, so it does not use the engines' own conversion.
type digitParser map[int]*big.Int

func (powers digitParser) parse(z *big.Int, digits []byte) *big.Int {
	const (
		wordDigits   = 19
		directDigits = 1024 // few enough that quadratic time does not matter
	)
	if len(digits) <= wordDigits {
		var word uint64
		for _, digit := range digits {
			word = 10*word + uint64(digit-'0')
		}
		return z.SetUint64(word)
	}
	if len(digits) <= directDigits {
		z.SetString(string(digits), 10)
		return z
	}
	low := directDigits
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
