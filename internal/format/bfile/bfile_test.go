package bfile

import (
	"errors"
	"testing"

	"github.com/summa/summa/internal/format"
	"github.com/summa/summa/internal/grid"
	"github.com/summa/summa/internal/refusal"
)

func TestRowSizeIsThatOfTheLine(t *testing.T) {
	// The estimate takes no account of the value's sign.
	want := float64(len("345 -6789\n") - len("-"))
	size := Format.RowSize(&format.Schema{Axes: []string{"x", "n"}, Index: 1}, 0, grid.Point{-12, 345}, 4)
	if size.Typical != want || size.Least != want {
		t.Errorf("got %+v, want %v", size, want)
	}
}

func TestChoicesThatCannotApplyAreRefused(t *testing.T) {
	for _, schema := range []format.Schema{{Type: "int64"}, {Extras: []string{"digits"}}} {
		if err := Format.Settle(&schema); !errors.Is(err, refusal.Err) {
			t.Errorf("%+v: got %v", schema, err)
		}
	}
}
