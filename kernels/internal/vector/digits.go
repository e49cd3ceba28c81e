package vector

import "encoding/binary"

// Digits writes eight ASCII digits for each limb, last limb first.
func (c CPU) Digits(text []byte, limbs []uint32) {
	text = text[:8*len(limbs)]
	rest := len(limbs)
	if c != Portable && rest >= 8 {
		c.digits(text, limbs)
		return
	}
	for i, limb := range limbs {
		binary.LittleEndian.PutUint64(text[8*(rest-1-i):], eightDigits(limb))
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
// Digits prints them in order. Each is padded to a multiple of four limbs.
func (c CPU) Transpose(flat []uint32, number []Limb) {
	width := (len(number) + 3) &^ 3
	flat = flat[:width*Lanes]
	if c != Portable && len(number) > 0 {
		c.transpose(flat, number)
		return
	}
	for lane := range Lanes {
		out := flat[(Lanes-1-lane)*width:][:width]
		for i := range number {
			out[i] = number[i][lane]
		}
		clear(out[len(number):])
	}
}
