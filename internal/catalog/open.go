// Package catalog knows every kind of definition, and every name that summa
// accepts. Open is the one place where the kinds are told apart.
package catalog

import (
	"regexp"

	"github.com/summa/summa/internal/definition"
	"github.com/summa/summa/internal/engine"
	"github.com/summa/summa/internal/refusal"
)

// Open returns the definition that a spec names. The input is the stream of a
// process that reads one from a file, and is otherwise nil. A Family that is not a
// name is taken for a formula, as it is on the command line.
func Open(spec definition.Spec, input engine.Input) (definition.Definition, error) {
	kinds := 0
	for _, isGiven := range []bool{spec.Family != "", spec.Formula != "", spec.Sum != nil, spec.Process != nil} {
		if isGiven {
			kinds++
		}
	}
	switch {
	case kinds != 1:
		return nil, refusal.Errorf("a definition needs exactly one of a family, a formula, a sum and a process")
	case spec.Process != nil:
		return openProcess(*spec.Process, input)
	case input != nil:
		return nil, refusal.Errorf("--input applies only to a process; drop it")
	case spec.Sum != nil:
		return openSum(*spec.Sum), nil
	case spec.Formula != "":
		return openFormula(spec.Formula)
	case IsName(spec.Family):
		return lookup(spec.Family)
	}
	opened, err := openFormula(spec.Family)
	if err != nil && nameForm.MatchString(spec.Family) {
		return lookup(spec.Family) // for its message about a misspelt name
	}
	return opened, err
}

// nameForm matches what is meant as a name, and not as a formula.
var nameForm = regexp.MustCompile(`^\pL{2}[\pL\d_-]*$`)
