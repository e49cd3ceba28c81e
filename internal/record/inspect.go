package record

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"

	"github.com/summa/summa/internal/format"
	"github.com/summa/summa/internal/format/all"
	"github.com/summa/summa/internal/refusal"
)

// A Summary is what a file, or the parts in a folder, record.
type Summary struct {
	// File is the first whole file.
	File
	IsFolder bool
	// Files, Rows and Bytes count the files that are whole.
	Files       int
	Rows, Bytes int64
}

// Inspect reads the records at a path, and no rows. Its error is a refusal where there
// is no record, and a fault where one is damaged.
func Inspect(ctx context.Context, path string) (*Summary, error) {
	info, err := os.Stat(path)
	if err != nil {
		return nil, refusal.Errorf("%s: %w", path, errors.Unwrap(err))
	}
	if info.IsDir() {
		return inspectFolder(ctx, path)
	}
	file, err := loadByContent(path)
	if err != nil {
		return nil, err
	}
	return &Summary{File: *file, Files: 1, Rows: file.Record.Rows, Bytes: file.Size}, nil
}

// inspectFolder takes a part that is damaged for one that is missing, as resuming does.
func inspectFolder(ctx context.Context, path string) (*Summary, error) {
	entries, err := os.ReadDir(path)
	if err != nil {
		return nil, refusal.Errorf("%s: %w", path, errors.Unwrap(err))
	}
	summary := &Summary{IsFolder: true}
	var firstErr error
	for _, entry := range entries {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		part, isPart := ParsePart(entry.Name())
		if !isPart {
			continue
		}
		file, err := loadByContent(filepath.Join(path, entry.Name()))
		if err != nil || file.Record.Part != part.Number {
			firstErr = cmp.Or(firstErr, err)
			continue
		}
		if err := summary.add(file); err != nil {
			return nil, err
		}
	}
	if summary.Files == 0 {
		return nil, cmp.Or(firstErr, refusal.Errorf(
			"%s: the folder holds no parts, which have names like part-00001-of-00008.parquet", path))
	}
	return summary, nil
}

func (s *Summary) add(file *File) error {
	if s.Files == 0 {
		s.File = *file
	}
	difference := file.Record.Difference(&s.Record)
	if file.Format != s.Format {
		difference = "its format differs"
	}
	if difference != "" {
		return fmt.Errorf("%s: it belongs to another table than %s: %s", file.Path, filepath.Base(s.Path), difference)
	}
	s.Files++
	s.Rows += file.Record.Rows
	s.Bytes += file.Size
	return nil
}

// loadByContent is Load for a whole file of any name. Only a text part's name shows its format.
func loadByContent(path string) (*File, error) {
	kind, err := formatOfContent(path)
	if err != nil {
		return nil, refusal.Errorf("%s: %w", path, err)
	}
	if kind == nil {
		part, isPart := ParsePart(filepath.Base(path))
		if !isPart {
			return nil, refusal.Errorf("%s: it has no record of which table it holds; "+
				"only Parquet, Arrow and the parts of a folder have one", path)
		}
		kind = part.Format
	}
	file, err := Load(path, kind)
	switch {
	case errors.Is(err, format.ErrNoRecord) || errors.Is(err, ErrNoSidecar):
		return nil, refusal.Errorf("%w", err)
	case err != nil:
		return nil, err
	case file.Damage != nil:
		return nil, fmt.Errorf("%s: %w", path, file.Damage)
	}
	return file, nil
}

// formatOfContent returns nil for text.
func formatOfContent(path string) (format.Format, error) {
	size, err := regularSize(path)
	if err != nil {
		return nil, err
	}
	source, err := os.Open(path)
	if err != nil {
		return nil, errors.Unwrap(err)
	}
	defer func() { _ = source.Close() }()
	reader, err := all.ReaderOf(source, size)
	kind, _ := reader.(format.Format)
	return kind, err
}
