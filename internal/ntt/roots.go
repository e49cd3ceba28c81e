package ntt

import (
	"sync"
	"sync/atomic"

	"github.com/summa/summa/internal/modular"
)

// rootsOf returns the first count roots modulo a prime, and their inverses. count is a power
// of 2, and 2·count divides prime-1. Each bit j of k gives root k a factor of order 2^(j+2).
func rootsOf(prime uint64, count int) (roots, inverses []uint64) {
	m := modular.Modulus(prime)
	nonSquare := uint64(2)
	for m.Pow(nonSquare, prime/2) == 1 {
		nonSquare++
	}
	roots, inverses = make([]uint64, count), make([]uint64, count)
	roots[0], inverses[0] = 1, 1
	for known := 1; known < count; known *= 2 {
		factor := m.Pow(nonSquare, (prime-1)/uint64(4*known))
		inverse := m.Inverse(factor)
		for k := range known {
			roots[known+k] = m.Mul(roots[k], factor)
			inverses[known+k] = m.Mul(inverses[k], inverse)
		}
	}
	return roots, inverses
}

// A tableCache keeps the tables for the longest transform so far. They also serve shorter ones.
type tableCache[T any] struct {
	growing sync.Mutex
	latest  atomic.Pointer[sizedTables[T]]
}

type sizedTables[T any] struct {
	size   int
	tables T
}

func (c *tableCache[T]) get(size int, build func(size int) T) *T {
	if latest := c.latest.Load(); latest != nil && latest.size >= size {
		return &latest.tables
	}
	c.growing.Lock()
	defer c.growing.Unlock()
	latest := c.latest.Load()
	if latest == nil || latest.size < size {
		latest = &sizedTables[T]{size, build(size)}
		c.latest.Store(latest)
	}
	return &latest.tables
}
