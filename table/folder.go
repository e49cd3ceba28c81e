package table

import (
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"reflect"
	"strings"

	"github.com/summa/summa/kernels"
	"github.com/summa/summa/output"
)

// A folder is where a run's parts go.
type folder struct {
	*run
	path    string
	claimed bool
}

func (f *folder) part(number int) output.Part {
	return output.Part{Number: number, Of: f.opts.Parts, Format: f.schema.Format}
}

func (f *folder) pathOf(part int) string { return filepath.Join(f.path, f.part(part).Name()) }

func (f *folder) matches(recorded footer, part int) bool {
	want := f.footer(part)
	want.Length = recorded.Length
	return reflect.DeepEqual(recorded, want)
}

func (f *folder) isFinished(part int) bool {
	file := storedFile{path: f.pathOf(part), format: f.schema.Format}
	if file.load() != nil || !f.matches(file.footer, part) {
		return false
	}
	if file.parquet == nil {
		return file.size == file.footer.Length
	}
	_, _, err := file.parquet.Layout()
	return err == nil
}

// foreignParts refuses a folder that holds another table, or with Overwrite
// returns the paths of that table's parts.
func (f *folder) foreignParts() (paths []string, err error) {
	entries, err := os.ReadDir(f.path)
	if err != nil && !errors.Is(err, fs.ErrNotExist) {
		return nil, kernels.Refuse("%w", err)
	}
	// One process of thousands need not read every footer to learn whose they are.
	const enough = 32
	read := 0
	for _, entry := range entries {
		name := entry.Name()
		if strings.HasPrefix(name, ".part-") {
			name = strings.TrimSuffix(name[1:], ".json") // a text part's footer speaks for it
		}
		part, isPart := output.ParsePart(name)
		path, foreign := filepath.Join(f.path, name), part != f.part(part.Number)
		if !isPart {
			if output.FormatOf(name) == output.Parquet && !f.opts.Overwrite && !strings.HasPrefix(entry.Name(), ".") {
				return nil, kernels.Refuse("%s holds %s, which readers would take for part of the table; move it, or name another folder", f.path, name)
			}
			continue
		}
		if read < enough || f.opts.Part == 0 || f.opts.Part == part.Number || f.opts.Overwrite {
			file := storedFile{path: path, format: part.Format}
			switch err := file.load(); {
			case errors.Is(err, errNotOurs):
				return nil, kernels.Refuse("%s was not written by summa, so it will not be replaced; move it, or name another folder", path)
			case errors.Is(err, ErrRefused) && !f.opts.Overwrite:
				return nil, err
			case errors.Is(err, ErrRefused):
				foreign = true
			case err == nil && !foreign:
				// A part under the wrong number is this table's, and is written again.
				foreign = file.footer.Parts != f.opts.Parts || !f.matches(file.footer, file.footer.Part)
				read++
			}
		}
		if foreign && !f.opts.Overwrite {
			return nil, kernels.Refuse("%s holds another table, or this one with other options (see %s); name another folder, or add --overwrite", f.path, name)
		} else if foreign {
			paths = append(paths, path)
		}
	}
	return paths, nil
}
