package packed_test

import (
	"bytes"
	"compress/gzip"
	"errors"
	"io"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/klauspost/compress/zstd"

	"github.com/summa/summa/table"
)

var unpackers = map[string]func(io.Reader) (io.Reader, error){
	".gz": func(source io.Reader) (io.Reader, error) {
		reader, err := gzip.NewReader(source)
		if err == nil {
			reader.Multistream(false) // The file must be one member.
		}
		return reader, err
	},
	".zst": func(source io.Reader) (io.Reader, error) {
		return zstd.NewReader(source, zstd.WithDecoderConcurrency(1))
	},
}

func write(t *testing.T, name string, def table.Definition, workers int) (path string, content []byte) {
	t.Helper()
	path = filepath.Join(t.TempDir(), name)
	if _, err := table.WriteFile(t.Context(), path, def, table.Options{Workers: workers}); err != nil {
		t.Fatal(err)
	}
	content, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	return path, content
}

func TestTheTextIsInsideAndWorkersChangeNoByte(t *testing.T) {
	for name, def := range map[string]table.Definition{
		"short.csv": {Family: "power", Axes: []string{"n=2", "x=-9..700000"}},
		"long.txt":  {Family: "fibonacci", Axes: []string{"n=0..9000"}},
		"empty.txt": {Family: "binomial", Axes: []string{"n=0..0", "k=0..n-1"}},
	} {
		_, want := write(t, name, def, 1)
		for extension, unpack := range unpackers {
			_, packed := write(t, name+extension, def, 1)
			if _, again := write(t, name+extension, def, 3); !bytes.Equal(packed, again) {
				t.Errorf("%s%s depends on the workers", name, extension)
			}
			reader, err := unpack(bytes.NewReader(packed))
			if err != nil {
				t.Fatal(err)
			}
			got, err := io.ReadAll(reader)
			if err != nil || !bytes.Equal(got, want) || len(packed) == 0 || len(packed) > len(want)*6/10+99 {
				t.Errorf("%s%s: %d bytes hold %d, not %d: %v", name, extension, len(packed), len(got), len(want), err)
			}
		}
	}
}

func TestDamageIsFoundEvenPastTheEntriesThatAreNeeded(t *testing.T) {
	def := table.Definition{Family: "power", Axes: []string{"n=1", "x=1..200000"}}
	for extension := range unpackers {
		path, packed := write(t, "t.csv"+extension, def, 1)
		if err := os.WriteFile(path, packed[:len(packed)-2], 0o600); err != nil {
			t.Fatal(err)
		}
		_, err := table.Verify(t.Context(), path, table.VerifyOptions{Definition: def})
		if err == nil || errors.Is(err, table.ErrRefused) || !strings.Contains(err.Error(), "cut short") {
			t.Errorf("verifying %s: %v", extension, err)
		}
		process := table.Definition{Process: &table.Process{Blocks: "2", Input: path}, Axes: []string{"m=1"}}
		_, err = table.Write(t.Context(), io.Discard, process, table.Options{})
		if err == nil || !strings.Contains(err.Error(), "cut short") {
			t.Errorf("reading %s as a stream: %v", extension, err)
		}
	}
}
