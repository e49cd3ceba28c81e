package guess

import (
	"errors"
	"slices"

	"github.com/summa/summa/internal/format"
	"github.com/summa/summa/internal/record"
)

// indexNames are the headings that mean an index, wherever they stand.
var indexNames = []string{"n", "k", "m", "x", "i", "t", "index"}

// selectColumns finds the column of the terms, and those that may be their index.
func selectColumns(contents format.Contents, choice string) (*format.Selection, error) {
	selection := &format.Selection{Digits: format.NoColumn, Log10: format.NoColumn}
	var err error
	switch {
	case contents.Columns == 0:
		return nil, errNoTerms
	case choice != "" && contents.Text != nil && contents.Text.List:
		return nil, errors.New("it is a list of terms, so it has no columns; drop --column")
	case choice != "":
		selection.Value, err = format.FindColumn(contents.Names, contents.Columns, choice)
	case isList(contents):
		selection.AsList = true
		return selection, nil
	default:
		selection.Value = valueColumn(contents)
	}
	selection.Indices = indexColumns(contents, selection.Value)
	return selection, err
}

// recordedNames returns headings for a text part of summa's that has none, or else nil.
// Any one letter stands for an axis.
func recordedNames(path string, columns int) []string {
	r, err := record.LoadSidecar(path)
	axes := columns - 1 - len(r.Definition.With)
	if err != nil || !r.NoHeader || axes < 1 {
		return nil
	}
	return slices.Concat(slices.Repeat([]string{"n"}, axes), []string{format.ColumnValue}, r.Definition.With)
}

// isList settles a text that could be a table with no header, or terms on wrapped lines.
func isList(contents format.Contents) bool {
	text := contents.Text
	switch {
	case text == nil || text.Header != nil:
		return false
	case text.List:
		return true
	case text.Counts || text.Columns < 2:
		return false
	}
	return text.Columns > 2 || text.Wrapped && text.Ragged
}

func holdsWords(contents format.Contents, column int) bool {
	return column < len(contents.HoldsWords) && contents.HoldsWords[column]
}

// valueColumn returns the column "value", or else the last that may hold terms.
func valueColumn(contents format.Contents) int {
	if column := slices.Index(contents.Names, format.ColumnValue); column >= 0 {
		return column
	}
	others := append([]string{format.ColumnDigits, format.ColumnLog10, "__index_level_0__"}, indexNames...)
	for column, name := range slices.Backward(contents.Names) {
		if !holdsWords(contents, column) && !slices.Contains(others, name) {
			return column
		}
	}
	return contents.Columns - 1
}

// indexColumns returns the columns that are named as an index is, or else the first.
// In summa's own files, every column before "value" is an axis.
func indexColumns(contents format.Contents, value int) (columns []int) {
	isOwn := value < len(contents.Names) && contents.Names[value] == format.ColumnValue
	for column, name := range contents.Names {
		isAxis := isOwn && column < value && len(name) == 1
		if column != value && !holdsWords(contents, column) && (isAxis || slices.Contains(indexNames, name)) {
			columns = append(columns, column)
		}
	}
	if len(columns) == 0 && value > 0 && !holdsWords(contents, 0) {
		return []int{0}
	}
	return columns
}
