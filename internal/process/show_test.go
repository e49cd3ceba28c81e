package process

import (
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/summa/summa/internal/engine"
	"github.com/summa/summa/internal/grid"
)

func TestPictures(t *testing.T) {
	for _, c := range []struct {
		spec Spec
		m    grid.Range
		mod  uint64
		want string
	}{
		{Spec{Blocks: "3", Start: "t"}, blocksFrom(1, 3), 0, `
         m=1         m=2          m=3
stream |  1  2 [3] |  4   5 [6] |   7   8 [9]
pass 1 |  1 [3]    |  7 [12]    |  19 [27]
pass 2 | [1]       | [8]        | [27]
`},
		{Spec{Blocks: "m", Start: "t"}, blocksFrom(2, 1e15), 10, `
         m=2      m=3         m=4
stream |  2 [3] |  4  5 [6] |  7  8  9 [0] ...
pass 1 | [2]    |  6 [1]    |  8  6 [5]
pass 2 |        | [6]       |  4 [0]
pass 3 |        |           | [4]
`},
		{Spec{Blocks: "3", Start: "3-t"}, blocksFrom(1, 2), 0, `
         m=1         m=2
stream |  2  1 [0] |  -1  -2 [-3]
pass 1 |  2 [3]    |   2  [0]
pass 2 | [2]       |  [4]
`},
		{Spec{Blocks: "3", Inverse: true}, blocksFrom(1, 2), 0, `
         m=1         m=2
m^3    | [1]       | [8]
undo 2 |  1 [3]    |  7 [12]
undo 1 |  1  2 [3] |  4   5 [6]
`},
	} {
		var picture strings.Builder
		err := Show(t.Context(), &picture, c.spec, c.m, engine.Config{Mod: c.mod}, 50)
		if err != nil || "\n"+picture.String() != c.want {
			t.Errorf("%+v: got %v and\n%s", c.spec, err, &picture)
		}
	}
}

func TestPicturesKeepToTheirWidth(t *testing.T) {
	rapid.Check(t, func(r *rapid.T) {
		spec := rapid.SampledFrom([]Spec{
			{Blocks: "1", Start: "t"}, {Blocks: "2^m", Start: "t"},
			{Blocks: "4", Start: "99^(t*t)"}, {Blocks: "40", Inverse: true},
		}).Draw(r, "spec")
		first, width := rapid.Int64Range(1, 7).Draw(r, "first"), rapid.IntRange(leastWidth, 200).Draw(r, "width")
		var picture strings.Builder
		if err := Show(t.Context(), &picture, spec, blocksFrom(first, 1e9), engine.Config{}, width); err != nil {
			r.Fatal(err)
		}
		for line := range strings.Lines(picture.String()) {
			if len(line) > width+1 {
				r.Fatalf("a line is wider than %d:\n%s", width, &picture)
			}
		}
		if !strings.Contains(picture.String(), ellipsis) {
			r.Fatalf("nothing shows that the picture is cut:\n%s", &picture)
		}
	})
}
