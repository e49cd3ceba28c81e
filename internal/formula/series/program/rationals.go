package program

import (
	"unsafe"

	"github.com/summa/summa/internal/formula/exact"
)

// rationals is the ring of the plain evaluator. What it returns is in lowest terms.
type rationals struct{ b *exact.Budget }

func (rationals) from(c exact.Value) exact.Value { return c }
func (rationals) isZero(a exact.Value) bool      { return a.IsZero() }
func (rationals) slotBytes() int64               { return int64(unsafe.Sizeof(exact.Value{})) }

func (r rationals) add(a, b exact.Value) exact.Value { return r.b.Reduce(r.b.Add(a, b)) }
func (r rationals) sub(a, b exact.Value) exact.Value { return r.b.Reduce(r.b.Sub(a, b)) }
func (r rationals) mul(a, b exact.Value) exact.Value { return r.b.Reduce(r.b.Mul(a, b)) }

func (r rationals) inverse(a exact.Value) exact.Value { return r.b.Reduce(r.b.Div(exact.Int(1), a)) }

func (r rationals) timesIndex(a exact.Value, n int) exact.Value { return r.mul(a, exact.Int(int64(n))) }

func (r rationals) overIndex(a exact.Value, n int) exact.Value {
	return r.b.Reduce(r.b.Div(a, exact.Int(int64(n))))
}

func (r rationals) dot(a, b []exact.Value) exact.Value {
	r.b.Spend(int64(len(a)))
	var sum exact.Value
	for i, c := range a {
		sum = r.b.Add(sum, r.b.Mul(c, b[len(b)-1-i]))
	}
	return r.b.Reduce(sum)
}

func (r rationals) sparseDot(p Polynomial, coefficients, b []exact.Value, n int) exact.Value {
	var sum exact.Value
	for i := 0; i < len(p) && p[i].Exponent <= int64(n); i++ {
		r.b.Spend(1)
		sum = r.b.Add(sum, r.b.Mul(coefficients[i], b[n-int(p[i].Exponent)]))
	}
	return r.b.Reduce(sum)
}

func (r rationals) addScaled(a []exact.Value, stride int, b []exact.Value, c exact.Value) {
	r.b.Spend(int64(len(b)))
	// The caller counts the memory afterwards, so this only keeps one pass from overrunning.
	made := int64(0)
	for i, value := range b {
		a[i*stride] = r.add(a[i*stride], r.b.Mul(c, value))
		made += a[i*stride].Bytes()
		r.b.ForeseeMemory(float64(made))
	}
}

// addDelayed declines, since the memory of each coefficient must be counted as it is made.
func (rationals) addDelayed(_, _, _ []exact.Value, _ int, _ int64, _ exact.Value) bool { return false }

func (rationals) bytes(a []exact.Value) int64 {
	total := int64(0)
	for _, value := range a {
		total += value.Bytes()
	}
	return total
}
