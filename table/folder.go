package table

import (
	"encoding/json"
	"errors"
	"io"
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

// errNotOurs is for a whole file that has a part's name and no footer of summa's.
var errNotOurs = errors.New("not written by summa")

// partFooter reads what a part says of itself. It fails for one that is cut short.
func partFooter(path string, format output.Format) (recorded footer, err error) {
	if format != output.Parquet {
		path = output.Sidecar(path)
	}
	info, err := os.Stat(path)
	if err != nil || !info.Mode().IsRegular() {
		return recorded, errors.Join(err, fs.ErrInvalid)
	}
	file, err := os.Open(path)
	if err != nil {
		return recorded, err
	}
	defer func() { _ = file.Close() }()
	if format != output.Parquet {
		return recorded, json.NewDecoder(io.LimitReader(file, 1<<20)).Decode(&recorded)
	}
	parquet, err := output.ReadParquet(file, info.Size())
	if err != nil {
		return recorded, err
	}
	entry, ok := parquet.Lookup(output.FooterKey)
	if !ok {
		return recorded, errNotOurs
	}
	if _, _, err := parquet.Layout(); err != nil {
		return recorded, err
	}
	return recorded, json.Unmarshal([]byte(entry), &recorded)
}

func (f *folder) matches(recorded footer, part int) bool {
	want := f.footer(part)
	want.Length = recorded.Length
	return reflect.DeepEqual(recorded, want)
}

func (f *folder) isFinished(part int) bool {
	recorded, err := partFooter(f.pathOf(part), f.schema.Format)
	if err != nil || !f.matches(recorded, part) {
		return false
	}
	info, err := os.Stat(f.pathOf(part))
	return err == nil && (f.schema.Format == output.Parquet || info.Size() == recorded.Length)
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
			recorded, err := partFooter(path, part.Format)
			if errors.Is(err, errNotOurs) {
				return nil, kernels.Refuse("%s was not written by summa, so it will not be replaced; move it, or name another folder", path)
			} else if err == nil && !foreign {
				// A part under the wrong number is this table's, and is written again.
				foreign = recorded.Part < 1 || recorded.Part > f.opts.Parts || !f.matches(recorded, recorded.Part)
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
