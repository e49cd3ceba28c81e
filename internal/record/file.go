package record

import (
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"strings"

	"github.com/summa/summa/internal/format"
)

// A File is a file that summa wrote, with its record.
type File struct {
	Path   string
	Format format.Format
	Size   int64
	Record Record
	// Damage is nil if the file is whole, as far as can be told without its rows.
	Damage error
}

// ErrNoSidecar matches the error for a file whose sidecar is missing.
var ErrNoSidecar = errors.New("is missing")

// Load reads and checks the record of a file. A nil format stands for any that uses
// a sidecar. The error names the path. It matches format.ErrNoRecord for another
// program's file, and is a refusal for a file from a newer summa.
func Load(path string, f format.Format) (*File, error) {
	file := &File{Path: path, Format: f}
	if err := file.load(); err != nil {
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	return file, nil
}

func (f *File) load() (err error) {
	if f.Size, err = regularSize(f.Path); err != nil {
		return err
	}
	if embedder, ok := f.Format.(format.Embedder); ok {
		return f.loadEmbedded(embedder)
	}
	if f.Record, err = LoadSidecar(f.Path); err != nil {
		return err
	}
	if f.Size != f.Record.Length {
		f.Damage = fmt.Errorf("it has %d bytes, but was written with %d", f.Size, f.Record.Length)
	}
	return nil
}

func (f *File) loadEmbedded(embedder format.Embedder) error {
	source, err := os.Open(f.Path)
	if err != nil {
		return errors.Unwrap(err)
	}
	defer func() { _ = source.Close() }()
	// Another run may have replaced the file since it was measured.
	if f.Size, err = source.Seek(0, io.SeekEnd); err != nil {
		return err
	}
	embedded, err := embedder.LoadRecord(source, f.Size)
	if err != nil {
		return err
	}
	f.Damage = embedded.Damage
	f.Record, err = Decode(embedded.Record)
	return err
}

// LoadSidecar reads the record beside a path, at which there need be no file.
func LoadSidecar(path string) (Record, error) {
	sidecar := Sidecar(path)
	size, err := regularSize(sidecar)
	if errors.Is(err, fs.ErrNotExist) {
		return Record{}, fmt.Errorf(
			"its record %s %w; run the command that wrote it again, or verify it with its definition",
			sidecar, ErrNoSidecar)
	}
	if err != nil || size > maxBytes {
		return Record{}, fmt.Errorf("its record %s is damaged", sidecar)
	}
	encoded, err := os.ReadFile(sidecar)
	if err != nil {
		return Record{}, err
	}
	return Decode(encoded)
}

// regularSize comes before opening a file, which would wait for ever on a FIFO.
func regularSize(path string) (int64, error) {
	info, err := os.Stat(path)
	if err != nil {
		return 0, errors.Unwrap(err)
	}
	if !info.Mode().IsRegular() {
		return 0, errors.New("it is not a regular file")
	}
	return info.Size(), nil
}

// LooksBegun reports whether a file that does not load could be one of summa's,
// cut short.
func LooksBegun(path string, f format.Format) bool {
	embedder, ok := f.(format.Embedder)
	if !ok {
		_, err := os.Lstat(Sidecar(path))
		return err == nil
	}
	if _, err := regularSize(path); err != nil {
		return false
	}
	source, err := os.Open(path)
	if err != nil {
		return false
	}
	defer func() { _ = source.Close() }()
	magic := embedder.Magic()
	start, err := io.ReadAll(io.LimitReader(source, int64(len(magic))))
	return err == nil && strings.HasPrefix(magic, string(start))
}
