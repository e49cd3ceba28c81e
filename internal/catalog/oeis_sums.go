package catalog

import (
	"math/big"

	"github.com/summa/summa/internal/engine"
	"github.com/summa/summa/internal/grid"
	"github.com/summa/summa/internal/nested"
	"github.com/summa/summa/internal/process"
	"github.com/summa/summa/internal/refusal"
)

// a002449 counts the types of binary trees of height n.
func a002449(r grid.Range, config engine.Config) (engine.Table, error) {
	n := grid.Range{Name: "n", First: r.First, Last: r.Last}
	return sumAlong(r, 0, "2*i+1", config, n, grid.Range{Name: "x"})
}

// a137273 counts the sequences 1, 0, ... in which no entry passes the sum of
// the two before it.
func a137273(r grid.Range, config engine.Config) (engine.Table, error) {
	n := grid.Range{Name: "n", First: r.First - 1, Last: r.Last - 1}
	return sumAlong(r, 0, "j == 1 ? 1 : prev+i", config, n, grid.Range{Name: "x"})
}

// a125860 is the array of --upper 'x+sum', by antidiagonals. Entry x of
// antidiagonal n has only n-x sums, so the first x are given one term each.
func a125860(r grid.Range, config engine.Config) (engine.Table, error) {
	const lastDiagonal = 8192 // its second entry has more than engine.MaxDigits digits
	first, offset := triangleRow(r.First)
	last, _ := triangleRow(r.Last)
	if last >= lastDiagonal {
		return nil, refusal.Errorf("%s reaches antidiagonal %d of A125860, "+
			"and from %d on they hold values of over 10 million digits; end sooner", r, last, lastDiagonal)
	}
	n := grid.Range{Name: "n", First: first, Last: last}
	return sumAlong(r, offset, "j < x ? 0 : x+sum", config, n, grid.Range{Name: "x", To: grid.At("n")})
}

// a125714 is the entries that the process strikes from blocks of length m.
func a125714(r grid.Range, config engine.Config) (engine.Table, error) {
	first, offset := triangleRow(r.First - 1)
	last, _ := triangleRow(r.Last - 1)
	m := grid.Range{Name: "m", First: first + 1, Last: last + 1}
	inner, err := process.New(process.Spec{Blocks: "m", Start: "t", Struck: true}, m, config)
	return renumber(inner, err, offset, r)
}

// sumAlong lists, under the axis r, the rows from offset on of a sum whose
// outermost index is 0.
func sumAlong(r grid.Range, offset int64, upper string, config engine.Config, n, x grid.Range) (engine.Table, error) {
	spec := nested.Spec{First: "0..0", Lower: "0", Upper: upper, Term: "1"}
	inner, err := nested.New(spec, []grid.Range{n, x}, config)
	return renumber(inner, err, offset, r)
}

// triangleRow finds an index in a triangle read by rows, all counted from 0.
func triangleRow(index int64) (row, column int64) {
	// Row r starts at the index r(r+1)/2, so r is (sqrt(8·index + 1) - 1)/2, rounded down.
	root := new(big.Int).Mul(big.NewInt(index), big.NewInt(8))
	root.Add(root, big.NewInt(1))
	root.Sqrt(root)
	row = (root.Int64() - 1) / 2
	return row, index - int64(uint64(row)*uint64(row+1)/2)
}
