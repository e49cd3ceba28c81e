package parquet

import (
	"bytes"
	"encoding/json"
	"fmt"
	"io"
	"strings"
	"sync"

	"github.com/summa/summa/internal/format"
	"github.com/summa/summa/internal/parquetfile"
	"github.com/summa/summa/internal/refusal"
)

// A fileSource yields each row group of a file as a block.
type fileSource struct {
	file       io.ReaderAt
	footer     *parquetfile.File
	fields     []parquetfile.Field
	groupRows  []int64
	rangeIndex *rangeIndex // a column after the fields, or nil

	group  int   // the next row group
	before int64 // the rows before it
}

func (fileFormat) Read(file io.ReaderAt, size int64) (format.Source, error) {
	footer, err := parquetfile.Open(file, size)
	if err != nil {
		return nil, err
	}
	s := &fileSource{file: file, footer: footer, rangeIndex: findRangeIndex(footer)}
	s.fields, s.groupRows, err = footer.Layout()
	return s, err
}

func (s *fileSource) Contents() format.Contents {
	contents := format.Contents{Rows: s.footer.NumRows, IsOriginal: s.footer.IsOriginal}
	if record, ok := s.footer.Lookup(format.RecordKey); ok {
		contents.Record = []byte(record)
	}
	for _, field := range s.fields {
		name := field.Name
		if !contents.IsOriginal { // An original's names must be right to the letter.
			name = strings.ToLower(name)
		}
		least := s.footer.LeastText(field)
		isProse := len(least) > 0 && !bytes.ContainsAny(least, "0123456789")
		contents.Names = append(contents.Names, name)
		contents.Types = append(contents.Types, field.Type)
		contents.HoldsWords = append(contents.HoldsWords, field.Kind == parquetfile.Other || isProse)
	}
	if s.rangeIndex != nil {
		contents.Names = append(contents.Names, strings.ToLower(s.rangeIndex.Name))
		contents.HoldsWords = append(contents.HoldsWords, false)
	}
	contents.Columns = len(contents.Names)
	return contents
}

// A rangeIndex is a column that pandas describes in the footer, and does not store.
type rangeIndex struct {
	Kind, Name        string
	Start, Stop, Step int64
}

// findRangeIndex overlooks the index that pandas gives to a frame that has none.
func findRangeIndex(footer *parquetfile.File) *rangeIndex {
	var pandas struct {
		Indices []rangeIndex `json:"index_columns"`
	}
	text, _ := footer.Lookup("pandas")
	// An index that is stored as a column is listed by its name, and does not decode.
	if json.Unmarshal([]byte(text), &pandas) != nil || len(pandas.Indices) != 1 {
		return nil
	}
	index := pandas.Indices[0]
	isDefault := index.Name == "" && index.Start == 0 && index.Step == 1
	if index.Kind != "range" || isDefault || index.Step < 1 {
		return nil
	}
	// A program that kept the footer may have dropped rows, and pandas then ignores it too.
	if (index.Stop-index.Start-1)/index.Step+1 != footer.NumRows {
		return nil
	}
	if index.Name == "" {
		index.Name = "index"
	}
	return &index
}

func (s *fileSource) Next() (format.Block, error) {
	if s.group == len(s.groupRows) {
		return nil, io.EOF
	}
	block := groupBlock{source: s, group: s.group, before: s.before}
	s.before += s.groupRows[s.group]
	s.group++
	return block, nil
}

type groupBlock struct {
	source *fileSource
	group  int
	before int64
}

func (b groupBlock) Len(*format.Selection) int64 { return b.source.groupRows[b.group] }

// A groupScan reads the selected columns of a row group in step. Its buffers hold
// whole pages, so they are kept for the next group.
type groupScan struct {
	groupBlock
	columns []*columnReader // the first used are in use
	used    int
}

var spareScans = sync.Pool{New: func() any { return new(groupScan) }}

// start returns a reader for a column, or nil for format.NoColumn.
func (s *groupScan) start(column int) *columnReader {
	if column == format.NoColumn {
		return nil
	}
	if s.used == len(s.columns) {
		s.columns = append(s.columns, new(columnReader))
	}
	reader := s.columns[s.used]
	s.used++
	reader.isOriginal = s.source.footer.IsOriginal
	reader.rangeIndex = nil
	if column == len(s.source.fields) {
		reader.rangeIndex = s.source.rangeIndex
		reader.field = parquetfile.Field{Name: reader.rangeIndex.Name, Kind: parquetfile.Signed}
		return reader
	}
	reader.field = s.source.fields[column]
	if reader.field.Kind != parquetfile.Other {
		reader.Start(s.source.footer, s.source.file, s.group, reader.field)
	}
	return reader
}

func (b groupBlock) Scan(selection *format.Selection, visit func(*format.Cells) error) error {
	s := spareScans.Get().(*groupScan)
	defer spareScans.Put(s)
	s.groupBlock = b
	s.used = 0
	var indices []*columnReader
	for _, column := range selection.Indices {
		indices = append(indices, s.start(column))
	}
	value := s.start(selection.Value)
	digits := s.start(selection.Digits)
	log10 := s.start(selection.Log10)

	cells := &format.Cells{Before: b.before, Indices: make([][]int64, len(indices))}
	for end := b.before + b.Len(selection); cells.Before < end; cells.Before += int64(cells.Count) {
		if err := s.fill(cells, end); err != nil {
			return fmt.Errorf("row %d: %w", cells.Before+1, err)
		}
		if err := convert(cells, indices, value, digits, log10); err != nil {
			return err
		}
		if err := visit(cells); err != nil {
			return err
		}
		for _, column := range s.columns[:s.used] {
			column.Consume(cells.Count)
		}
	}
	for _, column := range s.columns[:s.used] {
		if !column.isOriginal {
			continue
		}
		if err := column.Finish(); err != nil {
			return fmt.Errorf("row group %d: %w", b.group+1, err)
		}
	}
	return nil
}

// fill sets the count of the next cells, which end no later than any column's page.
func (s *groupScan) fill(cells *format.Cells, end int64) error {
	cells.Count = int(min(end-cells.Before, format.MaxCells))
	for _, column := range s.columns[:s.used] {
		switch {
		case column.rangeIndex != nil:
			column.countFrom(cells.Before, cells.Count)
			continue
		case column.field.Kind == parquetfile.Other:
			return refusal.Errorf("column %.40q does not hold numbers; choose another with --column", column.field.Name)
		}
		atHand, err := column.Fill()
		if err != nil {
			return err
		}
		cells.Count = min(cells.Count, atHand)
	}
	return nil
}

// convert sets the cells from the values at hand. A nil reader is not selected.
func convert(cells *format.Cells, indices []*columnReader, value, digits, log10 *columnReader) (err error) {
	for i, column := range indices {
		if cells.Indices[i], err = column.indices(cells); err != nil {
			return err
		}
	}
	if digits != nil {
		if cells.Digits, err = digits.indices(cells); err != nil {
			return err
		}
	}
	if log10 != nil {
		if cells.Log10, err = log10.reals(cells.Count); err != nil {
			return err
		}
	}
	if value != nil {
		cells.Values = value.values(cells.Count)
	}
	return nil
}
