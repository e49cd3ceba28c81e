package definition

import (
	"fmt"
	"testing"

	"github.com/summa/summa/internal/grid"
)

// plain has an axis with a least value, one with a default, and one of either sign.
type plain struct{ Definition }

func (plain) Name() string { return "plain" }

func (plain) Axes() []grid.Axis {
	return []grid.Axis{{Name: "s", Min: 3}, {Name: "r", Optional: true, Default: 1}, {Name: "n", Min: grid.Unbounded}}
}

type startingLate struct{ plain }

func (startingLate) Start() grid.Point { return grid.Point{4, 1, -2} }

func TestAnAxisThatIsLeftOutHoldsItsStart(t *testing.T) {
	for _, c := range []struct {
		definition Definition
		typed      []string
		want       string
	}{
		{plain{}, nil, "[s=3 r=1 n=0]"},
		{plain{}, []string{"s=5", "-1..1"}, "[s=5 r=1 n=-1..1]"},
		{startingLate{}, []string{"s=9"}, "[s=9 r=1 n=-2]"},
	} {
		columns, err := Columns(c.definition, c.typed)
		if got := fmt.Sprint(RangesOf(columns)); got != c.want || err != nil || columns[0].Given != (c.typed != nil) {
			t.Errorf("%v: got %s, %v", c.typed, got, err)
		}
	}
	if _, err := Columns(plain{}, []string{"s=2"}); err == nil {
		t.Error("s=2 is outside the domain")
	}
}
