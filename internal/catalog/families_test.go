package catalog

import (
	"context"
	"errors"
	"fmt"
	"math/big"
	"strings"
	"testing"

	"github.com/summa/summa/internal/batch"
	"github.com/summa/summa/internal/engine"
	"github.com/summa/summa/internal/family"
	"github.com/summa/summa/internal/grid"
	"github.com/summa/summa/internal/refusal"
)

func TestGenRefusesByTheNamesTyped(t *testing.T) {
	for definition, want := range map[string]string{
		"powr n=1":      "did you mean power?",
		"a45 n=1":       "did you mean A000045?",
		"A999999 n=1":   "A999999",
		"A000344 n=1e9": "n=1000000000 ",
	} {
		words := strings.Fields(definition)
		_, err := Gen(words[0], words[1:], engine.Config{Scheme: "auto"})
		if !errors.Is(err, refusal.Err) || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: got %v, want %q", definition, err, want)
		}
	}
}

// A namedFamily gives single values, which package family checks against textbook formulas.
type namedFamily struct{ *family.Family }

func (f namedFamily) value(p grid.Point) *big.Int {
	var ranges []grid.Range
	for i, axis := range f.Axes {
		ranges = append(ranges, grid.Range{Name: axis.Name, First: p[i], Last: p[i]})
	}
	out := &batch.Batch{Kind: batch.Text}
	table, err := f.Table(ranges, engine.Config{Scheme: "auto"}, nil)
	if err == nil {
		err = errors.Join(table.Filler().Fill(context.Background(), out, 0, 1), out.Finish())
	}
	if err != nil {
		panic(fmt.Sprint(f.Name, p, err))
	}
	return out.Value(new(big.Int), 0)
}

var closedForms = map[string]namedFamily{
	"power": {family.Power}, "long": {family.Long}, "factorial": {family.Factorial},
	"multifactorial": {family.Multifactorial}, "rising": {family.Rising}, "falling": {family.Falling},
	"binomial": {family.Binomial}, "multiset": {family.Multiset}, "catalan": {family.Catalan},
	"fuss-catalan": {family.FussCatalan}, "fibonacci": {family.Fibonacci}, "zigzag": {family.Zigzag},
	"polygonal": {family.Polygonal},
}
