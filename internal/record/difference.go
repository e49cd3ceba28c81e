package record

import (
	"cmp"
	"fmt"
	"strconv"
	"strings"

	"github.com/summa/summa/internal/definition"
)

// A setting is one thing on which all the parts of a folder agree.
type setting struct{ name, value string }

// Difference says in words how a record's table or options differ from the wanted
// ones, as in `--mod is "7", not unset`. It is empty if they are parts of one
// table, whichever parts they are and whichever split cut them.
func (r *Record) Difference(wanted *Record) string {
	wantedSettings := wanted.settings()
	for i, found := range r.settings() {
		if want := wantedSettings[i]; found != want {
			return fmt.Sprintf("%s is %s, not %s", found.name, show(found.value), show(want.value))
		}
	}
	return ""
}

// show quotes a value, which keeps a file's control codes off the terminal.
func show(value string) string {
	if value == "" {
		return "unset"
	}
	return fmt.Sprintf("%.80q", value)
}

// settings lists them with causes before their effects.
func (r *Record) settings() []setting {
	d := r.Definition
	sum := cmp.Or(d.Sum, new(definition.Sum))
	process := cmp.Or(d.Process, new(definition.Process))
	name := cmp.Or(d.Family, d.Formula, textIf(d.Sum != nil, "sum"), textIf(d.Process != nil, "process"))
	return []setting{
		{"the definition", name},
		{"--first", sum.First},
		{"--lower", sum.Lower},
		{"--upper", sum.Upper},
		{"--term", sum.Term},
		{"--blocks", process.Blocks},
		{"--start", process.Start},
		{"--struck", textIf(process.Struck, "set")},
		{"--inverse", textIf(process.Inverse, "set")},
		{"the range", strings.Join(d.Axes, " ")},
		{"--mod", textIf(d.Mod != 0, strconv.FormatInt(d.Mod, 10))},
		{"--with", strings.Join(d.With, ",")},
		{"the SHA-256 of --input", r.InputSHA256},
		{"--parts", strconv.Itoa(r.Parts)},
		{"--type", r.Type},
		{"--compression", r.Compression},
		{"--encoding", r.Encoding},
		{"--no-header", textIf(r.NoHeader, "set")},
		{"the number of rows", strconv.FormatInt(r.TableRows, 10)},
	}
}

func textIf(condition bool, text string) string {
	if condition {
		return text
	}
	return ""
}
