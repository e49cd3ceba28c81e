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

func main() {
	file, err := os.Create(os.Args[1])
	exponent, exponentErr := strconv.ParseInt(os.Args[3], 10, 64)
	last, lastErr := strconv.ParseInt(os.Args[len(os.Args)-1], 10, 64)
	if err := errors.Join(err, exponentErr, lastErr); err != nil {
		log.Fatal(err)
	}
	out := bufio.NewWriterSize(file, 256<<10)
	list(os.Args[2], exponent, last, func(index int64, value *big.Int) {
		line := append(strconv.AppendInt(out.AvailableBuffer(), index, 10), ' ')
		_, _ = out.Write(append(value.Append(line, 10), '\n')) // Flush reports an error
	})
	if err := errors.Join(out.Flush(), file.Close()); err != nil {
		log.Fatal(err)
	}
}

func list(family string, exponent, last int64, row func(int64, *big.Int)) {
	value, next, small := big.NewInt(1), big.NewInt(1), new(big.Int)
	switch family {
	case "power":
		next.SetInt64(exponent)
		for x := int64(1); x <= last; x++ {
			row(x, value.Exp(small.SetInt64(x), next, nil))
		}
	case "fibonacci":
		value.SetInt64(0)
		for n := range last + 1 {
			row(n, value)
			value, next = next, value.Add(value, next)
		}
	case "factorial":
		for n := range last + 1 {
			row(n, value)
			value.Mul(value, small.SetInt64(n+1))
		}
	case "catalan":
		for n := range last + 1 {
			row(n, value)
			value.Mul(value, small.SetInt64(4*n+2)).Quo(value, small.SetInt64(n+2))
		}
	case "zigzag":
		// Seidel's triangle, in place: each row is summed from the other end.
		cells, low, high := make([]big.Int, last+3), last/2+1, last/2+1
		row(0, cells[low].SetInt64(1))
		for n := int64(1); n <= last; n++ {
			from, to, step := high, low-1, int64(-1)
			if n%2 == 1 {
				high++
			} else {
				from, to, step, low = low, high+1, 1, low-1
			}
			for i := from; i != to; i += step {
				cells[i].Add(&cells[i], &cells[i-step])
			}
			row(n, &cells[to-step])
		}
	}
}
