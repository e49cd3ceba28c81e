package record

import (
	"fmt"
	"path/filepath"
	"regexp"
	"strconv"

	"github.com/summa/summa/internal/format"
	"github.com/summa/summa/internal/format/all"
)

// A Part is one of the files that a table is cut into.
type Part struct {
	Number, Of int // Number counts from 1
	Format     format.Format
}

// Name returns the part's file name, such as part-00001-of-00008.parquet.
func (p Part) Name() string {
	// A folder has one width, so that its names sort in row order.
	const usualWidth = 5
	width := max(usualWidth, len(strconv.Itoa(p.Of)))
	name := fmt.Sprintf("part-%0*d-of-%0*d", width, p.Number, width, p.Of)
	if p.Format == nil {
		return name
	}
	return name + p.Format.Traits().Extension
}

var partName = regexp.MustCompile(`^part-(\d+)-of-(\d+)\.`)

// ParsePart is the inverse of Part.Name.
func ParsePart(name string) (part Part, ok bool) {
	match := partName.FindStringSubmatch(name)
	if match == nil {
		return Part{}, false
	}
	// A number that does not parse cannot give the same name back.
	part.Number, _ = strconv.Atoi(match[1])
	part.Of, _ = strconv.Atoi(match[2])
	part.Format = all.OfName(name)
	if part.Name() != name || part.Number < 1 || part.Number > part.Of {
		return Part{}, false
	}
	return part, true
}

// Sidecar returns the path of the dot-file that holds the record of a part.
func Sidecar(path string) string {
	return filepath.Join(filepath.Dir(path), "."+filepath.Base(path)+".json")
}
