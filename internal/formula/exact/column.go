package exact

import "github.com/summa/summa/internal/formula/syntax"

// A column holds the early values of a function of one natural number. An entry is 0
// until it is known.
type column []Value

// columnLength is the most values in a column. So many factorials take about 11 MB.
const columnLength = 4096

func (c column) at(n int64) (Value, bool) {
	if uint64(n) >= uint64(len(c)) {
		return Value{}, false
	}
	return c[n], !c[n].IsZero()
}

// valueBytes is the size of a Value itself.
const valueBytes = 24

// affordsColumn reports whether a column of such values would take little of the spare memory.
func (b *Budget) affordsColumn(value Value) bool {
	const shareOfSpare = 8
	return value.Bytes()+valueBytes <= b.Spare()/(shareOfSpare*columnLength)
}

// offer keeps a value, if there is room.
func (c *column) offer(b *Budget, n int64, value Value) {
	if n < 0 || n >= columnLength || value.IsZero() || !b.affordsColumn(value) {
		return
	}
	more := max(0, int(n)+1-len(*c))
	b.Hold(value.Bytes() + valueBytes*int64(more))
	*c = append(*c, make([]Value, more)...)
	(*c)[n] = value
}

// columnSlot returns the one variable of a node such as k^k or binomial(2k,k), which is
// costly, and which every row of a table would compute again for the same k.
func columnSlot(node *syntax.Node) (slot int, ok bool) {
	isCostly := func(n *syntax.Node) bool {
		switch n.Op {
		case syntax.Power:
			return n.Args[1].Op != syntax.Number
		case syntax.Call:
			return n.Function == syntax.Binomial
		}
		return n.Op == syntax.Sum || n.Op == syntax.Product
	}
	if !node.Contains(isCostly) || node.Has(syntax.Term) {
		return 0, false
	}
	free := freeSlots(node, nil, nil)
	if len(free) != 1 || free[0] == syntax.SlotN {
		return 0, false
	}
	return free[0], true
}

// compileColumn compiles a node of one variable, and keeps each value that is asked for twice.
func (e *Evaluator) compileColumn(node *syntax.Node, slot int) Expression {
	e.isInColumn = true
	compute := e.compile(node)
	e.isInColumn = false
	var values column
	highest := int64(-1)
	return func() Value {
		n := e.Slots[slot]
		value, ok := values.at(n)
		if ok {
			return value
		}
		value = compute()
		if n <= highest {
			values.offer(e.Budget, n, value)
		}
		highest = max(highest, n)
		return value
	}
}
