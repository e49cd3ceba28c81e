package catalog

import (
	"context"

	"github.com/summa/summa/internal/definition"
	"github.com/summa/summa/internal/engine"
	"github.com/summa/summa/internal/formula"
	"github.com/summa/summa/internal/formula/check"
	"github.com/summa/summa/internal/formula/syntax"
	"github.com/summa/summa/internal/grid"
	"github.com/summa/summa/internal/oracle"
)

// A typedFormula is the definition behind summa gen 'FORMULA'.
type typedFormula struct{ parsed *syntax.Formula }

// openFormula reads a formula. Its error is a refusal that marks the place.
func openFormula(text string) (definition.Definition, error) {
	parsed, err := syntax.Parse(text)
	if err != nil {
		return nil, err
	}
	return typedFormula{parsed}, nil
}

func (typedFormula) Name() string            { return "the formula" }
func (typedFormula) Schemes() []string       { return formula.Schemes() }
func (f typedFormula) Axes() []grid.Axis     { return formula.Axes(f.parsed) }
func (f typedFormula) Start() grid.Point     { return formula.Start(f.parsed) }
func (f typedFormula) Spec() definition.Spec { return definition.Spec{Formula: f.parsed.Text} }

func (f typedFormula) Table(ranges []grid.Range, config engine.Config) (engine.Table, error) {
	return formula.New(f.parsed, ranges, config)
}

func (f typedFormula) Oracle(_ context.Context, ranges []grid.Range, mod uint64) (*oracle.Oracle, error) {
	return check.New(f.parsed, ranges, mod)
}
