package expr

import "math/bits"

// RunLimit bounds the magnitude of every value in a run, so that adding or
// subtracting a few of them cannot overflow.
const RunLimit = 1 << 60

// A Runner evaluates an expression while one name counts up. It works one
// operation at a time over the whole run, which is several times quicker than
// Eval. It is for one goroutine.
type Runner struct {
	op    Op
	fixed compiled // of a part that does not mention the name
	args  []*Runner
	out   []int64
}

// Runner returns a Runner for the name in a slot.
func (e *Expr) Runner(slot int) *Runner { return newRunner(e.Root, slot) }

func newRunner(node *Node, slot int) *Runner {
	if !node.Uses(slot) {
		return &Runner{fixed: compile(node)}
	}
	r := &Runner{op: node.Op}
	for _, arg := range node.Args {
		r.args = append(r.args, newRunner(arg, slot))
	}
	return r
}

// Run returns the values as the name takes count values from first. They are
// the caller's until the next call. It returns nil if any part of the
// expression fails or passes RunLimit, even in a branch that is not taken; Eval
// then tells what holds at each point.
func (r *Runner) Run(values []Int, first int64, count int) []int64 {
	if cap(r.out) < count {
		r.out = make([]int64, count, 2*count)
	}
	out := r.out[:count]
	if r.fixed != nil {
		value, err := r.fixed(values)
		if err != nil || value.wide != nil || magnitude(value.word) >= RunLimit {
			return nil
		}
		for k := range out {
			out[k] = value.word
		}
		return out
	}
	// An argument that the operation lacks is never read, but must be as long as the others.
	args := [3][]int64{out, out, out}
	for i, arg := range r.args {
		args[i] = arg.Run(values, first, count)
		if args[i] == nil {
			return nil
		}
	}
	if !apply(r.op, out, args[0], args[1], args[2], first) || !allWithinLimit(out) {
		return nil
	}
	return out
}

// allWithinLimit needs no branch for each value: with RunLimit added, one that is out of
// range has a bit at 2·RunLimit or above.
func allWithinLimit(values []int64) bool {
	var all uint64
	for _, value := range values {
		all |= uint64(value + RunLimit)
	}
	return all < 2*RunLimit
}

// apply sets out to an operation on the runs a, b and c, or for a Name to the run from
// first. It reports false if the operation fails anywhere, or outgrows a word.
func apply(op Op, out, a, b, c []int64, first int64) bool {
	a, b, c = a[:len(out)], b[:len(out)], c[:len(out)]
	switch op {
	case Name:
		for k := range out {
			out[k] = first + int64(k)
		}
	case Add:
		for k := range out {
			out[k] = a[k] + b[k]
		}
	case Sub:
		for k := range out {
			out[k] = a[k] - b[k]
		}
	case Mul:
		for k := range out {
			high, low := bits.Mul64(magnitude(a[k]), magnitude(b[k]))
			if high != 0 || low >= RunLimit {
				return false
			}
			out[k] = a[k] * b[k]
		}
	case Div, Mod:
		return divideRun(op, out, a, b)
	case If:
		for k := range out {
			out[k] = c[k]
			if a[k] != 0 {
				out[k] = b[k]
			}
		}
	default:
		for k := range out {
			value, err := operations[op](Word(a[k]), Word(b[k]))
			if err != nil || value.wide != nil {
				return false
			}
			out[k] = value.word
		}
	}
	return true
}

// divideRun is apply for Div and Mod.
func divideRun(op Op, out, a, b []int64) bool {
	for k := range out {
		var quotient int64
		switch {
		case b[k] == 0:
			return false
		case uint64(a[k]|b[k]) < 1<<32:
			// Many processors divide 32 bits much more quickly than 64.
			quotient = int64(uint32(a[k]) / uint32(b[k]))
		default:
			floor, _ := Word(a[k]).DivMod(Word(b[k]))
			quotient = floor.word
		}
		out[k] = quotient
		if op == Mod {
			out[k] = a[k] - quotient*b[k]
		}
	}
	return true
}
