package residue

import "github.com/summa/summa/internal/oracle/effort"

const (
	// bundle is how many terms of a progression share one multiplication.
	bundle = 8
	// fewTerms are multiplied one by one, since setting up bundles takes about as long.
	fewTerms = 2 * bundle * (bundle + 1)
	// termsPerSpend is how many terms are multiplied between calls of the meter.
	termsPerSpend = 1 << 16
)

// Progression returns the product of count terms first, first+step, first+2·step
// and so on. Both first and step are residues.
func (m *Modulus) Progression(meter *effort.Meter, first, step, count uint64) (uint64, error) {
	product := uint64(1)
	for count > 0 && product != 0 {
		terms := min(count, termsPerSpend)
		if terms > fewTerms {
			terms -= terms % bundle
			product = m.Mul(product, m.multiplyBundles(first, step, terms/bundle))
		} else {
			product = m.Mul(product, m.multiplyTerms(first, step, terms))
		}
		if err := meter.Spend(int(terms)); err != nil {
			return 0, err
		}
		first = m.Add(first, m.Mul(step, terms))
		count -= terms
	}
	return product, nil
}

func (m *Modulus) multiplyTerms(term, step, count uint64) uint64 {
	product := uint64(1)
	for range count {
		product = m.Mul(product, term)
		term = m.Add(term, step)
	}
	return product
}

// multiplyBundles multiplies count bundles of terms. The product of the i-th bundle
// is a polynomial in i of degree 8, so a table of differences gives each by eight
// additions, which do not wait for one another as multiplications would.
func (m *Modulus) multiplyBundles(first, step, count uint64) uint64 {
	var d [bundle + 1]uint64
	for i := range d {
		d[i] = m.multiplyTerms(m.Add(first, m.Mul(step, uint64(i*bundle))), step, bundle)
	}
	for order := 1; order < len(d); order++ {
		for i := len(d) - 1; i >= order; i-- {
			d[i] = m.Sub(d[i], d[i-1])
		}
	}
	product := uint64(1)
	for range count {
		product = m.Mul(product, d[0])
		d[0] = m.Add(d[0], d[1])
		d[1] = m.Add(d[1], d[2])
		d[2] = m.Add(d[2], d[3])
		d[3] = m.Add(d[3], d[4])
		d[4] = m.Add(d[4], d[5])
		d[5] = m.Add(d[5], d[6])
		d[6] = m.Add(d[6], d[7])
		d[7] = m.Add(d[7], d[8])
	}
	return product
}
