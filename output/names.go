package output

import (
	"fmt"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"
)

// Format is a kind of file.
type Format string

// The formats.
const (
	Parquet Format = "parquet"
	CSV     Format = "csv"
	BFile   Format = "bfile"
)

// FooterKey is the key of summa's entry in a Parquet footer.
const FooterKey = "summa"

var extensions = map[Format]string{Parquet: ".parquet", CSV: ".csv", BFile: ".txt"}

// A Part is one of the files that a table is cut into.
type Part struct {
	Number, Of int // Number counts from 1
	Format     Format
}

// Name returns the part's file name, such as part-00001-of-00008.parquet.
func (p Part) Name() string {
	// One width for the whole folder, so that names sort in row order.
	width := max(5, len(strconv.Itoa(p.Of)))
	return fmt.Sprintf("part-%0*d-of-%0*d%s", width, p.Number, width, p.Of, extensions[p.Format])
}

var partName = regexp.MustCompile(`^part-(\d+)-of-(\d+)\.\w+$`)

// ParsePart is the inverse of Part.Name.
func ParsePart(name string) (part Part, ok bool) {
	m := partName.FindStringSubmatch(name)
	if m == nil {
		return Part{}, false
	}
	// A number that does not parse cannot give the same name back.
	part.Number, _ = strconv.Atoi(m[1])
	part.Of, _ = strconv.Atoi(m[2])
	for part.Format = range extensions {
		if part.Name() == name {
			return part, 1 <= part.Number && part.Number <= part.Of
		}
	}
	return Part{}, false
}

// Sidecar returns the path of the dot-file that holds a text part's footer.
func Sidecar(path string) string {
	return filepath.Join(filepath.Dir(path), "."+filepath.Base(path)+".json")
}

// FormatOf returns the format that a path's extension stands for, or "".
func FormatOf(path string) Format {
	for format, extension := range extensions {
		if strings.EqualFold(filepath.Ext(path), extension) {
			return format
		}
	}
	return ""
}
