package product

// SetUnit replaces the value by a residue. If r can divide, neither the old value nor the
// new one may share a prime with M, so that the counts of those primes stay 0.
func (r *Residue) SetUnit(v uint64) { r.over, r.under = v, 1 }
