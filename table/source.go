package table

import (
	"cmp"
	"context"
	"io"
	"slices"

	"github.com/summa/summa/kernels"
)

// A source is the kernel that a definition stands for.
type source struct {
	kernel     kernels.Table
	definition Definition // in the one form that footers record
	input      *input     // nil unless a process reads a file
}

func openSource(def Definition, config kernels.Config) (s source, err error) {
	switch {
	case def.Family != "" && def.Sum == nil && def.Process == nil:
		var family kernels.Family
		if family, err = kernels.Find(def.Family); err == nil {
			def.Family = family.Name
			s.kernel, err = kernels.Gen(def.Family, def.Axes, config)
		}
	case def.Family == "" && def.Sum != nil && def.Process == nil:
		def.Sum = def.Sum.withDefaults()
		s.kernel, err = kernels.Sum(kernels.SumSpec(*def.Sum), def.Axes, config)
	case def.Family == "" && def.Sum == nil && def.Process != nil:
		spec := s.processSpec(def.Process)
		def.Process = &Process{Blocks: spec.Blocks, Start: spec.Start, Struck: spec.Struck, Inverse: spec.Inverse}
		s.kernel, err = kernels.Process(spec, def.Axes, config)
	default:
		err = kernels.Refuse("a definition needs exactly one of a family, a sum and a process")
	}
	if err != nil {
		return s, err
	}
	ranges := s.kernel.Grid().Ranges()
	if process, ok := s.kernel.(interface{ Typed() []kernels.Range }); ok && def.Process != nil {
		ranges = process.Typed()
	}
	def.Axes, def.With = nil, slices.Concat(def.With)
	for _, r := range ranges {
		def.Axes = append(def.Axes, r.String())
	}
	s.definition = def
	return s, nil
}

func (s Sum) withDefaults() *Sum {
	return &Sum{First: cmp.Or(s.First, "0..x"), Lower: cmp.Or(s.Lower, "0"), Upper: s.Upper, Term: cmp.Or(s.Term, "1")}
}

// processSpec fills in a process's default stream, or opens its input.
func (s *source) processSpec(p *Process) kernels.ProcessSpec {
	spec := kernels.ProcessSpec{Blocks: p.Blocks, Start: p.Start, Struck: p.Struck, Inverse: p.Inverse}
	if p.Input != "" {
		s.input = newInput(p.Input)
		spec.Input = s.input.read
	} else if !p.Inverse {
		spec.Start = cmp.Or(p.Start, "t")
	}
	return spec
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
	return kernels.Show(ctx, w, s.processSpec(def.Process), def.Axes, config, width)
}
