package sums

import (
	"context"
	"errors"
	"math"
	"math/big"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/summa/summa/internal/grid"
	"github.com/summa/summa/internal/oracle/effort"
	"github.com/summa/summa/internal/oracle/exact"
	"github.com/summa/summa/internal/oracle/residue"
	"github.com/summa/summa/internal/refusal"
)

var testModuli = []uint64{2, 12, 1 << 40, 1_000_000_007, 1<<61 - 1, math.MaxInt64}

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

// loops runs a sum literally, with its bounds as they were typed. It gives up once its
// budget is spent.
type loops struct {
	m            *residue.Modulus
	first, inner bounds
	term         *exact.Expr
	budget       int
}

func (l *loops) sum(at exact.Scope) (total uint64) {
	l.budget--
	level, _ := at.Values[slotJ].Int64()
	if at.Values[slotJ] == at.Values[slotN] {
		return l.term.At(&at).Residue(l.m)
	}
	over := l.first.at(&at)
	if level > 0 {
		over = l.inner.at(&at)
	}
	for i := over.Low; i.Compare(over.High) <= 0 && l.budget > 0; i = i.Next() {
		inner := at
		v := &inner.Values
		if level > 0 {
			v[slotPrev] = v[slotI]
		}
		v[slotJ] = exact.Of(level + 1)
		v[slotI] = i
		v[slotSum] = v[slotSum].Plus(i)
		v[slotProd] = v[slotProd].Times(i)
		total = l.m.Add(total, l.sum(inner))
	}
	return total
}

func pointsOf(n, x grid.Range) []grid.Point {
	n.Name, x.Name = "n", "x"
	g := must(grid.New([]grid.Range{n, x}))
	return slices.Collect(g.Points(0, g.Rows()))
}

// residues asks one cursor for some points, a few at a time.
func residues(table *Table, points []grid.Point, batch int) ([]uint64, error) {
	out := make([]uint64, len(points))
	cursor := table.Cursor()
	for i := 0; i < len(points); i += batch {
		end := min(i+batch, len(points))
		if err := cursor(context.Background(), out[i:end], points[i:end]); err != nil {
			return nil, err
		}
	}
	return out, nil
}

func drawTable(t *rapid.T) (spec Spec, n, x grid.Range) {
	pick := func(from ...string) string { return rapid.SampledFrom(from).Draw(t, "expression") }
	spec.First = pick("0..x", "0..x", "1..x", "-2..1", "x..n", "3..9", "-x..x", "2^70..2^70+1")
	spec.Lower = pick("0", "0", "0", "0", "1", "i", "i-1", "-i", "j-2", "sum", "2*i", "prev")
	spec.Upper = pick("i", "i+1", "2*i+1", "1-i", "i+i/j", "x", "j", "2-j", "n-j", "n-1-j-i", "x+sum", "3-sum", "prod",
		"prev+i", "j*i", "i%3", "j==2 ? -3 : i+2", "sum-i+1", "i*i", "i^2-i+1", "j==1 ? 1 : prev+i", "2*prev+1",
		"2", "n", "i*(i+1)/2", "j*x", "x*i", "2*i", "x-i", "sum+prev")
	spec.Term = pick("1", "1", "-3", "i", "i*i", "abs(i)", "n+x", "sum^2", "i%3", "prod+j", "prev", "(prev-i)^2", "i^n")
	n.First = rapid.Int64Range(0, 4).Draw(t, "first n")
	n.Last = rapid.Int64Range(n.First, 4).Draw(t, "last n")
	x.First = rapid.Int64Range(0, 5).Draw(t, "first x")
	x.Last = rapid.Int64Range(x.First, 5).Draw(t, "last x")
	ends := []grid.Bound{
		{}, {}, {}, grid.At("n"), {Axis: "n", Times: 1, Over: 2}, {Axis: "n", Times: 2, Over: 1},
		{Axis: "n", Times: -1, Plus: 4, Over: 1},
	}
	x.From = rapid.SampledFrom(ends).Draw(t, "from")
	x.To = rapid.SampledFrom(ends).Draw(t, "to")
	return spec, n, x
}

// routes forces each kind of pass, wherever it is valid.
var routes = map[string]func(s *solver, r region) error{
	"inward":      func(s *solver, r region) error { return s.eachPiece(r, s.inwardSharing(), s.inward) },
	"outward":     func(s *solver, r region) error { return s.eachPiece(r, s.outwardSharing(), s.outward) },
	"polynomials": func(s *solver, r region) error { return s.eachPiece(r, s.outwardSharing(), s.polynomials) },
	"along x":     func(s *solver, r region) error { return s.eachPiece(r, sharing{allX: true}, s.alongX) },
	"moments": func(s *solver, r region) error {
		if !s.hasOnlyPosition {
			return errUnproved
		}
		return s.eachPiece(r, s.inwardSharing(), s.moments)
	},
}

func TestEveryRouteAgreesWithLoops(t *testing.T) {
	compared := map[string]int{}
	rapid.Check(t, func(t *rapid.T) {
		for range 20 {
			m := residue.New(rapid.SampledFrom(testModuli).Draw(t, "mod"))
			spec, n, x := drawTable(t)
			compareRoutes(t, m, spec, n, x, compared)
		}
	})
	for name := range routes {
		if compared[name] < 100 {
			t.Errorf("%s was compared only %d times", name, compared[name])
		}
	}
}

func compareRoutes(t *rapid.T, m *residue.Modulus, spec Spec, n, x grid.Range, compared map[string]int) {
	table := must(New(m, spec, n, x))
	inner := bounds{must(compile("", spec.Lower)), must(compile("", spec.Upper))}
	literal := loops{m, table.nest.first, inner, table.nest.term, 5000}
	points := pointsOf(n, x)
	var want []uint64
	for _, p := range points {
		at := scopeAt(p[0], p[1], 0)
		at.Values[slotI] = exact.Of(p[1])
		want = append(want, literal.sum(at))
	}
	if literal.budget <= 0 {
		return
	}
	got, err := residues(table, points, rapid.IntRange(1, 9).Draw(t, "batch"))
	if err != nil || !slices.Equal(got, want) {
		t.Fatalf("%+v: got %v, %v; want %v", spec, got, err, want)
	}
	first := slices.IndexFunc(points, func(p grid.Point) bool { return p[0] > 0 })
	if first < 0 {
		return
	}
	r := region{pointOf(&points[first]), pointOf(&points[len(points)-1]), x}
	for name, route := range routes {
		s := newSolver(table.nest, effort.Start(context.Background(), ""), newTile(r), new(curves))
		err := route(s, r)
		if errors.Is(err, errUnproved) {
			continue
		}
		if err != nil || !slices.Equal(s.tile.values, want[first:]) {
			t.Fatalf("%+v by %s: got %v, %v; want %v", spec, name, s.tile.values, err, want[first:])
		}
		compared[name]++
	}
}

// valueAt asks for one point of a grid that goes on for ever.
func valueAt(m *residue.Modulus, spec Spec, n, x int64) (uint64, error) {
	table := must(New(m, spec, grid.Range{First: n, Last: math.MaxInt64}, grid.Range{First: x, Last: x}))
	values, err := residues(table, []grid.Point{{n, x}}, 1)
	if err != nil {
		return 0, err
	}
	return values[0], nil
}

func TestSumsWithShortcuts(t *testing.T) {
	for _, mod := range []uint64{360, 1<<61 - 1} {
		m := residue.New(mod)
		at := func(spec Spec, n, x int64) uint64 { return must(valueAt(m, spec, n, x)) }
		choose := func(n, k int64) uint64 { return m.OfBig(new(big.Int).Binomial(n, k)) }
		for name, pair := range map[string][2]uint64{
			"binary trees":    {at(Spec{Upper: "2*i+1"}, 70, 1), at(Spec{"1..2", "1", "2*i", "2*i"}, 69, 0)},
			"x+sum":           {at(Spec{Upper: "x+sum"}, 70, 3), at(Spec{"x..2*x", "i", "2*i", "1"}, 70, 3)},
			"sliding":         {at(Spec{Upper: "i"}, 1000, 1e15), choose(1e15+1000, 1000)},
			"exact division":  {at(Spec{Lower: "1", Upper: "i*(i+1)/2"}, 2, 1e15), choose(1e15+2, 3)},
			"equal lengths":   {at(Spec{Lower: "i-1", Upper: "i+1"}, 1e18, 2), m.Pow(3, 1e18)},
			"levels that end": {at(Spec{Upper: "i-1"}, 1e10, 100), 0},
			"Moessner":        {at(Spec{Upper: "i+i/j"}, 12, 1e15), m.Pow(1e15+1, 12)},
			"a late start":    {at(Spec{First: "100..x", Upper: "i", Term: "i%2"}, 1, 1e15), (1e15 - 100) / 2},
			"windows":         {at(Spec{Upper: "i", Term: "abs(i)"}, 2, 4*windowPlaces), choose(4*windowPlaces+2, 3)},
		} {
			if pair[0] != m.Reduce(pair[1]) {
				t.Errorf("%s mod %d: got %d, want %d", name, mod, pair[0], m.Reduce(pair[1]))
			}
		}
	}
}

func TestLongRunsOfX(t *testing.T) {
	m := residue.Random()
	n, x := grid.Range{First: 2, Last: 3}, grid.Range{Last: 5000}
	points := pointsOf(n, x)
	for _, spec := range []Spec{{Upper: "i + i/j"}, {Upper: "x"}, {Lower: "i", Upper: "x+i", Term: "i-i+1"}} {
		for i, got := range must(residues(must(New(m, spec, n, x)), points, 100)) {
			if p := points[i]; got != m.Pow(uint64(p[1]+1), uint64(p[0])) {
				t.Fatalf("%+v at %v: got %d, which is not (x+1)^n", spec, p, got)
			}
		}
	}
}

// Curves and marks need longer runs of x than the loops can go through, so they are
// compared with a pass inward.
func TestRunsOfXAgreeWithPassesInward(t *testing.T) {
	curvesFound := 0
	rapid.Check(t, func(t *rapid.T) {
		pick := func(from ...string) string { return rapid.SampledFrom(from).Draw(t, "expression") }
		spec := Spec{
			First: pick("0..x", "5..x", "-x/3..x/2", "x/2..x", "x%3..2*x"),
			Lower: pick("0", "0", "i/2", "-(i%2)", "i-2", "1"),
			Upper: pick("i+i/j", "i", "3*i/2", "i/2+j", "i%3", "(2*i+1)/3+i%2", "i%2 ? i : i+2", "200-i", "i/-2+i"),
			Term:  pick("1", "i%2", "i/3", "i*i/4", "(i%3==1)*i", "i*i%4", "i%2 ? i : 1", "isqrt(abs(i))"),
		}
		n := rapid.Int64Range(1, 3).Draw(t, "n")
		r := region{point{n, 300}, point{n, 305}, grid.Range{First: 300, Last: 305}}
		sum := must(newNest(residue.New(rapid.SampledFrom(testModuli).Draw(t, "mod")), spec))
		var want []uint64
		for _, name := range []string{"inward", "outward", "along x"} {
			s := newSolver(sum, effort.Start(context.Background(), ""), newTile(r), new(curves))
			if err := routes[name](s, r); err != nil || want != nil && !slices.Equal(s.tile.values, want) {
				t.Fatalf("%+v by %s: got %v, %v; want %v", spec, name, s.tile.values, err, want)
			}
			want = s.tile.values
			if s.curves[n] != nil {
				curvesFound++
			}
		}
	})
	if curvesFound < 30 {
		t.Errorf("only %d sums were worked out by curves", curvesFound)
	}
}

// Splitting a level into windows or halves must not change a value.
func TestLevelsInPieces(t *testing.T) {
	m := residue.Random()
	spec := Spec{First: "0..9", Upper: "(prev+i)%7 + sum/3", Term: "i-prod"}
	r := region{point{3, 0}, point{3, 0}, grid.Range{}}
	s := newSolver(must(newNest(m, spec)), effort.Start(t.Context(), ""), newTile(r), nil)
	p := inwardPass{solver: s, region: r, totals: make([]uint64, 1)}
	first, second := new(layer), new(layer)
	first.add(s.rootHistory(), exact.Interval{High: exact.Of(9)})
	first.seal()
	ones := func() tally { return tally{first.whole(), slices.Repeat([]uint64{1}, first.size)} }
	p.enterLevel(3, 1)
	err := s.lister.reach(first.whole(), second)
	second.seal()
	err = errors.Join(err, p.descendWindows(1, ones(), second, 3), p.descendHalves(1, ones()))
	if want := m.Mul(must(valueAt(m, spec, 3, 0)), 2); err != nil || p.totals[0] != want {
		t.Errorf("both ways together give %d, %v; want %d", p.totals[0], err, want)
	}
}

func TestOnlyReachedFaultsAreErrors(t *testing.T) {
	m := residue.Random()
	for _, upper := range []string{"1/(j-3)+2", "i + 0/(j-3)", "i + 0/(n-j-3)", "2 + 0/(n-j-3)"} {
		if _, err := valueAt(m, Spec{Upper: upper}, 3, 1); err != nil {
			t.Errorf("%s at n=3: %v", upper, err)
		}
		if _, err := valueAt(m, Spec{Upper: upper}, 4, 1); !errors.Is(err, refusal.Err) {
			t.Errorf("%s at n=4: %v", upper, err)
		}
	}
}

func TestAbsurdSumsAreRefused(t *testing.T) {
	for upper, n := range map[string]int64{
		"i": 1e18, "j": 1e18, "i+1": 1e8, "2*i+1": 1e5, "abs(i)+10^12": 5, "3*i/2+1": 120, "prod+2": 50,
	} {
		if _, err := valueAt(residue.Random(), Spec{Upper: upper}, n, 1); !errors.Is(err, refusal.Err) {
			t.Errorf("%s at n=%d: %v", upper, n, err)
		}
	}
}
