package sums

import (
	"slices"

	"github.com/summa/summa/internal/oracle/exact"
	"github.com/summa/summa/internal/oracle/residue"
)

// An outwardPass serves a region whose points share their inner sums. It lists the
// states by their height, which is the number of sums inside them. Then it finds their
// values from the term outward, as running totals over the places of each layer.
type outwardPass struct {
	*solver
	region region
	layers []*layer // by height
	// totals are those of the height at hand, and inner those of the one before.
	totals, inner runningTotals
	// factor is a fixed term, which is left out of the totals.
	factor uint64
	values []uint64 // room for those of a stretch
}

// runningTotals holds the sum of a layer's values before each place, or before only a few.
type runningTotals struct {
	m      *residue.Modulus
	total  uint64
	before []uint64
	marks  []int // the few places, in order, or nil for them all
}

// reset makes room for a layer, and the place just past it.
func (t *runningTotals) reset(of *layer, marks []int) {
	t.total = 0
	t.marks = marks
	if marks == nil {
		t.before = zeroed(t.before, of.size+1)
	} else {
		t.before = t.before[:0]
	}
}

// add takes the values from a place on, which follow those that it has had.
func (t *runningTotals) add(place int, values []uint64) {
	m, total := t.m, t.total
	if t.marks == nil {
		after := t.before[place+1:]
		for i, value := range values {
			total = m.Add(total, value)
			after[i] = total
		}
	} else {
		for i, value := range values {
			if next := len(t.before); next < len(t.marks) && t.marks[next] == place+i {
				t.before = append(t.before, total)
			}
			total = m.Add(total, value)
		}
	}
	t.total = total
}

func (t *runningTotals) at(place int) uint64 {
	if t.marks != nil {
		place, _ = slices.BinarySearch(t.marks, place)
	}
	if place == len(t.before) {
		return t.total
	}
	return t.before[place]
}

func (s *solver) outward(r region) error {
	layers, err := s.listByHeight(&r)
	if err != nil {
		return err
	}
	p := outwardPass{solver: s, region: r, layers: layers, factor: 1}
	p.totals.m = s.m
	p.inner.m = s.m
	for height := range layers {
		if err := p.ascend(height); err != nil {
			return err
		}
		if err := p.setValues(height); err != nil {
			return err
		}
		if err := s.meter.Spend(levelSteps); err != nil {
			return err
		}
	}
	return nil
}

// ascend finds the totals at a height, from those at the height before.
func (p *outwardPass) ascend(height int) error {
	at, last := p.layers[height], p.region.last
	marks, err := p.marks(height)
	if err != nil {
		return err
	}
	p.inner, p.totals = p.totals, p.inner
	p.totals.reset(at, marks)
	p.lister.scope = scopeAt(last.n, last.x, last.n-int64(height))
	switch {
	case p.hasFixedTerm && height == 0:
		return nil // This level is not listed.
	case height == 0:
		return p.lister.eachTerm(at.whole(), p.totals.add)
	case p.hasFixedTerm && height == 1:
		isReached, err := p.lister.eachCount(at.whole(), p.totals.add)
		if err == nil && isReached {
			p.factor, err = p.fixedTerm(last)
		}
		return err
	}
	m, inner := p.m, p.inner.before
	return p.lister.eachRange(at.whole(), p.layers[height-1], func(place int, ranges []placeRange) {
		p.values = p.values[:0]
		for _, r := range ranges {
			p.values = append(p.values, m.Sub(inner[r.end], inner[r.first]))
		}
		p.totals.add(place, p.values)
	})
}

// marks returns the only places at which a height's totals will be needed, or nil if
// they had better all be kept. Only the outermost ranges look at the last height.
func (p *outwardPass) marks(height int) ([]int, error) {
	// A mark takes this many times the time and the memory of a place.
	const markCost = 16
	at, n := p.layers[height], p.region.last.n
	_, roots := p.region.run(n)
	if int64(height) < n-1 || int64(at.size) <= min(markCost*roots, maxPlaces) {
		p.widestLevel = max(p.widestLevel, at.size)
		return nil, nil
	}
	p.widestLevel = max(p.widestLevel, min(at.size, maxPlaces)/markCost)
	var marks []int
	err := p.eachRoot(&p.region, n, func(_ point, first exact.Interval) error {
		places := at.places(p.rootHistory(), first)
		marks = append(marks, places.first, places.end)
		return nil
	})
	slices.Sort(marks)
	return slices.Compact(marks), err
}

// setValues sets those of the n whose outermost sum runs over the states at a height.
func (p *outwardPass) setValues(height int) error {
	m := p.m
	return p.eachRoot(&p.region, int64(height)+1, func(at point, first exact.Interval) error {
		if p.hasFixedTerm && height == 0 {
			term, err := p.fixedTerm(at)
			*p.tile.at(at) = m.Mul(p.count(first), term)
			return err
		}
		places := p.layers[height].places(p.rootHistory(), first)
		*p.tile.at(at) = m.Mul(m.Sub(p.totals.at(places.end), p.totals.at(places.first)), p.factor)
		return nil
	})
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
		if states > maxPlaces && height < lastN-1 {
			return nil, errTooWide
		}
		if err := watch.check(s, states, height); err != nil {
			return nil, err
		}
		if err := s.meter.Spend(levelSteps); err != nil {
			return nil, err
		}
		if !next.isSameAs(outside) && next.size+outside.size > 0 {
			outside = next
			burden = next.burden
		}
		layers[height] = outside
	}
	return layers, nil
}
