package oracle

// A hull is the least and greatest of some integers.
type hull struct {
	low, high integer
	isReached bool
}

func (h *hull) cover(low, high integer) {
	if h.isReached {
		low, high = lesser(low, h.low), greater(high, h.high)
	}
	*h = hull{low, high, true}
}

func (h hull) count() float64 { return h.high.minus(h.low).float() + 1 }

// A box holds every state that a level may reach: the positions on its lines,
// and what those lines carry from the level before.
type box struct{ position, carried hull }

// enclose bounds over a box a polynomial that is affine in what is carried. It
// writes the polynomial over C(t,0), C(t,1), ..., from the least position: each
// of those only grows with t, so its own extremes are at the ends.
func (b box) enclose(degree int, polynomial func(position, carried integer) integer) (h hull) {
	width := b.position.high.minus(b.position.low)
	var room [4]integer
	for _, carried := range [2]integer{b.carried.low, b.carried.high} {
		differences := room[:0]
		for t := range int64(degree) + 1 {
			differences = append(differences, polynomial(b.position.low.plus(word(t)), carried))
		}
		low, high, choose := differences[0], differences[0], word(1)
		for order := int64(1); order <= int64(degree); order++ {
			for k := range differences[1:] {
				differences[k] = differences[k+1].minus(differences[k])
			}
			choose = choose.times(width.minus(word(order - 1))).over(word(order))
			change := differences[0].times(choose)
			low, high = low.plus(lesser(change, word(0))), high.plus(greater(change, word(0)))
		}
		if h.cover(low, high); b.carried.low == b.carried.high {
			break
		}
	}
	return h
}
