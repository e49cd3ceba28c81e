package grid

import (
	"math"
	"slices"
	"testing"

	"pgregory.net/rapid"
)

func listPoints(ranges []Range, p Point, axis int) (points []Point) {
	if axis == len(ranges) {
		return []Point{p}
	}
	end := func(constant int64, b Bound) int64 {
		if !b.IsSet() {
			return constant
		}
		return int64(math.Floor(float64(b.Times*p[b.Axis[0]-'a']+b.Plus) / float64(b.Over)))
	}
	r := ranges[axis]
	for p[axis] = end(r.First, r.From); p[axis] <= end(r.Last, r.To); p[axis]++ {
		points = append(points, listPoints(ranges, p, axis+1)...)
	}
	return points
}

func checkGrid(t *rapid.T, grid *Grid, want []Point) {
	if grid.Rows() != int64(len(want)) {
		t.Fatalf("%d rows, want %d", grid.Rows(), len(want))
	}
	if len(want) == 0 {
		return
	}
	first := rapid.Int64Range(0, grid.Rows()-1).Draw(t, "first")
	count := rapid.Int64Range(1, grid.Rows()-first).Draw(t, "count")
	if got := slices.Collect(grid.Points(first, count)); !slices.Equal(got, want[first:first+count]) {
		t.Fatalf("got %v, want %v", got, want[first:first+count])
	}
	if !grid.Contains(want[first]) || grid.Contains(Point{math.MaxInt64}) || grid.Point(first) != want[first] {
		t.Fatalf("row %d is not at %v", first, want[first])
	}
	low, high := grid.Box(first, count)
	for _, p := range want[first : first+count] {
		for axis := range p {
			if p[axis] < low[axis] || p[axis] > high[axis] {
				t.Fatalf("%v is outside %v to %v", p, low, high)
			}
		}
	}
}

func drawBound(t *rapid.T, earlier []Range) Bound {
	parent := rapid.IntRange(-2, len(earlier)-1).Draw(t, "parent")
	if parent < 0 {
		return Bound{}
	}
	return Bound{
		Axis:  earlier[parent].Name,
		Times: rapid.SampledFrom([]int64{1, 1, 2, -1, -2, 3}).Draw(t, "times"),
		Plus:  rapid.Int64Range(-6, 6).Draw(t, "plus"),
		Over:  rapid.SampledFrom([]int64{1, 1, 1, 2, 3, 4}).Draw(t, "over"),
	}
}

func TestGridMatchesLoops(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		ranges := make([]Range, rapid.IntRange(1, MaxAxes).Draw(t, "axes"))
		longest := []int64{0, 300, 300, 40, 12}[len(ranges)]
		for i := range ranges {
			r := Range{Name: string(rune('a' + i)), First: rapid.Int64Range(-9, 4).Draw(t, "first")}
			r.Last = r.First + rapid.Int64Range(0, longest).Draw(t, "length")
			r.From, r.To = drawBound(t, ranges[:i]), drawBound(t, ranges[:i])
			if r.To.IsSet() && rapid.IntRange(0, 5).Draw(t, "steep") == 5 {
				r.To.Times, r.To.Over = r.To.Times*61, 67
			}
			ranges[i] = r
		}
		grid, err := New(ranges)
		if err != nil {
			t.Fatal(err)
		}
		checkGrid(t, grid, listPoints(ranges, Point{}, 0))
	})
}

func TestRaggedGridMatchesLoops(t *testing.T) {
	length := func(m int64) int64 { return m*m%3 + 1 }
	var want []Point
	for m := int64(2); m <= 70_000; m++ {
		for k := range length(m) {
			want = append(want, Point{m, k + 1})
		}
	}
	grid, err := NewRagged(Range{Name: "m", First: 2, Last: 70_000}, "k", length)
	if err != nil {
		t.Fatal(err)
	}
	rapid.Check(t, func(t *rapid.T) { checkGrid(t, grid, want) })
}

func TestGridAtTheLimitOfRows(t *testing.T) {
	triangle := func(last int64) (*Grid, error) {
		return New([]Range{{Name: "n", Last: last}, {Name: "k", To: At("n")}})
	}
	const last = 1<<32 - 2
	if grid, err := triangle(last); err != nil || grid.Rows() != (last+1)*(last+2)/2 || grid.Point(grid.Rows()-1) != (Point{last, last}) {
		t.Errorf("the largest triangle: %v", err)
	}
	for _, last := range []int64{last + 1, 1 << 40, math.MaxInt64} {
		if _, err := triangle(last); err == nil {
			t.Errorf("a triangle to %d has too many rows", last)
		}
	}
}

func TestFarRowsAreFoundDirectly(t *testing.T) {
	const n = 1_000_000_000
	for _, c := range []struct {
		k    string
		rows int64
		last Point
	}{
		{"k=-n..n", (n + 1) * (n + 1), Point{n, n}},
		{"k=0..n/2", (n/2 + 1) * (n/2 + 1), Point{n, n / 2}},
		{"k=0..n/1e6", 1e6*1000*1001/2 + 1001, Point{n, 1000}},
		{"k=n", n + 1, Point{n, n}},
		{"k=n..10", 66, Point{10, 10}},
	} {
		ranges, err := ParseAxes("f", []Axis{{Name: "n"}, {Name: "k", Min: Unbounded}}, []string{"n=0..1e9", c.k})
		if err != nil {
			t.Fatal(err)
		}
		grid, err := New(ranges)
		if err != nil || grid.Rows() != c.rows || grid.Point(c.rows-1) != c.last {
			t.Errorf("%s: %d rows, %v", c.k, grid.Rows(), err)
		}
	}
}
