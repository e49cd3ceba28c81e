package sums

import "github.com/summa/summa/internal/oracle/exact"

// outward serves a region whose points share their inner sums. It lists the states by
// their height, which is the number of sums inside them. Then it finds their values
// from the term outward, as running totals over the places of each layer.
func (s *solver) outward(r region) error {
	layers, err := s.listByHeight(&r)
	if err != nil {
		return err
	}
	m := s.m
	var totals, inner []uint64
	accumulate := func(place int, values []uint64) {
		total := totals[place]
		for i, value := range values {
			total = m.Add(total, value)
			totals[place+i+1] = total
		}
	}
	// A fixed term is left out of the totals. It is evaluated only if it is reached.
	factor := uint64(1)
	for height, at := range layers {
		inner, totals = totals, inner
		totals = zeroed(totals, at.size+1)
		s.lister.scope = scopeAt(r.last.n, r.last.x, r.last.n-int64(height))
		switch {
		case s.hasFixedTerm && height == 0:
			// This level is not listed.
		case height == 0:
			err = s.lister.eachTerm(at.whole(), accumulate)
		case s.hasFixedTerm && height == 1:
			factor, err = s.totalCounts(at, r.last, accumulate)
		default:
			err = s.lister.eachRange(at.whole(), layers[height-1], func(place int, ranges []placeRange) {
				total := totals[place]
				for i, r := range ranges {
					total = m.Add(total, m.Sub(inner[r.end], inner[r.first]))
					totals[place+i+1] = total
				}
			})
		}
		if err != nil {
			return err
		}
		err = s.eachRoot(&r, int64(height)+1, func(p point, first exact.Interval) error {
			if s.hasFixedTerm && height == 0 {
				term, err := s.fixedTerm(p)
				*s.tile.at(p) = m.Mul(s.count(first), term)
				return err
			}
			places := at.places(s.rootHistory(), first)
			*s.tile.at(p) = m.Mul(m.Sub(totals[places.end], totals[places.first]), factor)
			return nil
		})
		if err != nil {
			return err
		}
		if err := s.meter.Spend(levelSteps); err != nil {
			return err
		}
	}
	return nil
}

// totalCounts passes on the lengths of the innermost sums, and returns the fixed term.
func (s *solver) totalCounts(at *layer, p point, accumulate func(int, []uint64)) (term uint64, err error) {
	isReached, err := s.lister.eachCount(at.whole(), accumulate)
	if err != nil || !isReached {
		return 0, err
	}
	return s.fixedTerm(p)
}

// listByHeight returns a layer for each height below the region's last n.
func (s *solver) listByHeight(r *region) ([]*layer, error) {
	lastN := r.last.n
	if err := s.meter.Expect(levelSteps * float64(lastN)); err != nil {
		return nil, err
	}
	layers := make([]*layer, lastN)
	outside := new(layer)
	layers[0] = outside // It stays empty if the innermost level is not listed.
	watch := pace{start: s.meter.Spent()}
	burden := 0
	for level := int64(1); level <= s.lastListed(lastN); level++ {
		height := lastN - level
		next := &layer{burden: burden}
		err := s.eachRoot(r, height+1, func(_ point, first exact.Interval) error {
			next.add(s.rootHistory(), first)
			return nil
		})
		if err != nil {
			return nil, err
		}
		s.lister.scope = scopeAt(lastN, r.last.x, level-1)
		if err := s.lister.reach(outside.whole(), next); err != nil {
			return nil, err
		}
		states := next.seal()
		if states > maxPlaces {
			return nil, errTooWide
		}
		if err := watch.check(s, states, height); err != nil {
			return nil, err
		}
		if err := s.meter.Spend(levelSteps); err != nil {
			return nil, err
		}
		s.widestLevel = max(s.widestLevel, next.size)
		if !next.isSameAs(outside) && next.size+outside.size > 0 {
			outside = next
			burden = next.burden
		}
		layers[height] = outside
	}
	return layers, nil
}
