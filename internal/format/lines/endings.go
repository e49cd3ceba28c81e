package lines

import "sync"

const (
	// An ending is the last endingDigits digits of a number, as text in 32 bits
	// with the first digit in the low byte.
	endingDigits = 4
	endingCount  = 10_000
)

// endingTables holds every ending, from 0000 up and from 9999 down.
type endingTables struct{ rising, falling [endingCount]uint32 }

var allEndings = sync.OnceValue(func() *endingTables {
	const fourZeros = 0x30303030
	tables := new(endingTables)
	for i := range uint32(endingCount) {
		ending := fourZeros | i/1000 | i/100%10<<8 | i/10%10<<16 | i%10<<24
		tables.rising[i] = ending
		tables.falling[endingCount-1-i] = ending
	}
	return tables
})

// endingsFrom returns the endings of x, x+1 and so on, for as many of count numbers
// as differ from x in nothing else. It also returns how many of their digits show.
func endingsFrom(x, count int64) (endings []uint32, width int) {
	size := uint64(max(x, -x))
	// Numbers of this width and beginning have endings from least up to limit.
	least, limit := uint64(1), uint64(10)
	for width = 1; limit <= size && width < endingDigits; width++ {
		least = limit
		limit *= 10
	}
	if size >= endingCount {
		least = 0
	}
	ending := size % endingCount
	if x >= 0 {
		endings = allEndings().rising[ending:limit]
	} else {
		endings = allEndings().falling[endingCount-1-ending : endingCount-least]
	}
	return endings[:min(int64(len(endings)), count)], width
}

// A patch says how an ending goes into a prefix, by one store of four bytes.
type patch struct {
	offset int
	shift  uint32 // drops the digits that do not show
	after  uint32 // the bytes of the prefix that the store covers besides
}

func (p patch) word(ending uint32) uint32 { return ending>>(p.shift&31) | p.after }
