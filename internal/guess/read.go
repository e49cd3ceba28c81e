package guess

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"math/big"
	"os"
	"slices"

	"github.com/summa/summa/internal/format"
	"github.com/summa/summa/internal/format/all"
	"github.com/summa/summa/internal/format/lines"
	"github.com/summa/summa/internal/refusal"
)

// StandardInput is the path that stands for it.
const StandardInput = "-"

// Read returns the first terms of a file in any format or layout that verify reads. The
// column that holds them may be given by its name, or by its number from 1.
func Read(path, column string) (Terms, error) {
	var r reader
	err := r.read(path, column)
	if pathErr, ok := errors.AsType[*os.PathError](err); ok {
		err = pathErr.Err
	}
	if err != nil {
		return Terms{}, refusal.Errorf("%s: %w", path, err)
	}
	return r.Terms, nil
}

// A reader gathers terms, and the columns that may be their index.
type reader struct {
	Terms
	indices [][]int64
}

var (
	// errFull ends a scan that has read enough.
	errFull    = errors.New("there is no room for more terms")
	errNoTerms = errors.New("it holds no terms")
)

func (r *reader) read(path, column string) error {
	file := os.Stdin
	if path != StandardInput {
		var err error
		if file, err = os.Open(path); err != nil {
			return err
		}
		defer func() { _ = file.Close() }()
	}
	source, err := open(file)
	if err != nil {
		return err
	}
	contents := source.Contents()
	if names := recordedNames(path, contents.Columns); names != nil {
		contents.Names = names
		column = cmp.Or(column, format.ColumnValue)
	}
	selection, err := selectColumns(contents, column)
	if err != nil {
		return err
	}
	r.indices = make([][]int64, len(selection.Indices))
	for err == nil {
		var block format.Block
		if block, err = source.Next(); err == nil {
			err = block.Scan(selection, r.take)
		}
	}
	switch {
	case !errors.Is(err, io.EOF) && !errors.Is(err, errFull):
		return err
	case len(r.Values) == 0:
		return errNoTerms
	}
	return r.arrange()
}

func open(file *os.File) (format.Source, error) {
	info, err := file.Stat()
	switch {
	case err != nil:
		return nil, err
	case info.IsDir():
		return nil, errors.New("it is a folder; name the file in it that holds the first terms")
	case info.Mode().IsRegular():
		return all.Read(file)
	}
	return lines.Read(file)
}

// take is called with the rows of the file, in order.
func (r *reader) take(cells *format.Cells) error {
	for row := range cells.Count {
		if len(cells.Flaws) > 0 && cells.Flaws[0].Row == row {
			unit := "row"
			if cells.Lines != nil {
				unit = "line"
			}
			flaw := cells.Flaws[0]
			return fmt.Errorf("%s %d: %s", unit, cells.Position(row), cmp.Or(flaw.Problem, flaw.Rounded))
		}
		if !r.add(valueAt(&cells.Values, row)) {
			return errFull
		}
		for i := range r.indices {
			r.indices[i] = append(r.indices[i], cells.Indices[i][row])
		}
	}
	return nil
}

func valueAt(values *format.Values, row int) *big.Int {
	value := new(big.Int)
	switch {
	case row < len(values.Words):
		value.SetInt64(values.Words[row])
	case row < len(values.DoubleWords):
		return format.SignedOf(values.DoubleWords[row])
	default:
		value.SetString(string(values.Texts[row]), 10)
	}
	return value
}

// arrange puts the terms in the order of their index, and ends them at its first gap.
// Where several axes vary, as in a triangle, the terms stay in the order of the rows.
func (r *reader) arrange() error {
	varying := slices.DeleteFunc(r.indices, func(index []int64) bool { return slices.Min(index) == slices.Max(index) })
	if len(varying) == 0 || len(varying) > 1 && slices.ContainsFunc(varying, hasGap) {
		return nil
	}
	index := varying[len(varying)-1]
	byIndex := make(map[int64]*big.Int)
	for row, n := range index {
		if byIndex[n] != nil {
			return fmt.Errorf("it has the index %d twice; give one term for each index", n)
		}
		byIndex[n] = r.Values[row]
	}
	r.First = slices.Min(index)
	r.Values = nil
	for n := r.First; byIndex[n] != nil; n++ {
		r.Values = append(r.Values, byIndex[n])
	}
	if len(r.Values) < len(index) {
		r.Omitted = fmt.Sprintf("the index %d is missing, so only the terms before it were used",
			r.First+int64(len(r.Values)))
	}
	return nil
}

func hasGap(index []int64) bool {
	for row, n := range index {
		if n != index[0]+int64(row) {
			return true
		}
	}
	return false
}
