package seriescheck

import (
	"math/big"

	"github.com/summa/summa/internal/formula/syntax"
)

// sequences tabulates the named numbers, each by a recurrence from its first term. A
// generating function that needs one of them mostly needs all those before it too.
type sequences struct {
	tables    map[syntax.Function][]*big.Int
	triangles map[syntax.Function][][]*big.Int
	// These are the last rows of Aitken's and of Seidel's triangle.
	bellRow, zigzagRow []*big.Int
	bytes              int64
}

// keep counts the time and the memory of a new entry.
func (s *sequences) keep(m *meter, v *big.Int) *big.Int {
	const entryBytes, mostBytes = 64, 2 << 30
	m.spend(entryBytes + len(v.Bits()))
	s.bytes += entryBytes + int64(v.BitLen()/8)
	if s.bytes > mostBytes {
		fail("that needs more than 2 GiB of memory")
	}
	return v
}

func (s *sequences) named(m *meter, function syntax.Function, n int64) *big.Int {
	switch {
	case n >= 0:
	case function == syntax.DoubleFactorial && n == -1:
		return big.NewInt(1)
	case function == syntax.Fibonacci, function == syntax.Lucas, function == syntax.Pell:
		value := s.named(m, function, -n)
		if (n%2 == 0) != (function == syntax.Lucas) {
			return new(big.Int).Neg(value)
		}
		return value
	default:
		fail("%v has a negative argument", function)
	}
	m.expect(float64(n))
	for table := s.tables[function]; int64(len(table)) <= n; table = s.tables[function] {
		s.tables[function] = append(table, s.keep(m, s.next(m, function, table)))
	}
	return s.tables[function][n]
}

// next returns the term that follows those of a table.
func (s *sequences) next(m *meter, function syntax.Function, table []*big.Int) *big.Int {
	n := int64(len(table))
	// step returns (p·a(n-1) + q·a(n-2))/divisor, after two first terms.
	step := func(first, second, p, q, divisor int64) *big.Int {
		if n < 2 {
			return big.NewInt([]int64{first, second}[n])
		}
		sum := new(big.Int).Mul(table[n-1], big.NewInt(p))
		sum.Add(sum, new(big.Int).Mul(table[n-2], big.NewInt(q)))
		return sum.Quo(sum, big.NewInt(divisor))
	}
	switch function {
	case syntax.Factorial:
		return step(1, 1, n, 0, 1)
	case syntax.DoubleFactorial:
		return step(1, 1, 0, n, 1)
	case syntax.Fibonacci:
		return step(0, 1, 1, 1, 1)
	case syntax.Lucas:
		return step(2, 1, 1, 1, 1)
	case syntax.Pell:
		return step(0, 1, 2, 1, 1)
	case syntax.Catalan:
		return step(1, 1, 4*n-2, 0, n+1)
	case syntax.Motzkin:
		return step(1, 1, 2*n+1, 3*n-3, n+2)
	case syntax.Derangements:
		return step(1, 0, n-1, n-1, 1)
	}
	if n == 0 {
		s.startRow(function)
		return big.NewInt(1)
	}
	m.spend(int(n) * (1 + len(table[n-1].Bits())))
	switch function {
	case syntax.Superfactorial:
		return new(big.Int).Mul(table[n-1], s.named(m, syntax.Factorial, n))
	case syntax.Bell:
		s.bellRow = runningSums(s.bellRow[n-1], s.bellRow, 0, 1)
		return s.bellRow[0]
	case syntax.Zigzag:
		s.zigzagRow = runningSums(new(big.Int), s.zigzagRow, int(n-1), -1)
		return s.zigzagRow[n]
	}
	// Partitions, by Euler's pentagonal numbers.
	sum := new(big.Int)
	for j := int64(1); j*(3*j-1)/2 <= n; j++ {
		for _, pentagon := range []int64{j * (3*j - 1) / 2, j * (3*j + 1) / 2} {
			if pentagon <= n && j%2 == 1 {
				sum.Add(sum, table[n-pentagon])
			} else if pentagon <= n {
				sum.Sub(sum, table[n-pentagon])
			}
		}
	}
	return sum
}

func (s *sequences) startRow(function syntax.Function) {
	switch function {
	case syntax.Bell:
		s.bellRow = []*big.Int{big.NewInt(1)}
	case syntax.Zigzag:
		s.zigzagRow = []*big.Int{big.NewInt(1)}
	}
}

// runningSums returns first, and then its sums with more and more of a row, which is
// read from a start in a direction.
func runningSums(first *big.Int, row []*big.Int, start, direction int) []*big.Int {
	sums := []*big.Int{first}
	for i := range row {
		sums = append(sums, new(big.Int).Add(sums[i], row[start+i*direction]))
	}
	return sums
}

// stirling tabulates only the columns that have been asked for.
func (s *sequences) stirling(m *meter, function syntax.Function, n, k int64) *big.Int {
	if n < 0 {
		fail("%v has a negative argument", function)
	}
	if k < 0 || k > n {
		return new(big.Int)
	}
	m.expect(float64(n-k) * float64(k))
	// Column j holds the entries of rows j, j+1, ...
	columns := s.triangles[function]
	for int64(len(columns)) <= k {
		columns = append(columns, []*big.Int{s.keep(m, big.NewInt(1))})
	}
	s.triangles[function] = columns
	if int64(len(columns[k])) > n-k {
		return columns[k][n-k]
	}
	for j := range k + 1 {
		for i := int64(len(columns[j])); i <= n-k; i++ {
			weight := j
			if function == syntax.Stirling1 {
				weight = 1 - (i + j)
			}
			entry := new(big.Int).Mul(columns[j][i-1], big.NewInt(weight))
			if j > 0 {
				entry.Add(entry, columns[j-1][i])
			}
			columns[j] = append(columns[j], s.keep(m, entry))
		}
	}
	return columns[k][n-k]
}
