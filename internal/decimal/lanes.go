package decimal

import (
	"math/bits"

	"github.com/summa/summa/internal/vector"
)

// karatsubaLimbs is the length from which three half-size squares beat one.
const karatsubaLimbs = 192

// A Raiser computes powers of 16 numbers at once, one in each lane.
type Raiser struct {
	base, power, next, scratch []vector.Limb
}

// Raise returns (x+lane)^n, n ≥ 1, for the first count lanes, by squaring and
// multiplying. The result is valid until the next call.
func (r *Raiser) Raise(cpu vector.CPU, x uint64, count int, n uint64) []vector.Limb {
	base := reserve(&r.base, 3)
	low, middle, high := uint32(x%vector.Base), uint32(x/vector.Base%vector.Base), uint32(x/vector.Base/vector.Base)
	for lane := range vector.Lanes {
		base[0][lane], base[1][lane], base[2][lane] = low, middle, high
		if lane+1 >= count {
			continue
		}
		if low++; low == vector.Base {
			low, middle, high = 0, (middle+1)%vector.Base, high+(middle+1)/vector.Base
		}
	}
	base = trimLanes(base)
	power := base
	for bit := bits.Len64(n) - 2; bit >= 0; bit-- {
		square := reserve(&r.next, 2*len(power))
		squareLanes(cpu, square, power, reserve(&r.scratch, 4*len(power)+256))
		r.power, r.next, power = r.next, r.power, trimLanes(square)
		if n>>bit&1 != 0 {
			product := reserve(&r.next, len(power)+len(base))
			cpu.MulLanes(product, power, base)
			r.power, r.next, power = r.next, r.power, trimLanes(product)
		}
	}
	return power
}

func reserve(limbs *[]vector.Limb, count int) []vector.Limb {
	if count > len(*limbs) {
		*limbs = vector.MakeLimbs(count + count/4)
	}
	return (*limbs)[:count]
}

// trimLanes drops leading zeros, where the last lane holds the greatest number.
func trimLanes(number []vector.Limb) []vector.Limb {
	for len(number) > 1 && number[len(number)-1][vector.Lanes-1] == 0 {
		number = number[:len(number)-1]
	}
	return number
}

// squareLanes sets dst to a², by Karatsuba's method where a is long.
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
