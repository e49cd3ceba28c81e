package all

import (
	"strings"

	"github.com/summa/summa/internal/format"
	"github.com/summa/summa/internal/format/arrow"
	"github.com/summa/summa/internal/format/csv"
	"github.com/summa/summa/internal/format/lines"
	"github.com/summa/summa/internal/format/packed"
	"github.com/summa/summa/internal/refusal"
)

// FormFor returns the form of a named format that a path calls for.
func FormFor(named format.Format, path string, isFolder bool) format.Format {
	if shown := OfName(path); shown != nil && shown.Traits().Name == named.Traits().Name {
		return shown
	}
	if isFolder && named == arrow.Stream {
		return arrow.File // Readers of folders expect an index in each file.
	}
	for _, codec := range []packed.Codec{packed.Gzip, packed.Zstd} {
		if !named.Traits().Binary && strings.HasSuffix(strings.ToLower(path), codec.Extension()) {
			return packed.Format{Text: named, Codec: codec}
		}
	}
	return named
}

// WithoutHeader returns a form of CSV that has no header, and refuses any other format.
func WithoutHeader(f format.Format) (format.Format, error) {
	if name := f.Traits().Name; name != csv.Format.Traits().Name {
		return nil, refusal.Errorf("--no-header applies only to CSV, and this is %s; drop it", name)
	}
	if compressed, ok := f.(packed.Format); ok {
		compressed.Text = headless{compressed.Text}
		return compressed, nil
	}
	return headless{f}, nil
}

// headless is a format of lines, without its header.
type headless struct{ format.Format }

func (h headless) Traits() format.Traits {
	traits := h.Format.Traits()
	traits.NoHeader = true
	return traits
}

func (headless) NewWriter(sink *format.Sink, _ format.Schema) format.Writer {
	return lines.NewWriter(sink, "")
}
