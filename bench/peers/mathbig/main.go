// Command mathbig writes a b-file with a plain loop over math/big.
//
// usage: mathbig FILE power N LAST | mathbig FILE FAMILY LAST
package main

import (
	"bufio"
	"errors"
	"log"
	"math/big"
	"os"
	"strconv"
)

const bufferBytes = 256 << 10

// A rowWriter writes one line of the b-file.
type rowWriter func(index int64, value *big.Int)

func main() {
	if len(os.Args) < 4 {
		log.Fatal("usage: mathbig FILE power N LAST | mathbig FILE FAMILY LAST")
	}
	file, err := os.Create(os.Args[1])
	exponent, exponentErr := strconv.ParseInt(os.Args[3], 10, 64)
	last, lastErr := strconv.ParseInt(os.Args[len(os.Args)-1], 10, 64)
	if err := errors.Join(err, exponentErr, lastErr); err != nil {
		log.Fatal(err)
	}
	out := bufio.NewWriterSize(file, bufferBytes)
	list(os.Args[2], exponent, last, func(index int64, value *big.Int) {
		line := strconv.AppendInt(out.AvailableBuffer(), index, 10)
		line = append(line, ' ')
		line = value.Append(line, 10)
		line = append(line, '\n')
		_, _ = out.Write(line) // Flush reports an error
	})
	if err := errors.Join(out.Flush(), file.Close()); err != nil {
		log.Fatal(err)
	}
}

// list writes a family's rows. Only a power has an exponent.
func list(family string, exponent, last int64, row rowWriter) {
	value, next, small := big.NewInt(1), big.NewInt(1), new(big.Int)
	switch family {
	case "power":
		n := big.NewInt(exponent)
		for x := int64(1); x <= last; x++ {
			row(x, value.Exp(small.SetInt64(x), n, nil))
		}
	case "fibonacci":
		value.SetInt64(0)
		for n := range last + 1 {
			row(n, value)
			value.Add(value, next)
			value, next = next, value
		}
	case "factorial":
		for n := range last + 1 {
			row(n, value)
			value.Mul(value, small.SetInt64(n+1))
		}
	case "catalan":
		for n := range last + 1 {
			row(n, value)
			value.Mul(value, small.SetInt64(4*n+2))
			value.Quo(value, small.SetInt64(n+2))
		}
	case "zigzag":
		zigzag(last, row)
	default:
		log.Fatalf("no family %s", family)
	}
}

// zigzag keeps Seidel's triangle in place. Its row is the cells from low to high. Each row
// gains a zero at one end, by turns, and is replaced by its running sums from there. The
// last of those is E(n).
func zigzag(last int64, row rowWriter) {
	cells := make([]big.Int, last+3)
	low := last/2 + 1
	high := low
	row(0, cells[low].SetInt64(1))
	for n := int64(1); n <= last; n++ {
		if n%2 == 1 {
			high++
			for i := high - 1; i >= low; i-- {
				cells[i].Add(&cells[i], &cells[i+1])
			}
			row(n, &cells[low])
		} else {
			low--
			for i := low + 1; i <= high; i++ {
				cells[i].Add(&cells[i], &cells[i-1])
			}
			row(n, &cells[high])
		}
	}
}
