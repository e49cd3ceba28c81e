// Package textfile reads tables of integers as people save them: b-files, CSVs
// and lists of terms, in whichever encoding, line ends and padding they come.
//
// Open unpacks and decodes the text, passes over its titles, and works out a
// Layout from the header and the first few rows. The Reader then cuts the rest
// into chunks of whole lines, which any goroutine may scan. A line as programs
// write it is split in one pass over its bytes. Only other lines pay for quotes,
// comments and the ways in which spreadsheets spell numbers. Where a text has two
// meanings, the Layout or an error says so, and nothing is guessed.
package textfile

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"
	"sync"
)

const (
	// chunkBytes fits the second-level cache, so a chunk is read from memory once.
	chunkBytes = 512 << 10
	// maxLine holds a value of ten million digits, even with thousands marked.
	maxLine = 16 << 20
	// SampleRows is how many rows are enough to tell the layouts apart.
	SampleRows = 16
)

// A Reader cuts a text into chunks of whole lines, which any goroutine may scan.
type Reader struct {
	Layout
	source  io.Reader
	rest    []byte // read from the source, but in no chunk yet
	line    int64  // the number of the line on which rest begins
	atEnd   bool
	midLine bool     // the last chunk ended inside a long list
	ahead   []*Chunk // read while the layout was worked out
}

// Open learns a text's layout from up to sampleRows of its first rows. That is
// SampleRows, unless the source is a pipe that may not yet have so many.
func Open(source io.Reader, sampleRows int) (*Reader, error) {
	unpacked, isPacked, err := Unpack(source)
	if err != nil {
		return nil, err
	}
	text, err := refuseLookalike(unpacked)
	if err != nil {
		return nil, err
	}
	decoded, err := decode(text)
	if err != nil {
		return nil, err
	}
	r := &Reader{source: decoded, line: 1}
	if headless, ok := source.(Headless); ok {
		r.source = io.MultiReader(strings.NewReader(headless.Header+"\n"), decoded)
		r.line = 0
	}
	err = r.findLayout(sampleRows)
	r.IsPacked = isPacked
	return r, err
}

// Headless is a source that lacks its header. Open reads the header as line 0.
type Headless struct {
	io.Reader
	Header string
}

// Next returns the next chunk, or io.EOF. It never waits for more of a pipe
// than completes one line.
func (r *Reader) Next() (*Chunk, error) {
	if len(r.ahead) == 0 {
		return r.read()
	}
	chunk := r.ahead[0]
	r.ahead = r.ahead[1:]
	return chunk, nil
}

var buffers = sync.Pool{New: func() any { return new([]byte) }}

func (r *Reader) read() (*Chunk, error) {
	buffer := buffers.Get().(*[]byte)
	text := append((*buffer)[:0], r.rest...)
	end := 0
	for end == 0 && !r.atEnd {
		if len(text) > maxLine {
			return nil, fmt.Errorf("line %d is longer than %d MiB; a value has at most 10 million digits",
				r.line, maxLine>>20)
		}
		// The last byte is searched again, in case it is a carriage return.
		searched := max(0, len(text)-1)
		text = slices.Grow(text, chunkBytes)
		n, err := r.source.Read(text[len(text) : len(text)+chunkBytes])
		r.atEnd = errors.Is(err, io.EOF)
		if err != nil && !r.atEnd {
			return nil, err
		}
		text = text[:len(text)+n]
		if whole := wholeLines(text[searched:]); whole > 0 {
			end = searched + whole
			r.midLine = false
		} else if r.isLongList(text, n) {
			end = bytes.LastIndexByte(text, ',') + 1
			r.midLine = true
		}
	}
	if r.atEnd {
		end = len(text)
	}
	if end == 0 {
		return nil, io.EOF
	}
	*buffer = text
	r.rest = append(r.rest[:0], text[end:]...)
	text = text[:end]
	replaceLoneReturns(text)
	chunk := &Chunk{layout: &r.Layout, buffer: buffer, text: text, Line: r.line - 1}
	r.line += int64(bytes.Count(text, []byte{'\n'}))
	return chunk, nil
}

// isLongList says whether an unfinished line, of which the last bytes are
// fresh, is a list that may be cut at a comma. Such a line may never end.
func (r *Reader) isLongList(text []byte, fresh int) bool {
	const manyEntries = 1000
	if bytes.IndexByte(text[len(text)-fresh:], ',') < 0 {
		return false
	}
	switch {
	case r.midLine:
		return true
	case bytes.Count(text, []byte{','}) < manyEntries:
		return false
	case r.List:
		return !bytes.ContainsRune(text, '#')
	}
	return r.Columns == 0 && !bytes.ContainsAny(text, "\"#;\t")
}

// wholeLines returns the length of the finished lines at the start of text.
func wholeLines(text []byte) int {
	// IndexByte is vectorised and LastIndexByte is not, which a long line feels.
	if bytes.IndexByte(text, '\n') >= 0 {
		return bytes.LastIndexByte(text, '\n') + 1
	}
	if len(text) > 0 && bytes.IndexByte(text, '\r') >= 0 {
		return bytes.LastIndexByte(text[:len(text)-1], '\r') + 1
	}
	return 0
}

func replaceLoneReturns(text []byte) {
	for at := bytes.IndexByte(text, '\r'); at >= 0; at = bytes.IndexByte(text, '\r') {
		if at+1 == len(text) || text[at+1] != '\n' {
			text[at] = '\n'
		}
		text = text[at+1:]
	}
}
