package model

import (
	"iter"

	"github.com/summa/summa/internal/expr"
)

// A Witness is a range of indices that a sum really runs through. An Outline bounds a
// sum's work from above, and witnesses bound it from below.
type Witness struct {
	Level   int64
	Around  Point // the point of the level before, at which the bounds gave the range
	Indices expr.Interval
}

// Witnesses follows one path of indices inward, and yields the range at each level that
// the value at n and x lists. The path takes the highest index of every range, or the
// lowest. It ends early at an empty range, a fault, or an index too long to follow quickly.
func (s *Sum) Witnesses(n, x int64, highest bool) iter.Seq[*Witness] {
	return func(yield func(*Witness) bool) {
		w := &Witness{Around: Outside(n, x)}
		bounds, deepest := s.First, s.Listed(n)
		for w.Level = 1; w.Level <= deepest; w.Level++ {
			var err error
			w.Indices, err = bounds.At(&w.Around)
			if err != nil || w.Indices.Empty() || !yield(w) || !w.Indices.Tame() {
				return
			}
			index := w.Indices.Low
			if highest {
				index = w.Indices.High
			}
			if s.Enter(&w.Around, index) != nil {
				return
			}
			bounds = s.Inner
		}
	}
}
