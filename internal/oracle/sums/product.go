package sums

import "github.com/summa/summa/internal/oracle/exact"

// A chain is the product of the lengths of some inner sums that have no state.
type chain struct {
	product uint64
	isEmpty bool  // some range is empty, so that nothing inside it is evaluated
	err     error // of the outermost level that fails, if it is reached
}

// solveProduct serves a sum with no state. Its value is the length of the outermost
// range, times those of the inner ranges, times the term.
func (s *solver) solveProduct(r region) error {
	allX := !s.inner.uses(nameX)
	switch {
	case !s.inner.uses(nameJ):
		return s.eachPiece(r, sharing{allN: !s.inner.uses(nameN), allX: allX}, s.equalLengths)
	case countsFromInside(s.inner.low, s.inner.high):
		return s.eachPiece(r, sharing{allN: true, allX: allX}, s.lengthsOutward)
	}
	return s.eachPiece(r, sharing{allN: !s.inner.uses(nameN), allX: allX}, s.lengthsInward)
}

// equalLengths serves inner ranges that are all alike, whose product is a power.
func (s *solver) equalLengths(r region) error {
	link := s.link(r.last, 1)
	inside := chain{product: 1}
	for n := range r.ns {
		switch n {
		case 1:
			// There is no inner sum.
		case r.first.n:
			inside = link
			inside.product = s.m.Pow(link.product, uint64(n-1))
		default:
			inside = s.join(inside, link)
		}
		if err := s.finishProducts(&r, n, inside); err != nil {
			return err
		}
	}
	return nil
}

// lengthsInward adds a level at the inner end for each n.
func (s *solver) lengthsInward(r region) error {
	if err := s.meter.Expect(float64(r.last.n)); err != nil {
		return err
	}
	inside := chain{product: 1}
	level := int64(1)
	for n := range r.ns {
		for ; level < n && !inside.isEmpty && inside.err == nil; level++ {
			inside = s.join(inside, s.link(r.last, level))
			if err := s.meter.Spend(1); err != nil {
				return err
			}
		}
		if err := s.finishProducts(&r, n, inside); err != nil {
			return err
		}
	}
	return nil
}

// lengthsOutward adds a level at the outer end for each n.
func (s *solver) lengthsOutward(r region) error {
	if err := s.meter.Expect(float64(r.last.n)); err != nil {
		return err
	}
	inside := chain{product: 1}
	levels := int64(1)
	for n := range r.ns {
		for ; levels < n; levels++ {
			inside = s.join(s.link(r.last, r.last.n-levels), inside)
			if err := s.meter.Spend(1); err != nil {
				return err
			}
		}
		if err := s.finishProducts(&r, n, inside); err != nil {
			return err
		}
	}
	return nil
}

// link returns the chain of the one sum that lies directly inside a level.
func (s *solver) link(p point, level int64) chain {
	scope := &s.lister.scope
	*scope = scopeAt(p.n, p.x, level)
	over := s.inner.at(scope)
	return chain{product: s.count(over), isEmpty: over.IsEmpty(), err: scope.Err}
}

// join puts one chain inside another.
func (s *solver) join(outer, inner chain) chain {
	if outer.isEmpty || outer.err != nil {
		return outer
	}
	inner.product = s.m.Mul(outer.product, inner.product)
	return inner
}

// finishProducts sets a region's values at one n from the chain of its inner sums.
func (s *solver) finishProducts(r *region, n int64, inside chain) error {
	return s.eachRoot(r, n, func(p point, first exact.Interval) error {
		if inside.err != nil || inside.isEmpty {
			return inside.err
		}
		term, err := s.fixedTerm(p)
		*s.tile.at(p) = s.m.Mul(s.m.Mul(s.count(first), inside.product), term)
		return err
	})
}

// fixedTerm returns the residue of a term that does not depend on the state.
func (s *solver) fixedTerm(p point) (uint64, error) {
	scope := &s.lister.scope
	*scope = scopeAt(p.n, p.x, p.n)
	return s.term.At(scope).Residue(s.m), scope.Err
}
