package vector

import "encoding/binary"

// Digits writes eight ASCII digits for each limb, last limb first.
func (c CPU) Digits(text []byte, limbs []uint32) {
	text = text[:8*len(limbs)]
	if odd := len(limbs) % 8; c != Portable && len(limbs) >= 8 {
		sets[c].digits(&text[0], &limbs[odd], len(limbs)-odd)
		if odd != 0 {
			sets[c].digits(&text[len(text)-64], &limbs[0], 8)
		}
		return
	}
	for i, limb := range limbs {
		binary.LittleEndian.PutUint64(text[8*(len(limbs)-1-i):], eightDigits(limb))
	}
}

// eightDigits splits a limb into halves, quarters and digits, all in one word.
func eightDigits(limb uint32) uint64 {
	fours := uint64(limb/10000) | uint64(limb%10000)<<32
	high := fours * 5243 >> 19 & 0x7f_0000007f
	twos := high | (fours-100*high)<<16
	high = twos * 103 >> 10 & 0x000f_000f_000f_000f
	return high | (twos-10*high)<<8 | 0x3030303030303030
}

// Transpose lays the lanes' numbers one after another, last lane first, so that
// Digits prints them in order.
func (c CPU) Transpose(flat []uint32, number []Limb) {
	width := len(number)
	flat = flat[:width*Lanes]
	if c != Portable && width >= 4 {
		odd := width % 4
		sets[c].transpose(&flat[0], &number[0][0], width-odd, 4*width)
		if odd != 0 {
			sets[c].transpose(&flat[width-4], &number[width-4][0], 4, 4*width)
		}
		return
	}
	for lane := range Lanes {
		out := flat[(Lanes-1-lane)*width:][:width]
		for i := range number {
			out[i] = number[i][lane]
		}
	}
}
