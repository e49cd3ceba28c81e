package output

import (
	"github.com/summa/summa/internal/format"
	"github.com/summa/summa/internal/format/all"
	"github.com/summa/summa/internal/record"
)

// Format is a kind of file.
//
// Deprecated: Use table.Options.Format.
type Format string

// The formats.
//
// Deprecated: Use table.Options.Format.
const (
	Parquet Format = "parquet"
	CSV     Format = "csv"
	BFile   Format = "bfile"
)

// FooterKey is the key of summa's entry in a Parquet footer.
//
// Deprecated: It is "summa", as docs/files.md promises.
const FooterKey = format.RecordKey

// A Part is one of the files that a table is cut into.
//
// Deprecated: Use table.Options.Parts.
type Part struct {
	Number, Of int // Number counts from 1
	Format     Format
}

// Name returns the part's file name, such as part-00001-of-00008.parquet.
func (p Part) Name() string {
	return record.Part{Number: p.Number, Of: p.Of, Format: all.Named(string(p.Format))}.Name()
}

// ParsePart is the inverse of Part.Name.
//
// Deprecated: table.WriteFile and table.Verify find a folder's parts themselves.
func ParsePart(name string) (part Part, ok bool) {
	parsed, ok := record.ParsePart(name)
	if !ok {
		return Part{}, false
	}
	return Part{Number: parsed.Number, Of: parsed.Of, Format: Format(parsed.Format.Traits().Name)}, true
}

// Sidecar returns the path of the dot-file that holds a text part's footer.
//
// Deprecated: table.WriteFile and table.Verify find it themselves.
func Sidecar(path string) string { return record.Sidecar(path) }

// FormatOf returns the format that a path's extension stands for, or "".
//
// Deprecated: table.DryRun reports the format.
func FormatOf(path string) Format {
	if kind := all.OfPath(path); kind != nil {
		return Format(kind.Traits().Name)
	}
	return ""
}
