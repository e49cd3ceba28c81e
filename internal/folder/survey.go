package folder

import (
	"cmp"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"reflect"
	"strings"

	"github.com/summa/summa/internal/format"
	"github.com/summa/summa/internal/format/all"
	"github.com/summa/summa/internal/record"
	"github.com/summa/summa/internal/refusal"
	"github.com/summa/summa/internal/split"
	"github.com/summa/summa/internal/store"
)

// enoughRecords is how many of other runs' records show whose a folder is. One run of
// thousands need not read them all.
const enoughRecords = 32

// FormatOf returns the format of the first part in a folder, or nil if it has none.
func FormatOf(path string) format.Format {
	entries, _ := os.ReadDir(path) // the survey reports a folder that cannot be read
	for _, entry := range entries {
		if part, isPart := record.ParsePart(entry.Name()); isPart {
			return part.Format
		}
	}
	return nil
}

// SplitVersion returns the version by which the folder's parts of this table were cut,
// or the current one if it has none.
func (f *Folder) SplitVersion() (int, error) {
	entries, _ := os.ReadDir(f.path) // the survey reports a folder that cannot be read
	for _, entry := range entries {
		part, isPart := record.ParsePart(entry.Name())
		if !isPart || part != f.part(part.Number) {
			continue
		}
		file, err := record.Load(f.pathOf(part.Number), part.Format)
		if err != nil {
			continue
		}
		if !reflect.DeepEqual(file.Record.Definition, f.plan.Spec) {
			break
		}
		err = split.Check(file.Record.Split)
		if err == nil {
			return file.Record.Split, nil
		}
		if !f.plan.Options.Overwrite {
			return 0, refusal.Errorf("%s: %w, or add --overwrite to start again", f.path, err)
		}
		break
	}
	return split.Current, nil
}

// bytesOfParts returns the room that the folder's parts take already. A run that wants
// one part does not ask.
func (f *Folder) bytesOfParts() (bytes store.Room) {
	if f.plan.Options.Part > 0 {
		return 0
	}
	entries, _ := os.ReadDir(f.path) // the survey reports a folder that cannot be read
	for _, entry := range entries {
		if _, isPart := record.ParsePart(entry.Name()); !isPart {
			continue
		}
		if info, err := entry.Info(); err == nil {
			bytes += store.Room(info.Size())
		}
	}
	return bytes
}

// findings are what a folder holds.
type findings struct {
	finished map[int]bool // the wanted parts that need no writing
	// foreign are the paths of another table's parts, and difference is how the first differs.
	foreign    []string
	difference string
	// A series is the parts with one count and format. A damaged part is known for
	// summa's by a sound one of its series.
	sound    map[record.Part]int
	doubtful map[record.Part]string
}

// survey fails for a folder that holds a stranger's part. It also fails for one that
// holds another table, unless that is to be overwritten.
func (f *Folder) survey() (*findings, error) {
	entries, err := os.ReadDir(f.path)
	if err != nil && !errors.Is(err, fs.ErrNotExist) {
		return nil, err
	}
	found := &findings{finished: map[int]bool{}, sound: map[record.Part]int{}, doubtful: map[record.Part]string{}}
	for _, entry := range entries {
		if part, isPart := record.ParsePart(entry.Name()); isPart {
			err = f.surveyPart(part, found)
		} else {
			err = f.surveyStray(entry.Name())
		}
		if err != nil {
			return nil, err
		}
	}
	for series, path := range found.doubtful {
		if found.sound[series] == 0 {
			return nil, errStranger(path)
		}
	}
	if len(found.foreign) > 0 && !f.plan.Options.Overwrite {
		return nil, f.errOtherTable(found.foreign[0], found.difference)
	}
	return found, nil
}

// surveyStray minds only binary files. Notes and logs in text often lie beside a table.
func (f *Folder) surveyStray(name string) error {
	kind := all.OfName(name)
	if kind == nil || !f.minds(kind) || strings.HasPrefix(name, ".") || f.plan.Options.Overwrite {
		return nil
	}
	return fmt.Errorf("%s holds %s, which readers would take for part of the table; move it, or name another folder",
		f.path, name)
}

// minds reports whether readers of the folder would trip on a stray file of some format.
func (f *Folder) minds(stray format.Format) bool {
	traits := stray.Traits()
	return traits.Binary && (!traits.Yields || traits.Name == f.plan.Format.Traits().Name)
}

func (f *Folder) surveyPart(part record.Part, found *findings) error {
	path := filepath.Join(f.path, part.Name())
	series := record.Part{Of: part.Of, Format: part.Format}
	first, last := f.plan.WantedParts()
	isWanted := first <= part.Number && part.Number <= last
	difference := f.nameDifference(part)
	if isWanted || found.sound[series] < enoughRecords || f.plan.Options.Overwrite {
		file, err := record.Load(path, part.Format)
		isNewer := errors.Is(err, refusal.Err)
		switch {
		case err == nil:
			found.sound[series]++
			difference = cmp.Or(difference, f.recordDifference(&file.Record))
			if isWanted && difference == "" && f.isFinished(file, part.Number) {
				found.finished[part.Number] = true
			}
		case isNewer && f.plan.Options.Overwrite:
			found.sound[series]++
			difference = "it is from a newer summa"
		case isNewer:
			return errors.New(err.Error())
		case errors.Is(err, format.ErrNoRecord):
			return errStranger(path)
		case errors.Is(err, fs.ErrNotExist):
			return nil // another run has just removed it
		case !record.LooksBegun(path, part.Format):
			found.doubtful[series] = path
		}
	}
	if difference != "" {
		found.foreign = append(found.foreign, path)
		found.difference = cmp.Or(found.difference, difference)
	}
	return nil
}

// nameDifference says how a part's name shows it to be another table's, if it does.
func (f *Folder) nameDifference(part record.Part) string {
	switch own := f.part(part.Number); {
	case part.Format.Traits().Name != own.Format.Traits().Name:
		return fmt.Sprintf("--format is %s, not %s", part.Format.Traits().Name, own.Format.Traits().Name)
	case part.Format != own.Format:
		return fmt.Sprintf("the extension is %s, not %s", part.Format.Traits().Extension, own.Format.Traits().Extension)
	case part.Of != own.Of:
		return fmt.Sprintf("--parts is %d, not %d", part.Of, own.Of)
	}
	return ""
}

// recordDifference says how a record shows its part to be another table's, if it does.
// A part under the wrong number is still this table's, and is written again.
func (f *Folder) recordDifference(found *record.Record) string {
	own := f.recordOf(min(found.Part, f.plan.Options.Parts))
	switch difference := found.Difference(&own); {
	case difference != "":
		return difference
	case found.Split != own.Split:
		return fmt.Sprintf("the split is version %d, not %d", found.Split, own.Split)
	case found.FirstRow != own.FirstRow || found.Rows != own.Rows:
		return fmt.Sprintf("it has %d rows from row %d, not %d from row %d",
			found.Rows, found.FirstRow, own.Rows, own.FirstRow)
	}
	return ""
}

func (f *Folder) isFinished(file *record.File, number int) bool {
	return file.Damage == nil && file.Record.Part == number && f.recordDifference(&file.Record) == ""
}

func (f *Folder) errOtherTable(path, difference string) error {
	return fmt.Errorf("%s holds another table: in %s, %s; name another folder, or add --overwrite",
		f.path, filepath.Base(path), difference)
}

func errStranger(path string) error {
	return fmt.Errorf(
		"%s does not seem to be summa's, so it will not be replaced; move it, or name another folder", path)
}
