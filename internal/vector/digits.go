package vector

import (
	"encoding/binary"
	"sync"
	"unsafe"
)

// DigitsStep is the fewest limbs for which vectors make the digits.
const DigitsStep = 8

// digitsFor returns the routine with the longest vectors that a number fills, or nil.
func (c CPU) digitsFor(width int) digitsRoutine {
	set := &sets[c]
	switch {
	case width >= 2*DigitsStep && set.longDigits != nil:
		return set.longDigits
	case width >= DigitsStep:
		return set.digits
	}
	return nil
}

// Digits writes eight ASCII digits for each limb, last limb first. Every limb is below Base.
func (c CPU) Digits(text []byte, limbs []uint32) {
	text = text[:limbDigits*len(limbs)]
	if routine := c.digitsFor(len(limbs)); routine != nil {
		routine(&text[len(text)-1], &limbs[0], len(limbs), 1, 0)
		return
	}
	digits(text, limbs)
}

// LimbText returns the eight digits of a limb, the first in the lowest byte. It needs no table,
// which one limb now and then would not keep in cache. The limb is split three times within
// a word, by reciprocals that are exact below 10^4 and below 100.
func LimbText(limb uint32) uint64 {
	const (
		over100, lowBytesOfHalves    = 1<<20/100 + 1, 0x0000_007f_0000_007f
		over10, lowNibblesOfQuarters = 1<<10/10 + 1, 0x000f_000f_000f_000f
		eightZeros                   = 0x3030_3030_3030_3030
	)
	fours := uint64(limb/halfBase) | uint64(limb%halfBase)<<32
	hundreds := fours * over100 >> 20 & lowBytesOfHalves
	twos := hundreds | (fours-100*hundreds)<<16
	tens := twos * over10 >> 10 & lowNibblesOfQuarters
	return tens | (twos-10*tens)<<8 | eightZeros
}

// SpacedDigits is Digits for count > 0 numbers of equal width. The first one's digits end
// the text, and those of each other end stride bytes before the last. They are written in
// that order, so a number may cover the leading zeros of the one before it.
func (c CPU) SpacedDigits(text []byte, limbs []uint32, count, stride int) {
	width := len(limbs) / count
	text = text[len(text)-(count-1)*stride-limbDigits*width:]
	if routine := c.digitsFor(width); routine != nil {
		routine(&text[len(text)-1], &limbs[0], width, count, stride)
		return
	}
	for i := range count {
		digits(text[(count-1-i)*stride:], limbs[i*width:][:width])
	}
}

// halfBase splits a limb into two numbers of four digits.
const halfBase = 10_000

// fourDigits returns the text of each number below halfBase, first digit in the lowest byte.
var fourDigits = sync.OnceValue(func() *[halfBase]uint32 {
	var twoDigits [100]uint32
	for v := range uint32(100) {
		twoDigits[v] = ('0' + v/10) | ('0'+v%10)<<8
	}
	table := new([halfBase]uint32)
	for high, first := range twoDigits {
		for low, second := range twoDigits {
			table[100*high+low] = first | second<<16
		}
	}
	return table
})

func digits(text []byte, limbs []uint32) {
	table := fourDigits()
	// Viewed so, the text needs no bounds check for each limb.
	slots := unsafe.Slice((*[limbDigits]byte)(unsafe.Pointer(unsafe.SliceData(text))), len(limbs))
	for i := range slots {
		limb := uint64(limbs[len(limbs)-1-i])
		// The factor times halfBase passes 2^40 by under 10^4, so this is exact below 10^8.
		high := limb * (1<<40/halfBase + 1) >> 40
		low := limb - high*halfBase
		binary.LittleEndian.PutUint32(slots[i][:4], table[high])
		binary.LittleEndian.PutUint32(slots[i][4:], table[low])
	}
}

// Transpose lays the lanes' numbers one after another, last lane first, so that
// Digits prints them in order.
func (c CPU) Transpose(flat []uint32, number []Limb) {
	const group = 4 // the assembly takes a multiple of this many limbs
	width := len(number)
	flat = flat[:width*Lanes]
	routine := sets[c].transpose
	if routine == nil || width < group {
		transpose(flat, number)
		return
	}
	extra := width % group
	routine(&flat[0], &number[0][0], width-extra, limbBytes*width)
	if extra != 0 {
		// One more group covers the highest limbs, and copies some a second time.
		routine(&flat[width-group], &number[width-group][0], group, limbBytes*width)
	}
}

// transpose takes four lanes at a time, so that it passes over the number less often.
func transpose(flat []uint32, number []Limb) {
	width := len(number)
	placeOf := func(lane int) []uint32 { return flat[(Lanes-1-lane)*width:][:width] }
	for lane := 0; lane <= Lanes-4; lane += 4 {
		a, b, c, d := placeOf(lane), placeOf(lane+1), placeOf(lane+2), placeOf(lane+3)
		for i := range number {
			limbs := (*[4]uint32)(number[i][lane:])
			a[i], b[i], c[i], d[i] = limbs[0], limbs[1], limbs[2], limbs[3]
		}
	}
}
