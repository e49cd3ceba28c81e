package all

import (
	"errors"
	"io"
	"os"

	"github.com/summa/summa/internal/format"
	"github.com/summa/summa/internal/format/lines"
	"github.com/summa/summa/internal/refusal"
)

// magicBytes is more than the length of any format's magic.
const magicBytes = 16

// ReaderOf returns the reader for a file's content, or nil for text. It also looks
// at the file's end, so that one which is damaged at its start is still recognised.
func ReaderOf(file io.ReaderAt, size int64) (format.Reader, error) {
	start := make([]byte, min(size, magicBytes))
	end := make([]byte, len(start))
	_, startErr := file.ReadAt(start, 0)
	_, endErr := file.ReadAt(end, size-int64(len(end)))
	if err := errors.Join(startErr, endErr); err != nil && size > 0 {
		return nil, refusal.Errorf("it cannot be read: %w", err)
	}
	if reader, ok := OfContent(start).(format.Reader); ok {
		return reader, nil
	}
	for _, f := range Formats {
		reader, ok := f.(format.Reader)
		if ok && string(end[max(0, len(end)-len(reader.Magic())):]) == reader.Magic() {
			return reader, nil
		}
	}
	return nil, nil
}

// Read opens the rows of a regular file by its content, whatever its name.
func Read(file *os.File) (format.Source, error) {
	info, err := file.Stat()
	if err != nil {
		return nil, err
	}
	reader, err := ReaderOf(file, info.Size())
	switch {
	case err != nil:
		return nil, err
	case reader == nil:
		return lines.Read(file)
	}
	return reader.Read(file, info.Size())
}
