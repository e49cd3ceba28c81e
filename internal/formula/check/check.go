// Package check gives the residues of a formula's rows, for verify.
package check

import (
	"github.com/summa/summa/internal/formula/syntax"
	"github.com/summa/summa/internal/grid"
	"github.com/summa/summa/internal/oracle"
	"github.com/summa/summa/internal/refusal"
)

// New returns the oracle of a formula.
func New(*syntax.Formula, []grid.Range, uint64) (*oracle.Oracle, error) {
	return nil, refusal.Errorf("a formula cannot be checked yet")
}
