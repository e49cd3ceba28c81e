package vector

import "unsafe"

// MakeLimbs returns count zero limbs that each fill one cache line.
func MakeLimbs(count int) []Limb {
	const lineBytes = Lanes * limbBytes
	// Go aligns a block to a line only for some sizes, so take one more and skip to its edge.
	block := make([]uint32, (count+1)*Lanes)
	skip := -uintptr(unsafe.Pointer(&block[0])) % lineBytes / limbBytes
	return unsafe.Slice((*Limb)(block[skip:]), count)
}

// An addition adds src to dst, across lanes. The assembly knows its layout.
type addition struct {
	dst, src *uint32
	limbs    int
}

// AddLanes adds src to dst in each lane. src is as long as dst, which has room for the sum.
func (c CPU) AddLanes(dst, src []Limb) {
	src = src[:len(dst)]
	routine := sets[c].addLanes
	if routine == nil {
		addLanes(dst, src)
		return
	}
	one := addition{dst: &dst[0][0], src: &src[0][0], limbs: len(dst)}
	routine(&one.dst, 1)
}

// addLanes returns 0 unless a lane carried out of its last limb. Its pairs hold one limb
// of two lanes, and it follows four pairs at a time, whose carries stay in registers.
func addLanes(dst, src []Limb) (overflow uint32) {
	src = src[:len(dst)]
	var left uint64
	for first := 0; first <= Lanes/2-4; first += 4 {
		var carry0, carry1, carry2, carry3 uint64
		for i := range dst {
			to, from := dst[i].pairs()[first:first+4], src[i].pairs()[first:first+4]
			carry0 = addTwoLanes(&to[0], from[0].load()+carry0)
			carry1 = addTwoLanes(&to[1], from[1].load()+carry1)
			carry2 = addTwoLanes(&to[2], from[2].load()+carry2)
			carry3 = addTwoLanes(&to[3], from[3].load()+carry3)
		}
		left |= carry0 | carry1 | carry2 | carry3
	}
	return uint32(left | left>>32)
}

// addTwoLanes adds two numbers up to Base to a pair, and returns the two carries. With
// 2^31-Base added, a half that has reached Base has its top bit set.
func addTwoLanes(to *pair, addends uint64) (carries uint64) {
	sums := to.load() + addends
	carries = (sums + (1<<31-Base)*bothHalves) >> 31 & bothHalves
	to.store(sums - carries*Base)
	return carries
}

// SubLanes subtracts src from dst in each lane. src is as long as dst, and in no lane greater.
func (c CPU) SubLanes(dst, src []Limb) {
	src = src[:len(dst)]
	if routine := sets[c].subLanes; routine != nil {
		routine(&dst[0][0], &src[0][0], len(dst))
		return
	}
	// This adds the nines' complement of src, and 1, and drops the carry at the top.
	const nines = (Base - 1) * bothHalves
	for first := 0; first <= Lanes/2-4; first += 4 {
		var carry0, carry1, carry2, carry3 uint64 = bothHalves, bothHalves, bothHalves, bothHalves
		for i := range dst {
			to, from := dst[i].pairs()[first:first+4], src[i].pairs()[first:first+4]
			carry0 = addTwoLanes(&to[0], nines-from[0].load()+carry0)
			carry1 = addTwoLanes(&to[1], nines-from[1].load()+carry1)
			carry2 = addTwoLanes(&to[2], nines-from[2].load()+carry2)
			carry3 = addTwoLanes(&to[3], nines-from[3].load()+carry3)
		}
	}
}
