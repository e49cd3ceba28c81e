package lines

import (
	"errors"
	"io"
	"sync"

	"github.com/summa/summa/internal/format"
	"github.com/summa/summa/internal/textfile"
)

// Read opens a text in any layout that package textfile knows. A text with no rows
// has no columns either.
func Read(file io.Reader) (format.Source, error) {
	reader, err := textfile.Open(file, textfile.SampleRows)
	if errors.Is(err, textfile.ErrEmpty) {
		return emptyText{}, nil
	}
	return textSource{reader}, err
}

type emptyText struct{}

func (emptyText) Contents() format.Contents   { return format.Contents{Text: new(textfile.Layout)} }
func (emptyText) Next() (format.Block, error) { return nil, io.EOF }

type textSource struct{ reader *textfile.Reader }

func (t textSource) Contents() format.Contents {
	layout := &t.reader.Layout
	return format.Contents{
		Columns: layout.Columns, Names: layout.Header, HoldsWords: layout.HoldsWords,
		Rows: format.UnknownRows, Text: layout,
	}
}

func (t textSource) Next() (format.Block, error) {
	chunk, err := t.reader.Next()
	return textBlock{chunk}, err
}

type textBlock struct{ chunk *textfile.Chunk }

func (b textBlock) Len(selection *format.Selection) int64 {
	b.chunk.AsList = selection.AsList
	return b.chunk.Count()
}

var spareCells = sync.Pool{New: func() any { return new(format.Cells) }}

func (b textBlock) Scan(selection *format.Selection, visit func(*format.Cells) error) error {
	defer b.chunk.Release()
	b.chunk.AsList = selection.AsList
	s := textScan{chunk: b.chunk, selection: selection, visit: visit, cells: spareCells.Get().(*format.Cells)}
	defer spareCells.Put(s.cells)
	s.cells.Indices = append(s.cells.Indices[:0], make([][]int64, len(selection.Indices))...)
	s.reset()
	err := s.run()
	// The rows before a damaged line are still checked.
	if s.cells.Count > 0 {
		if err := s.flush(); err != nil {
			return err
		}
	}
	return err
}

// A textScan gathers the rows of a chunk into cells.
type textScan struct {
	chunk     *textfile.Chunk
	selection *format.Selection
	visit     func(*format.Cells) error
	cells     *format.Cells
}

func (s *textScan) run() error {
	isList := s.chunk.IsList()
	for s.chunk.Scan() {
		column := s.selection.Value
		rows := 1
		if isList {
			column = 0
			rows = len(s.chunk.Fields)
		}
		for i := range rows {
			if err := s.addRow(column + i); err != nil {
				return err
			}
			if s.cells.Count < format.MaxCells {
				continue
			}
			if err := s.flush(); err != nil {
				return err
			}
		}
	}
	return s.chunk.Err()
}

func (s *textScan) addRow(valueColumn int) error {
	cells := s.cells
	for i, column := range s.selection.Indices {
		index, err := s.chunk.Index(column)
		if err != nil {
			return err
		}
		cells.Indices[i] = append(cells.Indices[i], index)
	}
	if column := s.selection.Digits; column != format.NoColumn {
		digits, err := s.chunk.Index(column)
		if err != nil {
			return err
		}
		cells.Digits = append(cells.Digits, digits)
	}
	if column := s.selection.Log10; column != format.NoColumn {
		log10, err := s.chunk.Real(column)
		if err != nil {
			return err
		}
		cells.Log10 = append(cells.Log10, log10)
	}
	if s.selection.Value != format.NoColumn {
		text, isRounded, err := s.chunk.Integer(valueColumn)
		if err == nil && !isRounded {
			cells.Texts = append(cells.Texts, text)
		} else {
			cells.AppendText(s.chunk.Fields[valueColumn], text, isRounded, err)
		}
	}
	cells.Lines = append(cells.Lines, s.chunk.Line)
	cells.Count++
	return nil
}

func (s *textScan) flush() error {
	defer s.reset()
	return s.visit(s.cells)
}

func (s *textScan) reset() {
	cells := s.cells
	for i := range cells.Indices {
		cells.Indices[i] = cells.Indices[i][:0]
	}
	clear(cells.Texts) // They would keep the chunk's memory alive.
	*cells = format.Cells{
		Lines: cells.Lines[:0], Indices: cells.Indices, Digits: cells.Digits[:0], Log10: cells.Log10[:0],
		Values: format.Values{Texts: cells.Texts[:0]},
	}
}
