package exact

// A stirlingTable gives Stirling's numbers of one kind, row by row:
//
//	s(n,k) = s(n-1,k-1) - (n-1)·s(n-1,k)
//	S(n,k) = S(n-1,k-1) + k·S(n-1,k)
//
// It computes only the band in which k is at most width and n-k at most depth, and
// starts again with a larger band when it must. It keeps one row, until an earlier
// one is asked for. From then on it keeps them all, as far as memory allows.
type stirlingTable struct {
	isFirstKind  bool
	width, depth int64
	keepsAll     bool
	n            int64     // of the latest row
	kept         [][]Value // rows 0, 1, 2 and so on
	latest       []Value
	keptBytes    int64
	latestBytes  int64
}

func (t *stirlingTable) at(b *Budget, n, k int64) Value {
	switch {
	case k == n:
		return one
	case k <= 0 || k > n:
		return Value{}
	case k == 1 && !t.isFirstKind:
		return one
	}
	if k > t.width || n-k > t.depth {
		t.widen(b, n, k)
	}
	if n < int64(len(t.kept)) {
		return t.kept[n][k-t.firstColumn(n)]
	}
	if n < t.n {
		t.keepsAll = true
		t.rewind(b)
	}
	// Each entry is at least 2^(n-k), and a row has at least min(k, n-k) entries.
	b.foreseeBits(float64(n - k - 1))
	b.Foresee(float64(n-t.n) * float64(min(k, n-k)) * (1 + float64(n-k)/256))
	for t.n < n {
		t.advance(b)
	}
	return t.latest[k-t.firstColumn(n)]
}

// widen makes the band hold a point, with room to grow.
func (t *stirlingTable) widen(b *Budget, n, k int64) {
	const unlimited = 1 << 60
	// A side that is a fair share of the row saves little, and is given up.
	grown := func(needed int64) int64 {
		if needed > n/8 && n > 64 {
			return unlimited
		}
		return 2 * needed
	}
	t.width = max(t.width, grown(k))
	t.depth = max(t.depth, grown(n-k))
	b.Hold(-t.keptBytes)
	t.kept, t.keptBytes = nil, 0
	t.rewind(b)
}

// rewind goes back to the last row that is kept, or else to row 0.
func (t *stirlingTable) rewind(b *Budget) {
	b.Hold(-t.latestBytes)
	t.latestBytes = 0
	if len(t.kept) == 0 {
		t.kept = [][]Value{{one}}
	}
	t.n = int64(len(t.kept)) - 1
	t.latest = t.kept[t.n]
}

func (t *stirlingTable) firstColumn(n int64) int64 { return max(0, n-t.depth) }

func (t *stirlingTable) advance(b *Budget) {
	n := t.n + 1
	above := func(k int64) Value {
		if i := k - t.firstColumn(t.n); i >= 0 && i < int64(len(t.latest)) {
			return t.latest[i]
		}
		return Value{}
	}
	first := t.firstColumn(n)
	row := make([]Value, max(0, min(n, t.width)-first+1))
	b.Spend(int64(len(row)))
	bytes := int64(0)
	for i := range row {
		k := first + int64(i)
		factor := k
		if t.isFirstKind {
			factor = 1 - n
		}
		row[i] = b.mulAdd(above(k), factor, above(k-1))
		bytes += valueBytes + row[i].Bytes()
	}
	b.Hold(bytes - t.latestBytes)
	t.n, t.latest, t.latestBytes = n, row, bytes
	if t.keepsAll && n == int64(len(t.kept)) && t.keptBytes < 2*b.Spare() {
		t.kept = append(t.kept, row)
		t.keptBytes += bytes
		t.latestBytes = 0
	}
}

// mulAdd returns x·factor + y for integers, and allocates only the result.
func (b *Budget) mulAdd(x Value, factor int64, y Value) Value {
	if x.den != isWide {
		return b.Add(b.Mul(x, Int(factor)), y)
	}
	sum := new(wide)
	sum.num.Add(b.multiply(&b.scaled, x.Num(), b.left.SetInt64(factor)), y.operand(&b.right))
	return b.integer(sum)
}
