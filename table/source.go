package table

import (
	"cmp"
	"context"
	"io"
	"slices"

	"github.com/summa/summa/internal/catalog"
	"github.com/summa/summa/internal/definition"
	"github.com/summa/summa/internal/engine"
	"github.com/summa/summa/internal/grid"
)

// A source is the kernel that a definition stands for.
type source struct {
	kernel     engine.Table
	definition definition.Spec // in the one form that footers record
	input      *input          // nil unless a process reads a file
}

func openSource(def Definition, config engine.Config) (s source, err error) {
	opened, err := catalog.Open(def.spec(), s.openInput(def.Process))
	if err != nil {
		return s, err
	}
	ranges, err := grid.ParseAxes(opened.Name(), opened.Axes(), def.Axes)
	if err != nil {
		return s, err
	}
	s.definition = opened.Spec()
	s.definition.Mod, s.definition.With = def.Mod, slices.Concat(def.With)
	for _, r := range ranges {
		s.definition.Axes = append(s.definition.Axes, r.String())
	}
	s.kernel, err = opened.Table(ranges, config)
	return s, err
}

// openInput returns the stream that a process reads from a file, or nil.
func (s *source) openInput(process *Process) engine.Input {
	if process == nil || process.Input == "" {
		return nil
	}
	s.input = newInput(process)
	return s.input.read
}

func (s *source) close() {
	if s.input != nil {
		_ = s.input.Close() // it only discards a copy
	}
}

// Show draws the passes of a process for a person, with the struck entries
// marked, in lines of at most width characters.
func Show(ctx context.Context, w io.Writer, def Definition, width int) error {
	config, err := new(Options).config(def.Mod)
	if err = cmp.Or(err, refuseIf(def.Process == nil || def.Family != "" || def.Sum != nil || len(def.With) > 0,
		"only a process can be shown, and without extra columns")); err != nil {
		return err
	}
	var s source
	defer s.close()
	opened, err := catalog.Open(def.spec(), s.openInput(def.Process))
	if err != nil {
		return err
	}
	return catalog.Show(ctx, w, opened, def.Axes, config, width)
}
