package oracle

import (
	"cmp"
	"context"
	"slices"
)

// inward serves every n of a region at its one x. It carries the number of
// ways to reach each state from one depth to the next.
func (s *nest) inward(ctx context.Context, t *tile, r region) error {
	x := r.firstX
	if r.holds(0, x) {
		root := atRoot(0, x)
		if *t.at(0, x) = s.termAt(&root); root.err != nil {
			return root.err
		}
	}
	if s.isStateless() {
		return s.product(ctx, t, r)
	}
	m, at := s.m, atRoot(r.lastN, x)
	ways, nextWays := []uint64{1}, []uint64(nil)
	visit := func(do func(place int)) error { do(0); return at.err }
	for depth := int64(1); depth <= r.lastN; depth++ {
		var total uint64
		if depth == r.lastN && s.isTermFixed {
			// The innermost layer is the widest, and here it need only be counted.
			if err := visit(func(place int) { total = m.Add(total, m.Mul(ways[place], s.fixedInnermost(&at))) }); err != nil {
				return err
			}
			*t.at(depth, x) = total
			break
		}
		next := &layer{nest: s}
		if err := cmp.Or(visit(func(int) { next.reach(&at) }), next.seal(), s.checkWork(r.lastN-depth, next.size)); err != nil || next.size == 0 {
			return err // the values left are all 0
		}
		nextWays = zeroed(nextWays, next.size+1)
		if err := visit(func(place int) {
			first, end := next.places(&at)
			nextWays[first] = m.Add(nextWays[first], ways[place])
			nextWays[end] = m.Sub(nextWays[end], ways[place])
		}); err != nil {
			return err
		}
		ways, nextWays = nextWays, ways
		for place := range next.size {
			ways[place+1] = m.Add(ways[place+1], ways[place])
		}
		at.values[slotJ] = word(depth)
		visit = func(do func(place int)) error { return next.visit(ctx, &at, do) }
		if r.holds(depth, x) {
			at.values[slotN] = word(depth)
			if err := visit(func(place int) { total = m.Add(total, m.Mul(ways[place], s.termAt(&at))) }); err != nil {
				return err
			}
			*t.at(depth, x), at.values[slotN] = total, word(r.lastN)
		}
	}
	return nil
}

// product is inward for a sum with no state, where each level is one factor.
func (s *nest) product(ctx context.Context, t *tile, r region) error {
	x, ways := r.firstX, uint64(1)
	at := atRoot(r.lastN, x)
	for depth := int64(1); depth <= r.lastN && at.err == nil && !interrupted(ctx, uint64(depth)); depth++ {
		low, high := s.bounds(&at)
		if low.compare(high) > 0 {
			break
		}
		ways, at.values[slotJ] = s.m.Mul(ways, s.length(low, high)), word(depth)
		if r.holds(depth, x) {
			at.values[slotN] = word(depth)
			*t.at(depth, x) = s.m.Mul(ways, s.termAt(&at))
			at.values[slotN] = word(r.lastN)
		}
	}
	return cmp.Or(at.err, ctx.Err())
}

// fixedInnermost is the innermost sum, of a term that does not depend on the state.
func (s *nest) fixedInnermost(at *scope) uint64 {
	low, high := s.bounds(at)
	if low.compare(high) > 0 {
		return 0
	}
	depth := at.values[slotJ]
	at.values[slotJ] = at.values[slotN]
	term := s.termAt(at)
	at.values[slotJ] = depth
	return s.m.Mul(s.length(low, high), term)
}

func zeroed(room []uint64, size int) []uint64 {
	room = slices.Grow(room[:0], size)[:size]
	clear(room)
	return room
}

// roots calls do in the outermost scope of each of a region's points at one n.
func (r region) roots(n int64, do func(root *scope, x int64)) error {
	root := atRoot(n, 0)
	for x := range r.xs(n) {
		root.values[slotX], root.values[slotI] = word(x), word(x)
		if do(&root, x); root.err != nil {
			break
		}
	}
	return root.err
}

// outward serves a region whose points share their inner sums. It finds the
// states that have each number of sums left inside them, and then their values,
// from the term outward.
func (s *nest) outward(ctx context.Context, t *tile, r region) error {
	layers, err := s.reachAll(ctx, r)
	if err != nil {
		return err
	}
	at := atRoot(r.lastN, r.firstX)
	var totals, inner []uint64 // running totals of the values of a layer
	for left := range r.lastN + 1 {
		value := s.termAt
		if left == 1 && s.isTermFixed {
			value = s.fixedInnermost
		} else if left > 0 {
			value = func(at *scope) uint64 {
				first, end := layers[left-1].places(at)
				return s.m.Sub(inner[end], inner[first])
			}
		}
		if err := r.roots(left, func(root *scope, x int64) { *t.at(left, x) = value(root) }); err != nil {
			return err
		}
		totals, at.values[slotJ] = zeroed(totals, layers[left].size+1), word(r.lastN-left)
		if err := layers[left].visit(ctx, &at, func(place int) { totals[place+1] = s.m.Add(totals[place], value(&at)) }); err != nil {
			return err
		}
		totals, inner = inner, totals
	}
	return nil
}

// reachAll lists a region's states by the number of sums left inside them.
func (s *nest) reachAll(ctx context.Context, r region) ([]layer, error) {
	layers := make([]layer, r.lastN+1)
	for left := range layers {
		layers[left].nest = s
	}
	at, burden := atRoot(r.lastN, r.firstX), 0
	for left := r.lastN; left > 1 || left == 1 && !s.isTermFixed; left-- {
		next := &layers[left-1]
		next.burden, at.values[slotJ] = burden, word(r.lastN-left)
		if err := cmp.Or(
			r.roots(left, func(root *scope, _ int64) { next.reach(root) }),
			layers[left].visit(ctx, &at, func(int) { next.reach(&at) }),
			next.seal(),
			s.checkWork(left, next.size),
		); err != nil {
			return nil, err
		}
		burden = next.burden
	}
	return layers, nil
}
