package nested

import (
	"context"
	"iter"
	"math/big"
	"sync"

	"github.com/summa/summa/internal/nested/solve"
)

// A head holds at most headBytes, and at most one part in headShare of the memory.
const (
	headBytes = 16 << 20
	headShare = 8
)

// A head is the first rows of a table, where something has had to compute them before they are
// written: choosing a Parquet type, cutting parts, or trying a forced scheme. Keeping them, and the
// solver that made them, spares a slow sum from doing its work twice.
type head struct {
	room int64 // bytes

	mutex  sync.Mutex
	rows   heldRows
	solver *solve.Solver // the one that was used last, until a filler takes it
}

// heldRows only grow at the end, so a copy stays valid without the mutex.
type heldRows struct {
	words      []big.Word // of every absolute value
	ends       []int32    // of each row's words
	isNegative []bool
	additions  []int64 // of each row, up to the last that tallied any
	bytes      int64
}

func (h *heldRows) length() int64 { return int64(len(h.ends)) }

func (h *heldRows) push(value *big.Int, additions int64) {
	const rowBytes = 16 // its entries in the slices, and the unused part of its last word
	if additions != 0 {
		h.additions = append(h.additions, make([]int64, len(h.ends)-len(h.additions))...)
		h.additions = append(h.additions, additions)
	}
	h.words = append(h.words, value.Bits()...)
	h.ends = append(h.ends, int32(len(h.words)))
	h.isNegative = append(h.isNegative, value.Sign() < 0)
	h.bytes += rowBytes + int64(value.BitLen()/8)
}

// value points z at a row's value, and returns z. Neither may be changed.
func (h *heldRows) value(z *big.Int, row int64) *big.Int {
	start, end := int32(0), h.ends[row]
	if row > 0 {
		start = h.ends[row-1]
	}
	z.SetBits(h.words[start:end:end])
	if h.isNegative[row] {
		z.Neg(z)
	}
	return z
}

// held returns the rows that the head has now.
func (h *head) held() heldRows {
	h.mutex.Lock()
	defer h.mutex.Unlock()
	return h.rows
}

func (h *head) length() int64 {
	rows := h.held()
	return rows.length()
}

// endsAt reports whether the head is full, and does not hold a row.
func (h *head) endsAt(row int64) bool {
	h.mutex.Lock()
	defer h.mutex.Unlock()
	return h.rows.bytes >= h.room && row >= h.rows.length()
}

// offer keeps a row if it is the next, and there is room.
func (h *head) offer(row int64, value *big.Int, additions int64) {
	h.mutex.Lock()
	defer h.mutex.Unlock()
	if row == h.rows.length() && h.rows.bytes < h.room {
		h.rows.push(value, additions)
	}
}

// swapSolver leaves a solver with the head, or nil, and returns the one that was there.
func (h *head) swapSolver(s *solve.Solver) *solve.Solver {
	h.mutex.Lock()
	defer h.mutex.Unlock()
	s, h.solver = h.solver, s
	return s
}

// takeSolver returns the head's solver, or else a new one.
func (t *table) takeSolver() *solve.Solver {
	if s := t.head.swapSolver(nil); s != nil {
		return s
	}
	return t.newSolver()
}

// valuesFrom yields the table's values from a row on, and keeps in the head those that fit. A value
// is valid until the next, and must not be changed. The first error ends it.
func (t *table) valuesFrom(ctx context.Context, row int64) iter.Seq2[*big.Int, error] {
	return func(yield func(*big.Int, error) bool) {
		var view, value big.Int
		for held := t.head.held(); row < held.length(); row++ {
			if !yield(held.value(&view, row), nil) {
				return
			}
		}
		solver := t.takeSolver()
		defer t.head.swapSolver(solver)
		for p := range t.grid.Points(row, t.grid.Rows()-row) {
			before := solver.Additions()
			if err := solver.Value(ctx, &value, p[0], p[1]); err != nil {
				yield(nil, t.refuseIfForced(err))
				return
			}
			t.head.offer(row, &value, solver.Additions()-before)
			if !yield(&value, nil) {
				return
			}
			row++
		}
	}
}
