// Package all lists the formats. A new one is a package beside this, and a line here.
package all

import (
	"slices"
	"strings"

	"github.com/summa/summa/internal/format"
	"github.com/summa/summa/internal/format/arrow"
	"github.com/summa/summa/internal/format/bfile"
	"github.com/summa/summa/internal/format/csv"
	"github.com/summa/summa/internal/format/packed"
	"github.com/summa/summa/internal/format/parquet"
)

// Formats holds every format, in the order that messages name them. Where several
// forms share a name, the first is the one for a pipe.
var Formats = []format.Format{
	parquet.Format,
	csv.Format,
	bfile.Format,
	arrow.Stream, arrow.File,
	packed.Format{Text: csv.Format, Codec: packed.Gzip}, packed.Format{Text: csv.Format, Codec: packed.Zstd},
	packed.Format{Text: bfile.Format, Codec: packed.Gzip}, packed.Format{Text: bfile.Format, Codec: packed.Zstd},
}

// The formats that are used where neither a flag nor an extension names one.
var (
	ForStreams = csv.Format
	ForFolders = parquet.Format
)

// Names returns the name of each format.
func Names() (names []string) {
	for _, f := range Formats {
		if name := f.Traits().Name; !slices.Contains(names, name) {
			names = append(names, name)
		}
	}
	return names
}

// Extensions returns the extension of each format, but for compressed text.
func Extensions() (extensions []string) {
	for _, f := range Formats {
		if traits := f.Traits(); traits.Packing == "" {
			extensions = append(extensions, traits.Extension)
		}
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

// OfPath is OfName for the extensions that --format must agree with.
func OfPath(path string) format.Format {
	if f := OfName(path); f != nil && !f.Traits().Yields {
		return f
	}
	return nil
}

// OfName returns the format whose extension ends a path, in any letter case, or nil.
func OfName(path string) format.Format {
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
