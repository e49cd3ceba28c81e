package table

import (
	"context"
	"io"

	"github.com/summa/summa/internal/catalog"
	"github.com/summa/summa/internal/engine"
	"github.com/summa/summa/internal/plan"
	"github.com/summa/summa/internal/refusal"
)

// Show draws the passes of a process for a person, with the struck entries
// marked, in lines of at most width characters.
func Show(ctx context.Context, w io.Writer, def Definition, width int) error {
	config, err := plan.Options{}.Config(def.Mod)
	if err != nil {
		return err
	}
	if def.Process == nil || def.Family != "" || def.Sum != nil || len(def.With) > 0 {
		return refusal.Errorf("only a process can be shown, and without extra columns")
	}
	input, closeInput := openPlanInput(def)
	defer closeInput()
	var read engine.Input
	if input != nil {
		read = input.Read
	}
	opened, err := catalog.Open(def.spec(), read)
	if err != nil {
		return err
	}
	return catalog.Show(ctx, w, opened, def.Axes, config, width)
}
