package vector

// chainLength is how many additions the assembly takes together.
const chainLength = 4

// Registers is the state of a Schedule in limbs, across lanes. All the registers lie in
// one block of memory.
type Registers struct {
	schedule  Schedule
	limbs     []Limb
	starts    []int // of each register, in limbs
	widths    []int
	additions []addition // in the order of a step's first sweep
}

// Reset sets the registers to 0, with at least these many limbs each.
func (r *Registers) Reset(s Schedule, widths []int) {
	r.schedule = s
	r.chooseWidths(widths[:s.Degree+1])
	r.allocate()
	r.additions = r.additions[:0]
	for i := range s.Degree {
		dst := r.Register(s.target(i))
		src := r.Register(s.target(i) - 1)
		r.additions = append(r.additions, addition{dst: &dst[0][0], src: &src[0][0], limbs: len(dst)})
	}
}

// chooseWidths makes each register as wide as the one below it, and gives the registers
// of one chain of additions one width, as the assembly needs.
func (r *Registers) chooseWidths(least []int) {
	r.widths = r.widths[:0]
	widest := 1
	for _, width := range least {
		widest = max(widest, width)
		r.widths = append(r.widths, widest)
	}
	s := r.schedule
	for first := 0; first+chainLength <= s.Degree; first += chainLength {
		width := max(r.widths[s.target(first)], r.widths[s.target(first+chainLength-1)])
		for i := range chainLength {
			r.widths[s.target(first+i)] = width
		}
	}
}

// allocate places the registers. Each is followed by zeros up to the width of the one
// above it, whose addition reads that many limbs.
func (r *Registers) allocate() {
	r.starts = r.starts[:0]
	total := 0
	for i := range r.widths {
		r.starts = append(r.starts, total)
		total += r.widths[min(i+1, r.schedule.Degree)]
	}
	if total > cap(r.limbs) {
		// Registers grow along a run, and a quarter to spare saves most new blocks.
		r.limbs = MakeLimbs(total + total/4)
	}
	r.limbs = r.limbs[:total]
	clear(r.limbs)
}

// Register returns the limbs of register i.
func (r *Registers) Register(i int) []Limb { return r.limbs[r.starts[i]:][:r.widths[i]] }

// Step advances the registers by one step of their schedule, and returns the additions
// made in one lane. It reports false if a sum outgrew its register.
func (c CPU) Step(r *Registers) (additions int64, fits bool) {
	set := &sets[c]
	var overflow uint32
	additions = r.schedule.sweeps(func(first, count, direction int) {
		if set.addLanes == nil {
			for i := first; i != first+count*direction; i += direction {
				overflow |= addLanes(r.Register(i), r.limbs[r.starts[i-1]:])
			}
			return
		}
		// Every sweep makes the first count of the listed additions.
		addChains := set.addDownward
		if direction > 0 {
			addChains = set.addUpward
		}
		chained := count - count%chainLength
		if chained > 0 {
			overflow |= addChains(&r.additions[0].dst, chained)
		}
		if chained < count {
			overflow |= set.addLanes(&r.additions[chained].dst, count-chained)
		}
	})
	return additions, overflow == 0
}
