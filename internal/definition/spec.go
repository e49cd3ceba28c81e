package definition

// A Spec says which table is meant, in plain data: exactly one of Family, Formula,
// Sum and Process, over some axes. Footers hold it as JSON, so its field names
// and their meanings are part of the file format.
type Spec struct {
	Family  string   `json:"family,omitempty"` // a family's name, or an OEIS id
	Formula string   `json:"formula,omitempty"`
	Sum     *Sum     `json:"sum,omitempty"`
	Process *Process `json:"process,omitempty"`
	Axes    []string `json:"axes"`
	Mod     int64    `json:"mod,omitempty"`
	With    []string `json:"with,omitempty"`
}

// NamesTable reports whether the spec has a family, a formula, a sum or a process.
func (s Spec) NamesTable() bool {
	return s.Family != "" || s.Formula != "" || s.Sum != nil || s.Process != nil
}

// A Sum is the expressions of a nested sum.
type Sum struct {
	First string `json:"first"`
	Lower string `json:"lower"`
	Upper string `json:"upper"`
	Term  string `json:"term"`
}

// A Process is the settings of Moessner's process.
type Process struct {
	Blocks  string `json:"blocks"`
	Start   string `json:"start,omitempty"`
	Struck  bool   `json:"struck,omitempty"`
	Inverse bool   `json:"inverse,omitempty"`
}
