// Package all lists the formats. A new one is a package beside this, and a line here.
package all

import (
	"strings"

	"github.com/summa/summa/internal/format"
	"github.com/summa/summa/internal/format/bfile"
	"github.com/summa/summa/internal/format/csv"
	"github.com/summa/summa/internal/format/parquet"
)

// Formats holds every format, in the order that messages name them.
var Formats = []format.Format{
	parquet.Format,
	csv.Format,
	bfile.Format,
}

// The formats that are used where neither a flag nor an extension names one.
var (
	ForStreams = csv.Format
	ForFolders = parquet.Format
)

// Names returns the name of each format.
func Names() (names []string) {
	for _, f := range Formats {
		names = append(names, f.Traits().Name)
	}
	return names
}

// Extensions returns the extension of each format.
func Extensions() (extensions []string) {
	for _, f := range Formats {
		extensions = append(extensions, f.Traits().Extension)
	}
	return extensions
}

// Named returns the format of a name, or nil.
func Named(name string) format.Format {
	for _, f := range Formats {
		if f.Traits().Name == name {
			return f
		}
	}
	return nil
}

// OfPath returns the format whose extension ends a path, in any letter case, or nil.
func OfPath(path string) format.Format {
	for _, f := range Formats {
		if strings.HasSuffix(strings.ToLower(path), f.Traits().Extension) {
			return f
		}
	}
	return nil
}

// OfContent returns the format whose magic starts a file, or nil. Text has none.
func OfContent(start []byte) format.Format {
	for _, f := range Formats {
		if embedder, ok := f.(format.Embedder); ok && strings.HasPrefix(string(start), embedder.Magic()) {
			return f
		}
	}
	return nil
}
