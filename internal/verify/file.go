package verify

import (
	"errors"
	"io"
	"os"
	"strings"

	"github.com/summa/summa/internal/format"
	"github.com/summa/summa/internal/format/all"
	"github.com/summa/summa/internal/format/lines"
	"github.com/summa/summa/internal/textfile"
)

// A file holds some of a table's rows.
type file struct {
	path string
	// partition holds the columns that folders with names like n=3 stand for.
	partition map[string]int64
}

// An openFile is a file whose blocks can be read.
type openFile struct {
	file
	format.Contents
	size   int64
	source format.Source
	handle *os.File
}

// openRegular looks before it opens, since opening a FIFO would wait for ever.
func openRegular(path string) (handle *os.File, size int64, err error) {
	info, err := os.Stat(path)
	if err == nil && !info.Mode().IsRegular() {
		err = errors.New("it is not a regular file")
	}
	if err == nil {
		handle, err = os.Open(path)
	}
	if err != nil {
		return nil, 0, inFile(path, err)
	}
	return handle, info.Size(), nil
}

// readerOf returns the format that a file's content shows, or nil for text.
func readerOf(path string) (format.Reader, error) {
	handle, size, err := openRegular(path)
	if err != nil {
		return nil, err
	}
	defer func() { _ = handle.Close() }()
	reader, err := all.ReaderOf(handle, size)
	return reader, inFile(path, err)
}

func (f file) open() (*openFile, error) {
	handle, size, err := openRegular(f.path)
	if err != nil {
		return nil, err
	}
	opened := &openFile{file: f, size: size, handle: handle}
	if opened.source, err = all.Read(handle); err != nil {
		opened.close()
		return nil, inFile(f.path, err)
	}
	opened.Contents = opened.source.Contents()
	return opened, nil
}

func (f file) contents() (format.Contents, error) {
	opened, err := f.open()
	if err != nil {
		return format.Contents{}, err
	}
	opened.close()
	return opened.Contents, nil
}

// close may be called twice. Its error does not matter, since the file was only read.
func (f *openFile) close() { _ = f.handle.Close() }

// isEmptyText says whether the file has not even a row to show its columns by.
func (f *openFile) isEmptyText() bool { return f.Text != nil && f.Columns == 0 }

// mostRows returns at least how many rows the file has.
func (f *openFile) mostRows() int64 {
	// Lines that all differ, in an axis at least, do not pack more densely than this.
	const mostRowsPerPackedByte = 64
	switch {
	case f.Rows != format.UnknownRows:
		return f.Rows
	case f.Text.IsPacked:
		return f.size * mostRowsPerPackedByte
	}
	return f.size
}

// supplyHeader starts a text again, as if it began with the names of its columns.
func (f *openFile) supplyHeader(names []string) (err error) {
	text := textfile.Headless{Reader: io.NewSectionReader(f.handle, 0, f.size), Header: strings.Join(names, ",")}
	if f.source, err = lines.Read(text); err != nil {
		return inFile(f.path, err)
	}
	f.Contents = f.source.Contents()
	return nil
}

// eachBlock calls do with each block in turn, until one of them fails.
func (f *openFile) eachBlock(do func(format.Block) error) error {
	for {
		block, err := f.source.Next()
		if errors.Is(err, io.EOF) {
			return nil
		} else if err != nil {
			return inFile(f.path, err)
		}
		if err := do(block); err != nil {
			return err
		}
	}
}
