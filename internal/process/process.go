// Package process runs Moessner's process on any stream, with blocks of any
// lengths. One pass strikes the last entry of each block that still has one,
// and replaces the survivors by their running sums. Block m's value is the last
// entry struck from it.
package process

import (
	"cmp"
	"math"
	"slices"
	"strings"

	"github.com/summa/summa/internal/engine"
	"github.com/summa/summa/internal/expr"
	"github.com/summa/summa/internal/grid"
	"github.com/summa/summa/internal/refusal"
)

// A Spec is a process, as it was typed.
type Spec struct {
	Blocks string // the length of block m
	Start  string // entry t of the stream
	// Input holds the stream instead of Start. Prepare calls it once.
	Input engine.Input
	// Struck lists every struck entry, under the axes m and k.
	Struck bool
	// Inverse undoes the passes, starting from m^Blocks, under the axis t.
	Inverse bool
}

// Axes are those that a process is given, whichever its table has.
var Axes = []grid.Axis{{Name: "m", Min: 1}}

const (
	schemeAuto       = "auto"
	schemePasses     = "passes"
	schemeDifference = "difference"
)

// Schemes are the names that Config.Scheme may have.
var Schemes = []string{schemeAuto, schemePasses, schemeDifference}

// A process is a checked Spec over a range of blocks.
type process struct {
	spec   Spec
	config engine.Config
	m      grid.Range
	blocks *blocks
	stream *stream
}

// New returns the table of a process over a range of m.
func New(spec Spec, m grid.Range, config engine.Config) (engine.Table, error) {
	p, err := parse(spec, m, config)
	switch {
	case err != nil:
		return nil, err
	case spec.Inverse:
		return newInverse(p)
	}
	return newForward(p)
}

// Check refuses settings that contradict each other.
func (spec Spec) Check() error {
	switch {
	case strings.TrimSpace(spec.Blocks) == "":
		return refusal.Errorf("a process needs --blocks, the length of block m; try --blocks 3, or --blocks m")
	case spec.Inverse && (spec.Start != "" || spec.Input != nil):
		return refusal.Errorf("--inverse starts from m^N and recovers the stream, so it takes no --start or --input; drop one")
	case spec.Inverse && spec.Struck:
		return refusal.Errorf("--inverse lists the recovered stream, so --struck cannot apply; drop one, or add --show to see the struck entries")
	case spec.Start != "" && spec.Input != nil:
		return refusal.Errorf("--start and --input each give the whole stream; drop one")
	}
	return nil
}

func parse(spec Spec, m grid.Range, config engine.Config) (*process, error) {
	config.Scheme, config.MaxMemory = cmp.Or(config.Scheme, schemeAuto), cmp.Or(config.MaxMemory, math.MaxInt64)
	if err := spec.Check(); err != nil {
		return nil, err
	}
	if !slices.Contains(Schemes, config.Scheme) {
		return nil, refusal.Errorf("process has no scheme %.40q; %sits schemes are %s", config.Scheme, refusal.Suggest(config.Scheme, Schemes), strings.Join(Schemes, ", "))
	}
	p := &process{spec: spec, config: config, m: m, stream: &stream{input: spec.Input}}
	var err error
	if p.blocks, err = parseBlocks(spec.Blocks); err != nil {
		return nil, err
	}
	if spec.Inverse && p.blocks.constant == 0 {
		return nil, refusal.Errorf("--inverse needs blocks of one length, such as --blocks 4, but %s mentions m", p.blocks.Expr)
	}
	if spec.Input == nil && !spec.Inverse {
		p.stream.start, err = expr.Parse("--start", spec.Start, []string{"t"})
	}
	return p, err
}

var errNoDifferences = refusal.Errorf("--scheme difference gives only the values, for a constant --blocks and a --start that is a polynomial in t with no negative difference, their degree at most %d; use --scheme auto", maxDegree)
