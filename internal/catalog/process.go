package catalog

import (
	"cmp"
	"context"
	"io"

	"github.com/summa/summa/internal/definition"
	"github.com/summa/summa/internal/engine"
	"github.com/summa/summa/internal/grid"
	"github.com/summa/summa/internal/oracle"
	"github.com/summa/summa/internal/process"
	"github.com/summa/summa/internal/refusal"
)

// ProcessSchemes are those of every process, besides "auto".
var ProcessSchemes = process.Schemes

// A moessnerProcess is the definition behind summa process.
type moessnerProcess process.Spec

// openProcess refuses settings that contradict each other, and fills in the default stream.
func openProcess(p definition.Process, input engine.Input) (moessnerProcess, error) {
	opened := moessnerProcess{Blocks: p.Blocks, Start: p.Start, Input: input, Struck: p.Struck, Inverse: p.Inverse}
	if input == nil && !p.Inverse {
		opened.Start = cmp.Or(p.Start, "t")
	}
	return opened, process.Spec(opened).Check()
}

func (moessnerProcess) Name() string      { return "process" }
func (moessnerProcess) Axes() []grid.Axis { return process.Axes }
func (moessnerProcess) Schemes() []string { return ProcessSchemes }

func (p moessnerProcess) Spec() definition.Spec {
	settings := definition.Process{Blocks: p.Blocks, Start: p.Start, Struck: p.Struck, Inverse: p.Inverse}
	return definition.Spec{Process: &settings}
}

func (p moessnerProcess) Table(ranges []grid.Range, config engine.Config) (engine.Table, error) {
	return process.New(process.Spec(p), ranges[0], config)
}

func (p moessnerProcess) Oracle(ctx context.Context, ranges []grid.Range, mod uint64) (*oracle.Oracle, error) {
	return oracle.Process(ctx, oracle.ProcessSpec(p), ranges[0], mod)
}

// Reshape implements definition.Reshaper. An inverse has the axis t instead of m,
// and the struck entries have the axis k as well.
func (p moessnerProcess) Reshape(columns []definition.Column) (_ []definition.Column, err error) {
	switch {
	case p.Inverse:
		columns[0].Range, err = oracle.InverseRange(oracle.ProcessSpec(p), columns[0].Range)
	case p.Struck:
		k := grid.Range{Name: "k", First: 1, Spans: true}
		columns = append(columns, definition.Column{Range: k, Min: 1, Given: true})
	}
	return columns, err
}

// Show draws a process's passes for a person, in lines of at most width characters.
func Show(
	ctx context.Context, w io.Writer, d definition.Definition, axes []string, config engine.Config, width int,
) error {
	p, ok := d.(moessnerProcess)
	if !ok {
		return refusal.Errorf("only a process can be shown")
	}
	ranges, err := grid.ParseAxes(p.Name(), p.Axes(), axes)
	if err != nil {
		return err
	}
	return process.Show(ctx, w, process.Spec(p), ranges[0], config, width)
}
