package verify

import (
	"cmp"
	"context"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/summa/summa/internal/format/all"
	"github.com/summa/summa/internal/record"
	"github.com/summa/summa/internal/refusal"
)

// A partList is what a folder has of summa's parts, going by their names.
type partList struct {
	paths  []string    // of the parts from the first on, as far as one is missing
	next   record.Part // the part after those
	found  int
	strays []string
}

func listParts(folder string) (*partList, error) {
	entries, err := os.ReadDir(folder)
	if err != nil {
		return nil, inFile(folder, err)
	}
	list := new(partList)
	for _, entry := range entries { // Names sort in the order of their numbers.
		part, isPart := record.ParsePart(entry.Name())
		switch {
		case strings.HasPrefix(entry.Name(), "."):
			continue
		case !isPart:
			list.strays = append(list.strays, entry.Name())
			continue
		case list.found == 0:
			list.next = record.Part{Number: 1, Of: part.Of, Format: part.Format}
		case part.Of != list.next.Of || part.Format != list.next.Format:
			first := record.Part{Number: 1, Of: list.next.Of, Format: list.next.Format}
			return nil, fmt.Errorf("%s: %s does not belong with parts like %s; move one set away",
				folder, part.Name(), first.Name())
		}
		list.found++
		if part == list.next {
			list.paths = append(list.paths, filepath.Join(folder, part.Name()))
			list.next.Number++
		}
	}
	return list, nil
}

func (o Options) folder(ctx context.Context, path string) (verdict Verdict, err error) {
	if o.OEIS {
		return Verdict{}, refusal.Errorf("%s is a folder, and --oeis checks one b-file; drop it, or name the files",
			path)
	}
	list, err := listParts(path)
	if err != nil {
		return Verdict{}, err
	}
	switch isWhole := list.found == list.next.Of; {
	case list.found == 0:
		return o.otherFolder(ctx, path)
	case isWhole && o.Spec.NamesTable():
		files := make([]file, len(list.paths))
		for i, part := range list.paths {
			files[i].path = part
		}
		verdict, err = o.given(ctx, path, files, false)
	case len(list.paths) > 0 && !o.Spec.NamesTable():
		// A fault in the parts before a missing one comes first.
		verdict, err = o.recorded(ctx, list.paths, true)
	}
	if err != nil && (!isRefusal(err) || list.found == list.next.Of) {
		return Verdict{}, err
	}
	if list.found < list.next.Of {
		return Verdict{}, fmt.Errorf("%s: %s is missing, and %d of the %d parts are there; "+
			"run the command that wrote them again", path, list.next.Name(), list.found, list.next.Of)
	}
	for _, name := range list.strays {
		if filepath.Ext(name) == filepath.Ext(list.next.Name()) {
			return Verdict{}, fmt.Errorf("%s: %s is not one of the parts, but a reader of the folder would take in "+
				"its rows; move it away", path, name)
		}
		verdict.Warnings = append(verdict.Warnings, notChecked(path, name))
	}
	return verdict, nil
}

func notChecked(folder, name string) string {
	return fmt.Sprintf("%s: %s is not one of the parts, and was not checked", folder, name)
}

// otherFolder checks a folder that another program wrote.
func (o Options) otherFolder(ctx context.Context, path string) (verdict Verdict, err error) {
	files, strays, err := listFiles(path)
	if err != nil {
		return Verdict{}, err
	}
	if len(files) == 0 {
		return Verdict{}, fmt.Errorf("%s: the folder holds no parts, which have names like "+
			"part-00001-of-00008.parquet", path)
	}
	if o.Spec.NamesTable() {
		verdict, err = o.given(ctx, path, files, true)
	} else {
		verdict, err = o.savedAgain(ctx, path, files)
	}
	for _, name := range strays {
		verdict.Warnings = append(verdict.Warnings, notChecked(path, name))
	}
	return verdict, err
}

// listFiles finds the files of rows in a folder and below it, in the order of the
// numbers in their names. Text counts only where there is no other format.
func listFiles(folder string) (files []file, strays []string, err error) {
	var binaries, texts []string
	err = fs.WalkDir(os.DirFS(folder), ".", func(name string, entry fs.DirEntry, err error) error {
		// Readers pass over such names, as _SUCCESS and .part-0.crc have.
		isHidden := name != "." && err == nil && strings.ContainsAny(entry.Name()[:1], "._")
		switch {
		case err != nil:
			return inFile(filepath.Join(folder, name), err)
		case isHidden && entry.IsDir():
			return fs.SkipDir
		case isHidden || entry.IsDir():
			return nil
		}
		reader, _ := readerOf(filepath.Join(folder, name)) // If the file matters, opening it fails again.
		switch named := all.OfName(name); {
		case reader != nil || named != nil && named.Traits().Binary:
			binaries = append(binaries, name)
		case named != nil || strings.HasPrefix(entry.Name(), "part"):
			texts = append(texts, name)
		default:
			strays = append(strays, name)
		}
		return nil
	})
	names := texts
	if len(binaries) > 0 {
		names = binaries
		strays = append(strays, texts...)
	}
	slices.SortStableFunc(names, func(a, b string) int { return cmp.Compare(padNumbers(a), padNumbers(b)) })
	for _, name := range names {
		files = append(files, file{path: filepath.Join(folder, name), partition: partitionOf(name)})
	}
	return files, strays, err
}

var numberInName = regexp.MustCompile(`\d+`)

// padNumbers makes part-2 sort before part-10.
func padNumbers(name string) string {
	return numberInName.ReplaceAllStringFunc(name, func(number string) string { return fmt.Sprintf("%020s", number) })
}

// partitionOf reads the integers in a name such as n=3/part-0.parquet.
func partitionOf(name string) map[string]int64 {
	partition := map[string]int64{}
	for element := range strings.SplitSeq(name, "/") {
		column, text, _ := strings.Cut(element, "=")
		if value, err := strconv.ParseInt(text, 10, 64); err == nil {
			partition[strings.ToLower(column)] = value
		}
	}
	return partition
}
