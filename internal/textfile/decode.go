package textfile

import (
	"bufio"
	"bytes"
	"errors"
	"io"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
)

// signatureBytes is enough to tell a codec or an encoding.
const signatureBytes = 4

// byteOrderMarks lists UTF-32 first, since one of its marks starts with one of UTF-16's.
var byteOrderMarks = []struct {
	mark     string
	encoding encoding.Encoding
}{
	{"\xff\xfe\x00\x00", utf32.UTF32(utf32.LittleEndian, utf32.UseBOM)},
	{"\x00\x00\xfe\xff", utf32.UTF32(utf32.BigEndian, utf32.UseBOM)},
	{"\xff\xfe", unicode.UTF16(unicode.LittleEndian, unicode.UseBOM)},
	{"\xfe\xff", unicode.UTF16(unicode.BigEndian, unicode.UseBOM)},
}

// decode returns a text as UTF-8. Other 8-bit encodings need no decoding,
// since digits and separators are the same in all of them.
func decode(source io.Reader) (io.Reader, error) {
	buffered, start, err := peek(source)
	if err != nil {
		return nil, err
	}
	for _, known := range byteOrderMarks {
		if bytes.HasPrefix(start, []byte(known.mark)) {
			return known.encoding.NewDecoder().Reader(buffered), nil
		}
	}
	// UTF-16 with no mark shows itself by a zero in every other byte.
	if len(start) == signatureBytes && (start[0] == 0) != (start[1] == 0) {
		order := unicode.LittleEndian
		if start[0] == 0 {
			order = unicode.BigEndian
		}
		return unicode.UTF16(order, unicode.IgnoreBOM).NewDecoder().Reader(buffered), nil
	}
	return buffered, nil
}

// peek returns a source's first bytes, and a reader that still has them.
func peek(source io.Reader) (*bufio.Reader, []byte, error) {
	buffered := bufio.NewReader(source)
	start, err := buffered.Peek(signatureBytes)
	if err != nil && !errors.Is(err, io.EOF) {
		return nil, nil, err
	}
	return buffered, start, nil
}
