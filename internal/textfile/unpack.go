package textfile

import (
	"bytes"
	"errors"
	"fmt"
	"io"

	"github.com/klauspost/compress/gzip"
	"github.com/klauspost/compress/zstd"

	"github.com/summa/summa/internal/refusal"
)

// codecs are the kinds of compression that are read, by their first bytes.
var codecs = []struct {
	name, signature string
	open            func(io.Reader) (io.Reader, error)
}{
	{"gzip", "\x1f\x8b", func(source io.Reader) (io.Reader, error) { return gzip.NewReader(source) }},
	{"zstd", "\x28\xb5\x2f\xfd", openZstd},
	{"zstd", "\x50\x2a\x4d\x18", openZstd}, // pzstd starts with a frame that is skipped
}

// openZstd asks for no goroutines, so that the decoder needs no closing.
func openZstd(source io.Reader) (io.Reader, error) {
	return zstd.NewReader(source, zstd.WithDecoderConcurrency(1))
}

// lookalikes are what a text may be mistaken for, by their first bytes.
var lookalikes = []struct{ signature, what string }{
	{"\x1f\x8b", "compressed twice; unpack it first"},
	{"\x28\xb5\x2f\xfd", "compressed twice; unpack it first"},
	{"\xfd7zX", "compressed with xz; unpack it first"},
	{"PK\x03\x04", "a zip archive or a workbook; save it as CSV first"},
	{"\xd0\xcf\x11\xe0", "an Excel workbook; save it as CSV first"},
	{"PAR1", "Parquet, not text; write it as CSV or as a b-file"},
	{"ARROW1\x00\x00", "Arrow, not text; write it as CSV or as a b-file"},
	{"\xff\xff\xff\xff", "Arrow, not text; write it as CSV or as a b-file"},
}

// Unpack returns the bytes inside a compressed source, or else its own.
func Unpack(source io.Reader) (_ io.Reader, isPacked bool, _ error) {
	buffered, start, err := peek(source)
	if err != nil {
		return nil, false, err
	}
	for _, codec := range codecs {
		if !bytes.HasPrefix(start, []byte(codec.signature)) {
			continue
		}
		inner, err := codec.open(buffered)
		if err != nil {
			return nil, true, errDamaged(codec.name, err)
		}
		return unpacker{inner, codec.name}, true, nil
	}
	return buffered, false, nil
}

// An unpacker says that its errors are those of the compression.
type unpacker struct {
	io.Reader
	codec string
}

func (u unpacker) Read(data []byte) (int, error) {
	count, err := u.Reader.Read(data)
	if err != nil && !errors.Is(err, io.EOF) {
		err = errDamaged(u.codec, err)
	}
	return count, err
}

func errDamaged(codec string, cause error) error {
	switch {
	case errors.Is(cause, io.ErrUnexpectedEOF):
		return fmt.Errorf("its %s data was cut short", codec)
	case errors.Is(cause, zstd.ErrWindowSizeExceeded):
		return refusal.Errorf("its zstd window is too large; unpack it first")
	}
	return fmt.Errorf("its %s data is damaged: %w", codec, cause)
}

// refuseLookalike returns the source's bytes, unless they are known not to be text.
func refuseLookalike(source io.Reader) (io.Reader, error) {
	buffered, _, err := peek(source)
	if err != nil {
		return nil, err
	}
	// A signature may be longer than what was peeked at, but a pipe is not waited on for more.
	start, _ := buffered.Peek(buffered.Buffered())
	for _, known := range lookalikes {
		if bytes.HasPrefix(start, []byte(known.signature)) {
			return nil, refusal.Errorf("the file is %s", known.what)
		}
	}
	return buffered, nil
}
