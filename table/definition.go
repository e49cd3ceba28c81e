package table

import "github.com/summa/summa/internal/definition"

// A Definition says which table is meant: exactly one of Family, Formula, Sum
// and Process, over some axes. It is what a file's footer records.
type Definition struct {
	// Family is the name of a family, or an OEIS id, in any letter case.
	Family  string   `json:"family,omitempty"`
	Sum     *Sum     `json:"sum,omitempty"`
	Process *Process `json:"process,omitempty"`
	// Axes are typed as on the command line: "n=5", "x=1..1e7", "k=0..n".
	Axes []string `json:"axes"`
	// Mod, unless 0, reduces every value modulo itself. It is at least 2.
	Mod int64 `json:"mod,omitempty"`
	// With names extra columns: "digits", "log10".
	With []string `json:"with,omitempty"`
	// Formula is a sequence written as the OEIS writes it, such as "a(n) = n*(n+1)/2".
	Formula string `json:"formula,omitempty"`
}

// spec returns the definition as the internal packages take it.
func (d Definition) spec() definition.Spec {
	spec := definition.Spec{
		Family: d.Family, Formula: d.Formula, Sum: (*definition.Sum)(d.Sum),
		Axes: d.Axes, Mod: d.Mod, With: d.With,
	}
	if p := d.Process; p != nil {
		spec.Process = &definition.Process{Blocks: p.Blocks, Start: p.Start, Struck: p.Struck, Inverse: p.Inverse}
	}
	return spec
}

// A Sum is n sums, one inside the other, around a term. Its axes are n and x.
type Sum struct {
	First string `json:"first"` // bounds of the outermost sum; default "0..x"
	Lower string `json:"lower"` // lower bound of each inner sum; default "0"
	Upper string `json:"upper"` // upper bound of each inner sum; required
	Term  string `json:"term"`  // what the innermost sum adds up; default "1"
}

// A Process is Moessner's strike-and-sum process. Its axis is m, the block.
type Process struct {
	Blocks string `json:"blocks"`          // the length of block m; required
	Start  string `json:"start,omitempty"` // entry t of the stream; default "t"
	// Input is a file that holds the stream instead, or "-" for standard input.
	Input string `json:"-"`
	// Struck lists every struck entry, under the axes m and k.
	Struck bool `json:"struck,omitempty"`
	// Inverse undoes the passes, starting from m^Blocks, under the axis t.
	Inverse bool `json:"inverse,omitempty"`
	// Column is the column of Input that holds the stream: its name, or its number
	// from 1. By default it is the column "value", or else the last.
	Column string `json:"-"`
}
