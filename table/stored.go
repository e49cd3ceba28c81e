package table

import (
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"slices"
	"strings"

	"github.com/summa/summa/internal/refusal"
	"github.com/summa/summa/output"
)

// maxFooterBytes is far more than a definition's few expressions need.
const maxFooterBytes = 1 << 20

var errNotOurs = errors.New("its footer does not say which table it holds, so summa did not write it; save it as CSV, and give the definition")

// A storedFile is a file that summa wrote with a footer.
type storedFile struct {
	path    string
	format  output.Format
	footer  footer
	size    int64
	parquet *output.ParquetFile
}

// load reads the footer, and checks it as far as it can alone.
func (f *storedFile) load() error {
	record, err := f.readRecord()
	if err == nil {
		err = f.decode(record)
	}
	if err != nil {
		return fmt.Errorf("%s: %w", f.path, err)
	}
	return nil
}

func (f *storedFile) readRecord() (record []byte, err error) {
	if f.size, err = regularSize(f.path); err != nil {
		return nil, err
	}
	if f.format != output.Parquet {
		sidecar := output.Sidecar(f.path)
		if size, err := regularSize(sidecar); errors.Is(err, fs.ErrNotExist) {
			return nil, fmt.Errorf("its record %s is missing; run the command that wrote it again, or verify it alone with its definition", sidecar)
		} else if err != nil || size > maxFooterBytes {
			return nil, fmt.Errorf("its record %s is damaged", sidecar)
		}
		return os.ReadFile(sidecar)
	}
	file, err := os.Open(f.path)
	if err != nil {
		return nil, err
	}
	defer func() { _ = file.Close() }()
	if f.parquet, err = output.ReadParquet(file, f.size); err != nil {
		return nil, err
	}
	text, ok := f.parquet.Lookup(output.FooterKey)
	if !ok {
		return nil, errNotOurs
	}
	return []byte(text), nil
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

func (f *storedFile) decode(record []byte) error {
	// A later format may change any other field, so the version is read alone.
	var version struct{ Format int }
	if len(record) > maxFooterBytes || json.Unmarshal(record, &version) != nil {
		return errors.New("the footer is damaged: it is not summa's JSON")
	}
	if version.Format > formatVersion {
		return refusal.Errorf("it was written by a newer summa, in format %d; this one reads format %d, so upgrade it", version.Format, formatVersion)
	}
	r := &f.footer
	if json.Unmarshal(record, r) != nil || r.Format < 1 {
		return errors.New("the footer is damaged: it is not summa's JSON")
	}
	if r.Part < 1 || r.Part > r.Parts || r.FirstRow < 0 || r.Rows < 0 || r.TableRows < r.FirstRow || r.Rows > r.TableRows-r.FirstRow ||
		r.Part == 1 && r.FirstRow != 0 || r.Part == r.Parts && r.FirstRow+r.Rows != r.TableRows {
		return fmt.Errorf("the footer is damaged: part %d of %d cannot hold %d rows from row %d of %d", r.Part, r.Parts, r.Rows, r.FirstRow, r.TableRows)
	}
	with := r.Definition.With
	if len(with) > 2 || slices.ContainsFunc(with, func(name string) bool { return name != "digits" && name != "log10" }) {
		return errors.New("the footer is damaged: it names extra columns that summa does not write")
	}
	return nil
}

// looksBegun reports whether a file that does not load could be one of summa's,
// cut short.
func (f *storedFile) looksBegun() bool {
	if f.format != output.Parquet {
		_, err := os.Lstat(output.Sidecar(f.path))
		return err == nil
	}
	if _, err := regularSize(f.path); err != nil {
		return false
	}
	file, err := os.Open(f.path)
	if err != nil {
		return false
	}
	defer func() { _ = file.Close() }()
	start, err := io.ReadAll(io.LimitReader(file, 4))
	return err == nil && strings.HasPrefix("PAR1", string(start))
}
