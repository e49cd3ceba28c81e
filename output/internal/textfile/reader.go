// Package textfile reads tables of numbers as people save them: b-files, CSVs
// and lists, in whichever encoding, line ends and padding they come.
package textfile

import (
	"bufio"
	"bytes"
	"errors"
	"fmt"
	"io"
	"slices"
	"sync"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
)

const (
	// chunkBytes fits the second-level cache, so a chunk is read from memory once.
	chunkBytes = 512 << 10
	// maxLine holds a value of ten million digits, even with thousands marked.
	maxLine = 16 << 20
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

// Open reads as far as the first rows, to learn the text's layout.
func Open(source io.Reader) (*Reader, error) {
	decoded, err := decode(source)
	if err != nil {
		return nil, err
	}
	r := &Reader{source: decoded, line: 1}
	return r, r.findLayout()
}

var signatures = []struct {
	start    string
	encoding encoding.Encoding
	foreign  string
}{
	{start: "\xff\xfe\x00\x00", encoding: utf32.UTF32(utf32.LittleEndian, utf32.UseBOM)},
	{start: "\x00\x00\xfe\xff", encoding: utf32.UTF32(utf32.BigEndian, utf32.UseBOM)},
	{start: "\xff\xfe", encoding: unicode.UTF16(unicode.LittleEndian, unicode.UseBOM)},
	{start: "\xfe\xff", encoding: unicode.UTF16(unicode.BigEndian, unicode.UseBOM)},
	{start: "\x1f\x8b", foreign: "compressed with gzip; unpack it first"},
	{start: "\x28\xb5\x2f\xfd", foreign: "compressed with zstd; unpack it first"},
	{start: "PK\x03\x04", foreign: "a zip archive or a workbook; save it as CSV first"},
	{start: "\xd0\xcf\x11\xe0", foreign: "an Excel workbook; save it as CSV first"},
	{start: "PAR1", foreign: "Parquet, not text; write it as CSV or as a b-file"},
}

// decode returns the source as UTF-8. Other 8-bit encodings need no decoding,
// since digits and separators are the same in all of them.
func decode(source io.Reader) (io.Reader, error) {
	buffered := bufio.NewReader(source)
	start, err := buffered.Peek(4)
	if err != nil && !errors.Is(err, io.EOF) {
		return nil, err
	}
	for _, signature := range signatures {
		switch {
		case !bytes.HasPrefix(start, []byte(signature.start)):
		case signature.encoding == nil:
			return nil, errors.New("the file is " + signature.foreign)
		default:
			return signature.encoding.NewDecoder().Reader(buffered), nil
		}
	}
	// UTF-16 with no mark shows itself by a zero in every other byte.
	if len(start) == 4 && (start[0] == 0) != (start[1] == 0) {
		order := unicode.LittleEndian
		if start[0] == 0 {
			order = unicode.BigEndian
		}
		return unicode.UTF16(order, unicode.IgnoreBOM).NewDecoder().Reader(buffered), nil
	}
	return buffered, nil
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
	text, end := append((*buffer)[:0], r.rest...), 0
	for end == 0 && !r.atEnd {
		if len(text) > maxLine {
			return nil, fmt.Errorf("line %d is longer than %d MiB; a value has at most 10 million digits", r.line, maxLine>>20)
		}
		// The last byte is searched again, in case it is a carriage return.
		searched := max(0, len(text)-1)
		text = slices.Grow(text, chunkBytes)
		n, err := r.source.Read(text[len(text) : len(text)+chunkBytes])
		if r.atEnd = errors.Is(err, io.EOF); err != nil && !r.atEnd {
			return nil, err
		}
		text = text[:len(text)+n]
		if whole := wholeLines(text[searched:]); whole > 0 {
			end, r.midLine = searched+whole, false
		} else if r.isLongList(text, n) {
			end, r.midLine = bytes.LastIndexByte(text, ',')+1, true
		}
	}
	if r.atEnd {
		end = len(text)
	}
	if end == 0 {
		return nil, io.EOF
	}
	*buffer, r.rest = text, append(r.rest[:0], text[end:]...)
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
	if r.midLine || r.List {
		return true
	}
	return r.Columns == 0 && bytes.Count(text, []byte{','}) >= manyEntries && !bytes.ContainsAny(text, "\"#;\t")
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
