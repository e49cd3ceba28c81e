package table

import (
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"reflect"
	"strings"

	"github.com/summa/summa/internal/refusal"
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
// returns the paths of that table's parts. It returns the numbers of this
// table's too, finished or not. The caller locks the folder.
func (f *folder) foreignParts() (paths []string, own []int, err error) {
	entries, err := os.ReadDir(f.path)
	if err != nil && !errors.Is(err, fs.ErrNotExist) {
		return nil, nil, refusal.Errorf("%w", err)
	}
	// One process of thousands need not read every footer to learn whose they are.
	const enough = 32
	// A damaged part is known for summa's by a sound one of the same series.
	sound, doubtful := map[output.Part]int{}, map[output.Part]string{}
	for _, entry := range entries {
		name := entry.Name()
		part, isPart := output.ParsePart(name)
		if !isPart {
			if output.FormatOf(name) == output.Parquet && !f.opts.Overwrite && !strings.HasPrefix(name, ".") {
				return nil, nil, refusal.Errorf("%s holds %s, which readers would take for part of the table; move it, or name another folder", f.path, name)
			}
			continue
		}
		file, series := storedFile{path: filepath.Join(f.path, name), format: part.Format}, output.Part{Of: part.Of, Format: part.Format}
		foreign, wanted := part != f.part(part.Number), f.opts.Part == 0 || f.opts.Part == part.Number
		if sound[series] < enough || wanted || f.opts.Overwrite {
			switch err := file.load(); {
			case errors.Is(err, errNotOurs):
				return nil, nil, refuseToReplace(file.path)
			case errors.Is(err, ErrRefused) && !f.opts.Overwrite:
				return nil, nil, err
			case err == nil || errors.Is(err, ErrRefused):
				// A part under the wrong number is this table's, and is written again.
				foreign = foreign || err != nil || file.footer.Parts != f.opts.Parts || !f.matches(file.footer, file.footer.Part)
				sound[series]++
			case !file.looksBegun():
				doubtful[series] = file.path
			}
		}
		if foreign {
			paths = append(paths, file.path)
		} else if wanted {
			own = append(own, part.Number)
		}
	}
	for series, path := range doubtful {
		if sound[series] == 0 {
			return nil, nil, refuseToReplace(path)
		}
	}
	if len(paths) > 0 && !f.opts.Overwrite {
		return nil, nil, refusal.Errorf("%s holds another table, or this one with other options (see %s); name another folder, or add --overwrite", f.path, filepath.Base(paths[0]))
	}
	return paths, own, nil
}

func refuseToReplace(path string) error {
	return refusal.Errorf("%s does not seem to be summa's, so it will not be replaced; move it, or name another folder", path)
}
