package decimal

import "github.com/summa/summa/internal/vector"

// A Loose number has limbs that may pass 10^8, up to vector.LooseLimit. Its carries then
// need not run along the whole number, which makes a long chain of multiplications and
// additions quicker. Its zero value is 0.
type Loose struct{ number Number }

// SetWord sets l to v.
func (l *Loose) SetWord(v uint64) { l.number.SetWord(v) }

// AddProduct adds a·factor to l, for a factor up to vector.MaxLooseFactor.
func (l *Loose) AddProduct(cpu vector.CPU, a *Loose, factor uint32) {
	length := max(len(l.number.limbs), len(a.number.limbs)) + 1
	sum := l.number.padded(vector.Padded(length))
	cpu.MulAddLoose(sum, a.number.padded(len(sum)), factor)
	l.number.limbs = sum[:length]
	l.number.trim()
}

// SetLoose sets n to the value of l.
func (n *Number) SetLoose(l *Loose) {
	n.Set(&l.number)
	vector.Carry(n.resize(len(n.limbs) + 1))
	n.trim()
}
