// Package process runs Moessner's process on any stream of integers.
//
// The stream is cut into consecutive blocks m = 1, 2, ..., of any lengths. One pass
// strikes the last entry of each block that still has one, and replaces the survivors by
// their running sums, across blocks. Passes repeat until nothing is left, and block m's
// value is the last entry struck from it. From the stream 1, 2, 3, ... in blocks of N,
// the values are m^N.
//
// The process only adds, so it is linear in the stream, and works as well on residues.
// There are three engines:
//
//   - passes.go runs the process itself, on the machine of machine.go.
//   - difference.go serves where the values are a polynomial in m, and can start anywhere.
//   - inverse.go undoes the passes, from m^N back to the stream.
//
// show.go draws the passes for a person, and split1.go is the frozen rule for parts.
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

// Schemes names the engines that may be forced, besides "auto".
var Schemes = []string{schemePasses, schemeDifference}

// A candidate is an engine that may serve a process.
type candidate struct {
	scheme string
	// applies reports whether the engine can give the table's values at all.
	applies func(*process) bool
	// pays reports whether auto should try it before those that follow it.
	pays func(*process) bool
	// open returns the table, or refuses one that is sure to pass a limit.
	open func(*process) (engine.Table, error)
}

// candidates are the engines, in the order that auto prefers them.
var candidates = []candidate{
	{schemeDifference, (*process).hasPolynomialValues, (*process).differencesPay, newDifferenceTable},
	{schemePasses, (*process).isForward, always, newPassTable},
	{schemePasses, (*process).isInverse, always, newInverseTable},
}

func always(*process) bool { return true }

// A process is a checked Spec over a range of blocks.
type process struct {
	spec   Spec
	config engine.Config
	m      grid.Range
	blocks *blocks
	stream *stream // nil for an inverse
}

func (p *process) isForward() bool { return !p.spec.Inverse }
func (p *process) isInverse() bool { return p.spec.Inverse }

// New returns the table of a process over a range of m. It takes the first engine that
// accepts the table. If none does, the refusal is that of the first that was tried.
func New(spec Spec, m grid.Range, config engine.Config) (engine.Table, error) {
	p, err := parse(spec, m, config)
	if err != nil {
		return nil, err
	}
	var firstRefusal error
	for _, c := range p.rankCandidates() {
		table, err := c.open(p)
		if err == nil {
			return table, nil
		}
		firstRefusal = cmp.Or(firstRefusal, err)
	}
	// The passes apply to every process, so only a forced difference leaves nothing to try.
	return nil, cmp.Or(firstRefusal, errNoDifferences)
}

// rankCandidates lists the engines that apply and are allowed, those that pay first.
func (p *process) rankCandidates() []candidate {
	var paying, others []candidate
	for _, c := range candidates {
		isAllowed := p.config.Scheme == schemeAuto || p.config.Scheme == c.scheme
		switch {
		case !isAllowed || !c.applies(p):
		case c.pays(p):
			paying = append(paying, c)
		default:
			others = append(others, c)
		}
	}
	return append(paying, others...)
}

// Check refuses settings that contradict each other.
func (spec Spec) Check() error {
	switch {
	case strings.TrimSpace(spec.Blocks) == "":
		return refusal.Errorf("a process needs --blocks, the length of block m; try --blocks 3, or --blocks m")
	case spec.Inverse && (spec.Start != "" || spec.Input != nil):
		return refusal.Errorf("--inverse starts from m^N and recovers the stream, " +
			"so it takes no --start or --input; drop one")
	case spec.Inverse && spec.Struck:
		return refusal.Errorf("--inverse lists the recovered stream, so --struck cannot apply; " +
			"drop one, or add --show to see the struck entries")
	case spec.Start != "" && spec.Input != nil:
		return refusal.Errorf("--start and --input each give the whole stream; drop one")
	}
	return nil
}

// parse checks a spec and reads its expressions.
func parse(spec Spec, m grid.Range, config engine.Config) (*process, error) {
	if err := spec.Check(); err != nil {
		return nil, err
	}
	config.Scheme = cmp.Or(config.Scheme, schemeAuto)
	config.MaxMemory = cmp.Or(config.MaxMemory, math.MaxInt64)
	if known := append([]string{schemeAuto}, Schemes...); !slices.Contains(known, config.Scheme) {
		return nil, refusal.Errorf("process has no scheme %.40q; %sits schemes are %s",
			config.Scheme, refusal.Suggest(config.Scheme, known), strings.Join(known, ", "))
	}
	blocks, err := parseBlocks(spec.Blocks, m.Last)
	if err != nil {
		return nil, err
	}
	p := &process{spec: spec, config: config, m: m, blocks: blocks}
	switch {
	case spec.Inverse && !blocks.isConstant():
		return nil, refusal.Errorf("--inverse needs blocks of one length, such as --blocks 4, but %s mentions m",
			blocks.length)
	case spec.Input != nil:
		p.stream = &stream{input: spec.Input}
	case !spec.Inverse:
		start, err := expr.Parse("--start", spec.Start, []string{"t"})
		if err != nil {
			return nil, err
		}
		p.stream = &stream{start: start}
	}
	return p, nil
}
