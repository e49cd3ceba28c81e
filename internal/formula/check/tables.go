package check

import (
	"slices"

	"github.com/summa/summa/internal/formula/syntax"
	"github.com/summa/summa/internal/oracle"
)

const (
	// leastTabulated is the fewest terms that repay looking into tables.
	leastTabulated = 12
	// longestTable keeps a table to 16 MiB.
	longestTable = 1 << 21
	// largestVariable keeps every value of a direction well within a word.
	largestVariable = 1 << 40
)

// A table holds the product of the factors of one direction, at consecutive values of it.
type table struct {
	direction direction
	unit      []int64
	factors   []factor

	first    int64
	residues []uint64
	// doubts are the values, ascending, at which a factor fails or follows another rule.
	// Their residue is 0, and a term that meets one is evaluated as it was typed.
	doubts []int64
}

// A tabulatedSum adds up a body that is a product of tables.
type tabulatedSum struct {
	*walker[ratio]
	modulus *oracle.Modulus
	index   int
	body    func() ratio
	tables  []*table
	// loose are the factors that are free of the index, and have no direction.
	loose []factor

	// The rest is kept to spare allocations.
	saved    []int64
	strands  []strand
	products []uint64
	doubted  []int64
}

// tabulate returns nil unless the body of a sum separates.
func tabulate(w *walker[ratio], modulus *oracle.Modulus, sum *syntax.Node) *tabulatedSum {
	body := sum.Args[2]
	parts := separator{slots: len(w.slots), index: sum.Slot, divides: w.divides()}
	if body.Has(syntax.Term) || !parts.separate(body, 1, false) {
		return nil
	}
	s := &tabulatedSum{walker: w, modulus: modulus, index: sum.Slot, body: w.of(body)}
	for _, f := range parts.factors {
		if f.direction == nil {
			s.loose = append(s.loose, f)
			continue
		}
		at := slices.IndexFunc(s.tables, func(t *table) bool { return slices.Equal(t.direction, f.direction) })
		if at < 0 {
			at = len(s.tables)
			s.tables = append(s.tables, &table{direction: f.direction, unit: f.direction.unit()})
		}
		s.tables[at].factors = append(s.tables[at].factors, f)
	}
	return s
}

// between returns the sum from low to high, or reports that it must be walked. It
// changes the index's slot.
func (s *tabulatedSum) between(low, high int64) (total ratio, ok bool) {
	s.slots[s.index] = low
	isLarge := func(v int64) bool { return v > largestVariable || v < -largestVariable }
	count := high - low + 1
	if count < leastTabulated || count > longestTable || slices.ContainsFunc(s.slots, isLarge) {
		return total, false
	}
	s.saved = append(s.saved[:0], s.slots...)
	scale := s.productOf(s.loose)
	copy(s.slots, s.saved)
	s.strands, s.doubted = s.strands[:0], s.doubted[:0]
	for _, t := range s.tables {
		along, ok := s.strandOf(t, count)
		if !ok {
			return total, false
		}
		if along.step == 0 {
			scale = s.mul(scale, ratio{along.residues[along.at], 1})
		} else {
			s.strands = append(s.strands, along)
		}
	}
	if s.isLost(scale) {
		return total, false
	}
	s.spend(count)
	total = s.mul(scale, ratio{s.dot(int(count)), 1})
	slices.Sort(s.doubted)
	for _, place := range slices.Compact(s.doubted) {
		s.slots[s.index] = low + place
		total = s.add(total, s.body())
	}
	return total, true
}

// strandOf returns the entries for so many terms, and notes the terms that are in doubt.
func (s *tabulatedSum) strandOf(t *table, count int64) (along strand, ok bool) {
	var start int64
	for slot, coefficient := range t.direction {
		start += coefficient * s.slots[slot]
	}
	step := t.direction[s.index]
	end := start + step*(count-1)
	least, most := min(start, end), max(start, end)
	if most-least >= longestTable {
		return along, false
	}
	s.cover(t, least, most)
	from, _ := slices.BinarySearch(t.doubts, least)
	for _, doubt := range t.doubts[from:] {
		if doubt > most {
			break
		}
		if step == 0 {
			return along, false
		}
		if (doubt-start)%step == 0 {
			s.doubted = append(s.doubted, (doubt-start)/step)
		}
	}
	return strand{t.residues, int(start - t.first), int(step)}, true
}

// cover extends a table over some values. It starts afresh where they are far from it.
func (s *tabulatedSum) cover(t *table, least, most int64) {
	const entryBytes = 16 // a residue, and perhaps a doubt
	end := t.first + int64(len(t.residues))
	longestGap := most - least + steepest
	isFar := least > end+longestGap || most < t.first-longestGap
	if len(t.residues) == 0 || isFar || max(end, most)-min(t.first, least) > longestTable {
		s.keep(-entryBytes * int64(len(t.residues)))
		t.first, t.residues, t.doubts = least, nil, nil
		end = least
	}
	if most >= end {
		residues, doubts := s.entries(t, end, most)
		s.keep(entryBytes * int64(len(residues)))
		t.residues = append(t.residues, residues...)
		t.doubts = append(t.doubts, doubts...)
	}
	if least < t.first {
		residues, doubts := s.entries(t, least, t.first-1)
		s.keep(entryBytes * int64(len(residues)))
		t.residues = slices.Insert(t.residues, 0, residues...)
		t.doubts = slices.Insert(t.doubts, 0, doubts...)
		t.first = least
	}
}

// entries computes a table at some values, with one inverse for them all.
func (s *tabulatedSum) entries(t *table, least, most int64) (residues []uint64, doubts []int64) {
	residues = make([]uint64, most-least+1)
	divisors := make([]uint64, len(residues))
	for i := range residues {
		s.spend(1)
		value := least + int64(i)
		for slot, unit := range t.unit {
			s.slots[slot] = value * unit
		}
		entry := s.productOf(t.factors)
		if !s.isUnit(entry.den) {
			entry = ratio{0, 1}
			doubts = append(doubts, value)
		}
		residues[i], divisors[i] = entry.num, entry.den
	}
	copy(s.slots, s.saved)
	s.modulus.DivideAll(residues, divisors)
	return residues, doubts
}

func (s *tabulatedSum) isUnit(residue uint64) bool {
	if s.modulus.IsRandom() || residue <= 1 {
		return residue != 0
	}
	return gcd(int64(s.modulus.Value()), int64(residue)) == 1
}

// productOf multiplies some factors. The product is lost if any of them is in doubt.
func (s *tabulatedSum) productOf(factors []factor) ratio {
	product := ratio{1, 1}
	failed := try(func() {
		for _, f := range factors {
			product = s.mul(product, s.valueOf(f))
		}
	})
	switch {
	case failed == nil:
		return product
	case failed.isFinal:
		panic(failed)
	}
	return ratio{}
}

func (s *tabulatedSum) valueOf(f factor) ratio {
	var value ratio
	if f.role == itself {
		value = s.of(f.node)()
	} else {
		n := s.exact.of(f.node)()
		switch {
		case n.num == nil && n.word < 0 && f.role == belowBinomial && !f.isDivisor:
			return ratio{0, 1}
		case n.num != nil || n.word < 0 || n.word >= keptResidues:
			return ratio{}
		}
		value = s.factorialOf(n.word)
	}
	switch {
	case s.isLost(value) || f.isDivisor && value.num == 0:
		return ratio{}
	case f.power < 0:
		value = ratio{value.den, value.num}
	}
	return s.pow(value, number{word: max(f.power, -f.power)})
}

// ones stands in for a missing strand.
var ones = strand{residues: []uint64{1}}

// dot adds up the products of the strands' first entries. All but the last strand are
// multiplied out, and the products with the last are added up before they are reduced.
func (s *tabulatedSum) dot(count int) uint64 {
	for len(s.strands) < 2 {
		s.strands = append(s.strands, ones)
	}
	x := s.strands[0]
	for _, y := range s.strands[2:] {
		s.products = slices.Grow(s.products[:0], count)[:count]
		for i := range s.products {
			s.products[i] = s.modulus.Mul(x.residues[x.at+i*x.step], y.residues[y.at+i*y.step])
		}
		x = strand{s.products, 0, 1}
	}
	return dotModulo(s.modulus, x, s.strands[1], count)
}
