package format

import (
	"fmt"
	"io"
	"slices"
	"strconv"
	"strings"

	"github.com/summa/summa/internal/refusal"
	"github.com/summa/summa/internal/textfile"
)

// This file is the reading side of the seam. A Source cuts a file into Blocks, which
// any goroutines may scan side by side. A scan yields the Cells of the columns that a
// Selection asks for, as integers, however the file stores them.

// A Reader is a Format that reads its files, whichever program wrote them. It is
// chosen by its Magic. A file with no known magic is text.
type Reader interface {
	Embedder
	// Read opens a file that may be damaged or hostile. Its error is a refusal only
	// where the file may be sound, and summa cannot read it.
	Read(file io.ReaderAt, size int64) (Source, error)
}

// A Source is the rows of one file.
type Source interface {
	Contents() Contents
	// Next returns the next block, or io.EOF.
	Next() (Block, error)
}

// UnknownRows is the Rows of a file that must be read to be counted.
const UnknownRows = -1

// Contents is what a file shows before its rows are read.
type Contents struct {
	Columns int
	// Names holds the name of each column in lower case, or is nil.
	Names []string
	// HoldsWords says of each named column whether it is known not to hold numbers.
	HoldsWords []bool
	Rows       int64
	// Record is summa's record, if the file holds one.
	Record []byte
	// IsOriginal is set where summa wrote the file, and no program has saved it
	// since. Types then holds the type of each column.
	IsOriginal bool
	Types      []string
	// Text is nil unless the file is text. Only the rows of a text have an order.
	Text *textfile.Layout
}

// TypeDouble is the type of ColumnLog10.
const TypeDouble = "double"

// FindColumn returns the column that a user chose by its name, or its number from 1.
func FindColumn(names []string, columns int, choice string) (int, error) {
	if column := slices.Index(names, strings.ToLower(strings.TrimSpace(choice))); column >= 0 {
		return column, nil
	}
	number, err := strconv.Atoi(choice)
	if err == nil && 1 <= number && number <= columns {
		return number - 1, nil
	}
	hint := fmt.Sprintf("give a number from 1 to %d", columns)
	if names != nil {
		hint += fmt.Sprintf(", or one of %.40q", names[:min(len(names), namesShown)])
	}
	return 0, refusal.Errorf("it has no column %.40q; %s", choice, hint)
}

const namesShown = 8

// A Block is some consecutive rows of a file.
type Block interface {
	// Len returns how many rows a scan will yield.
	Len(selection *Selection) int64
	// Scan calls visit with all the rows in order, at most MaxCells at a time, until
	// it fails or the file does. The cells last for one call. A block is scanned once.
	Scan(selection *Selection, visit func(*Cells) error) error
}

// NoColumn stands for a column that a Selection leaves out.
const NoColumn = -1

// A Selection says which columns to read, counted from 0.
type Selection struct {
	Indices              []int // columns of integers that fit 64 bits
	Value, Digits, Log10 int
	// AsList takes every field of a text for the value of one row.
	AsList bool
}

// MaxCells keeps some rows, with their points and residues, in the first-level cache.
const MaxCells = 512

// Cells are the selected columns of some consecutive rows.
type Cells struct {
	Count int
	// Lines holds the line of each row of a text. In any other file, Before counts
	// the rows that come before these.
	Lines  []int64
	Before int64

	Indices [][]int64
	Values
	Digits []int64
	Log10  []float64
}

// Position returns a row's line, or else its number in the file, from 1.
func (c *Cells) Position(row int) int64 {
	if c.Lines != nil {
		return c.Lines[row]
	}
	return c.Before + int64(row) + 1
}

// Values holds a column of values in one of three forms.
type Values struct {
	Words       []int64
	DoubleWords [][]byte // 16 bytes each, in big-endian two's complement
	Texts       [][]byte // digits with no leading zero, after a '-' if negative
	// Flaws are in row order.
	Flaws []Flaw
}

// A Flaw is a cell that may not hold what its writer meant.
type Flaw struct {
	Row int
	// Problem says why the cell holds no integer. The row's value is then 0.
	Problem string
	// Rounded is set instead where the cell holds an integer in a form that can lose
	// digits. It says what has happened if the value proves wrong.
	Rounded string
}

// AppendText appends the result of parsing a cell as textfile does.
func (v *Values) AppendText(cell, text []byte, isRounded bool, err error) {
	switch row := len(v.Texts); {
	case err != nil:
		v.Flaws = append(v.Flaws, Flaw{Row: row, Problem: err.Error()})
		text = []byte{'0'}
	case isRounded:
		v.Flaws = append(v.Flaws, Flaw{Row: row, Rounded: fmt.Sprintf(
			"%.40s has been rounded, as a spreadsheet does; import the column as text", cell)})
	}
	v.Texts = append(v.Texts, text)
}
