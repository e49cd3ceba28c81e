package kernels

import (
	"context"
	"io"

	"github.com/summa/summa/kernels/internal/core"
	"github.com/summa/summa/kernels/internal/nested"
	"github.com/summa/summa/kernels/internal/process"
)

// The schemes of Sum and of Process, each starting with "auto".
var sumSchemes, processSchemes = nested.Schemes, process.Schemes

// A SumSpec is the expressions of a nested sum, all of them required.
type SumSpec struct {
	First, Lower, Upper, Term string
}

// Sum returns the table of a nested sum, over axes such as "n=0..30" and "x=1".
func Sum(spec SumSpec, axes []string, config Config) (Table, error) {
	ranges, err := core.ParseAxes("sum", nested.Axes, axes)
	if err != nil {
		return nil, err
	}
	return nested.New(nested.Spec(spec), ranges, config)
}

// A ProcessSpec is a run of Moessner's process. Its stream is given by exactly
// one of Start, Input and Inverse.
type ProcessSpec struct {
	Blocks, Start string
	// Input is called once, by Prepare, with the number of entries needed.
	Input           core.Input
	Struck, Inverse bool
}

// Process returns the table of a process, over an axis such as "m=1..100".
// Since its grid may have other axes, the table also has the method
// Typed() []Range, which returns the range of m.
func Process(spec ProcessSpec, axes []string, config Config) (Table, error) {
	ranges, err := core.ParseAxes("process", process.Axes, axes)
	if err != nil {
		return nil, err
	}
	return process.New(process.Spec(spec), ranges[0], config)
}

// Show draws a process's passes for a person, in lines of at most width characters.
func Show(ctx context.Context, w io.Writer, spec ProcessSpec, axes []string, config Config, width int) error {
	ranges, err := core.ParseAxes("process", process.Axes, axes)
	if err != nil {
		return err
	}
	return process.Show(ctx, w, process.Spec(spec), ranges[0], config, width)
}
