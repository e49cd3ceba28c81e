package core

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
	last := ranges[axis].Last
	if ranges[axis].EndsAt != "" {
		last = p[ranges[axis].EndsAt[0]-'a']
	}
	for p[axis] = ranges[axis].First; p[axis] <= last; p[axis]++ {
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
	low, high := grid.Box(first, count)
	for _, p := range want[first : first+count] {
		for axis := range p {
			if p[axis] < low[axis] || p[axis] > high[axis] {
				t.Fatalf("%v is outside %v to %v", p, low, high)
			}
		}
	}
}

func TestGridMatchesLoops(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		ranges := make([]Range, rapid.IntRange(1, MaxAxes).Draw(t, "axes"))
		for i := range ranges {
			r := Range{Name: string(rune('a' + i)), First: rapid.Int64Range(0, 4).Draw(t, "first")}
			r.Last = r.First + rapid.Int64Range(0, 8).Draw(t, "length")
			if parent := rapid.IntRange(-1, i-1).Draw(t, "parent"); parent >= 0 {
				r.Last, r.EndsAt = 0, ranges[parent].Name
			}
			ranges[i] = r
		}
		grid, err := NewGrid(ranges)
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
	grid, err := NewRaggedGrid(Range{Name: "m", First: 2, Last: 70_000}, "k", length)
	if err != nil {
		t.Fatal(err)
	}
	rapid.Check(t, func(t *rapid.T) { checkGrid(t, grid, want) })
}

func TestGridAtTheLimitOfRows(t *testing.T) {
	triangle := func(last int64) (*Grid, error) {
		return NewGrid([]Range{{Name: "n", Last: last}, {Name: "k", EndsAt: "n"}})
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
