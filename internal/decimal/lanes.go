package decimal

import (
	"math/bits"

	"github.com/summa/summa/internal/vector"
)

const (
	// MaxLaneDigits is the length past which a value in each lane takes too much
	// memory. Sixteen of them are then 8 MB of text, and 32 MB in a Raiser.
	MaxLaneDigits = 500_000

	// karatsubaLimbs is the length from which three half-size squares beat one.
	karatsubaLimbs = 192
	// karatsubaSpare covers the few limbs that each level of squareLanes needs
	// beyond its share of four times the length.
	karatsubaSpare = 256
)

// A Raiser computes powers of 16 numbers at once, one in each lane.
type Raiser struct {
	base, power, next, scratch []vector.Limb
}

// Raise returns |x+lane|^n in each of the first count lanes, for n ≥ 1, by squaring
// and multiplying. The numbers x+lane must not have both signs. The result is valid
// until the next call.
func (r *Raiser) Raise(cpu vector.CPU, x int64, count int, n uint64) []vector.Limb {
	base := r.setBase(x, count)
	power := base
	for bit := bits.Len64(n) - 2; bit >= 0; bit-- {
		square := reserve(&r.next, 2*len(power))
		squareLanes(cpu, square, power, reserve(&r.scratch, 4*len(power)+karatsubaSpare))
		power = trimLanes(square)
		r.power, r.next = r.next, r.power
		if n>>bit&1 != 0 {
			product := reserve(&r.next, len(power)+len(base))
			cpu.MulLanes(product, power, base)
			power = trimLanes(product)
			r.power, r.next = r.next, r.power
		}
	}
	return power
}

// setBase puts |x+lane| in the first count lanes, and repeats the last in the others.
func (r *Raiser) setBase(x int64, count int) []vector.Limb {
	base := reserve(&r.base, wordLimbs)
	magnitude, step := uint64(x), 1
	if x < 0 {
		magnitude, step = -magnitude, -1
	}
	var low, middle, high uint32
	for lane := range vector.Lanes {
		if lane == 0 || low >= vector.Base { // The low limb has passed either of its ends.
			low = uint32(magnitude % vector.Base)
			middle = uint32(magnitude / vector.Base % vector.Base)
			high = uint32(magnitude / pairBase)
		}
		base[0][lane], base[1][lane], base[2][lane] = low, middle, high
		if lane+1 < count {
			magnitude += uint64(step)
			low += uint32(step)
		}
	}
	return trimLanes(base)
}

// reserve returns count limbs of a buffer, which it replaces if that is too short.
func reserve(buffer *[]vector.Limb, count int) []vector.Limb {
	if count > len(*buffer) {
		*buffer = vector.MakeLimbs(count + count/4)
	}
	return (*buffer)[:count]
}

// trimLanes drops leading zeros, where the first or the last lane holds the greatest number.
func trimLanes(number []vector.Limb) []vector.Limb {
	for top := len(number) - 1; top > 0 && number[top][0]|number[top][vector.Lanes-1] == 0; top-- {
		number = number[:top]
	}
	return number
}

// squareLanes sets dst to a². Where a is long it uses Karatsuba's method: with a cut into
// a low and a high half, the three squares low², high² and (low+high)² give all of a².
func squareLanes(cpu vector.CPU, dst, a, scratch []vector.Limb) {
	if len(a) < karatsubaLimbs {
		cpu.MulLanes(dst, a, a)
		return
	}
	half := (len(a) + 1) / 2
	low, high := a[:half], a[half:]
	squareLanes(cpu, dst[:2*half], low, scratch)
	squareLanes(cpu, dst[2*half:], high, scratch)

	// The middle term is (low+high)² - low² - high².
	middle, rest := scratch[:len(dst)-half], scratch[len(dst)-half:]
	// widened copies a number into room, with zeros above it.
	widened := func(number []vector.Limb, room []vector.Limb) []vector.Limb {
		clear(room[copy(room, number):])
		return room
	}
	sum := widened(low, rest[:half+1])
	cpu.AddLanes(sum, widened(high, middle[:half+1]))
	cross := middle[:2*len(sum)]
	squareLanes(cpu, cross, sum, rest[len(sum):])
	clear(middle[len(cross):])
	cpu.SubLanes(cross, widened(dst[:2*half], rest[:len(cross)]))
	cpu.SubLanes(cross, widened(dst[2*half:], rest[:len(cross)]))
	cpu.AddLanes(dst[half:], middle)
}
