package arrow

import (
	"fmt"
	"math"
	"slices"

	"github.com/summa/summa/internal/format"
	"github.com/summa/summa/internal/refusal"
	"github.com/summa/summa/internal/textfile"
)

// A block is one record batch.
type block struct {
	recordBatch
	fields       []field
	dictionaries dictionaries
	before       int64
}

func (b block) Len(*format.Selection) int64 { return b.count }

func (b block) Scan(selection *format.Selection, visit func(*format.Cells) error) error {
	s := scan{block: b, room: arenas.Get().(*arena), columns: map[int]*scanned{}}
	defer arenas.Put(s.room)
	s.room.used = 0
	s.cells.Indices = make([][]int64, len(selection.Indices))
	for total := int(b.count); s.end < total; {
		s.first = s.end
		s.end = min(total, s.first+format.MaxCells)
		if err := s.fill(selection); err != nil {
			return err
		}
		if err := visit(&s.cells); err != nil {
			return err
		}
	}
	return nil
}

// A scan turns the rows of a block from first up to end into cells. The forms that
// summa writes pass almost as they are, and the rarer ones go through text.
type scan struct {
	block
	room       *arena
	columns    map[int]*scanned
	first, end int
	cells      format.Cells

	arrays      [][]byte
	doubleWords []byte
}

// A scanned column has its own room for the words in hand.
type scanned struct {
	*column
	words [format.MaxCells]int64
}

// open loads a column when it is first asked for.
func (s *scan) open(number int) (*scanned, error) {
	if opened := s.columns[number]; opened != nil {
		return opened, nil
	}
	f := s.fields[number]
	stored := f.cellType
	if f.indexType != nil {
		stored = *f.indexType
	}
	if f.bytes == 0 || stored.bytes == 0 {
		return nil, refusal.Errorf("column %.40q does not hold numbers; choose another with --column", f.name)
	}
	loaded, err := s.load(stored, f.before, s.room)
	if err != nil {
		return nil, err
	}
	if f.indexType != nil {
		if loaded.entries, err = s.dictionaries[f.dictionary].load(); err != nil {
			return nil, err
		}
	}
	s.columns[number] = &scanned{column: loaded}
	return s.columns[number], nil
}

// load never returns nil without an error.
func (d dictionary) load() (pieces []*column, err error) {
	pieces = make([]*column, len(d))
	for i, load := range d {
		if pieces[i], err = load(); err != nil {
			return nil, err
		}
	}
	return pieces, nil
}

func (s *scan) fill(selection *format.Selection) (err error) {
	defer recoverDamage(&err)
	cells := &s.cells
	cells.Count = s.end - s.first
	cells.Before = s.before + int64(s.first)
	for i, number := range selection.Indices {
		if cells.Indices[i], err = s.indices(number); err != nil {
			return err
		}
	}
	if selection.Digits != format.NoColumn {
		if cells.Digits, err = s.indices(selection.Digits); err != nil {
			return err
		}
	}
	if selection.Log10 != format.NoColumn {
		if cells.Log10, err = s.reals(selection.Log10); err != nil {
			return err
		}
	}
	if selection.Value != format.NoColumn {
		cells.Values, err = s.values(selection.Value)
	}
	return err
}

// indices returns the cells of a column, which must all fit a word.
func (s *scan) indices(number int) ([]int64, error) {
	c, err := s.open(number)
	if err != nil {
		return nil, err
	}
	if c.isPlain() && c.isNarrow() {
		return s.words(c), nil
	}
	fail := func(row int, problem string) error {
		return fmt.Errorf("row %d, column %.40q: %s", s.cells.Position(row), s.fields[number].name, problem)
	}
	values := s.texts(c)
	for _, flaw := range values.Flaws {
		if flaw.Problem != "" {
			return nil, fail(flaw.Row, flaw.Problem)
		}
	}
	indices := make([]int64, len(values.Texts))
	for row, text := range values.Texts {
		if indices[row], err = textfile.ParseIndex(text); err != nil {
			return nil, fail(row, err.Error())
		}
	}
	return indices, nil
}

func (s *scan) words(c *scanned) []int64 {
	words := c.words[:s.end-s.first]
	if c.bytes < wordBytes {
		for i := range words {
			words[i] = c.word(s.first + i)
		}
		return words
	}
	cells := c.rows(s.first, s.end)
	for i := range words {
		words[i] = wordAt(cells, 0)
		cells = cells[wordBytes:]
	}
	return words
}

// reals returns the cells of a column of doubles. A null is NaN.
func (s *scan) reals(number int) ([]float64, error) {
	if f := s.fields[number]; f.kind != kindFloat || f.bytes != wordBytes || f.indexType != nil {
		return nil, refusal.Errorf("column %.40q does not hold doubles, so it cannot be checked; drop it", f.name)
	}
	c, err := s.open(number)
	if err != nil {
		return nil, err
	}
	reals := s.cells.Log10[:0]
	for i, bits := range s.words(c) {
		reals = append(reals, math.Float64frombits(uint64(bits)))
		if c.isNull(s.first + i) {
			reals[i] = math.NaN()
		}
	}
	return reals, nil
}

func (s *scan) values(number int) (format.Values, error) {
	switch c, err := s.open(number); {
	case err != nil:
		return format.Values{}, err
	case c.isPlain() && c.isNarrow():
		return format.Values{Words: s.words(c)}, nil
	case c.isPlain() && c.bytes == decimalBytes && c.isSigned && c.scale == 0:
		return format.Values{DoubleWords: s.listDoubleWords(c)}, nil
	case c.isPlain() && c.isText() && s.listStrings(c):
		return format.Values{Texts: s.arrays}, nil
	default:
		return s.texts(c), nil
	}
}

// listDoubleWords returns the cells as big-endian double words.
func (s *scan) listDoubleWords(c *scanned) [][]byte {
	cells := c.rows(s.first, s.end)
	s.doubleWords = format.Grow(s.doubleWords[:0], len(cells))
	reverseDecimals(s.doubleWords, cells)
	s.arrays = slices.AppendSeq(s.arrays[:0], slices.Chunk(s.doubleWords, decimalBytes))
	return s.arrays
}

// listStrings sets arrays to the cells, without copying them, if all are plain digits.
func (s *scan) listStrings(c *scanned) bool {
	s.arrays = s.arrays[:0]
	for row := s.first; row < s.end; row++ {
		text := c.text(row)
		if !textfile.IsCanonical(text) {
			return false
		}
		s.arrays = append(s.arrays, text)
	}
	return true
}

// texts is values for any column, one cell at a time.
func (s *scan) texts(c *scanned) (values format.Values) {
	for row := s.first; row < s.end; row++ {
		c.appendCell(&values, row)
	}
	return values
}
