package table

// A Definition says which table is meant: exactly one of Family, Sum and
// Process, over some axes. It is what a file's footer records.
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
}
