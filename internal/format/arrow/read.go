package arrow

import (
	"encoding/binary"
	"errors"
	"io"
	"maps"
	"slices"
	"strings"

	"github.com/summa/summa/internal/format"
)

// This file finds the messages of a stream or a file. Their bodies are read by the scans.

var errCutShort = errors.New("the Arrow stream has no end-of-stream marker, so it was cut short")

func (f form) Magic() string {
	if f.isFile {
		return fileMagic
	}
	return continuation
}

func (f form) LoadRecord(file io.ReaderAt, size int64) (format.Embedded, error) {
	source, err := f.Read(file, size)
	if err != nil {
		return format.Embedded{}, err
	}
	record := source.Contents().Record
	if record == nil {
		return format.Embedded{}, format.ErrNoRecord
	}
	return format.Embedded{Record: record}, nil
}

// A source yields each record batch as a block.
type source struct {
	file   *io.SectionReader
	fields []field
	record []byte
	rows   int64
	// waiting holds the offsets of the batches that are still to come, with the dictionaries' among them.
	waiting      []int64
	before       int64 // the rows that were yielded
	dictionaries dictionaries
}

func (f form) Read(file io.ReaderAt, size int64) (_ format.Source, err error) {
	defer recoverDamage(&err)
	s := &source{file: io.NewSectionReader(file, 0, size), dictionaries: dictionaries{}}
	open := s.openStream
	if f.isFile {
		open = s.openFile
	}
	schema, err := open()
	if err != nil {
		return nil, err
	}
	s.record = readRecord(schema)
	if s.fields, err = readFields(schema); err != nil {
		return nil, err
	}
	return s, nil
}

// openStream also sees that the stream ends with its marker, and just there.
func (s *source) openStream() (schema node, err error) {
	first, err := s.readMessage(0)
	if err != nil {
		return node{}, err
	}
	if first.kind != kindSchema {
		return node{}, errDamaged("it does not start with a schema")
	}
	for offset := first.end(); ; {
		found, err := s.readMessage(offset)
		switch {
		case err != nil:
			return node{}, err
		case found.isEnd && found.end() < s.file.Size():
			return node{}, errDamaged("bytes follow the end-of-stream marker, and readers would pass over them")
		case found.isEnd:
			return first.header, nil
		}
		if err := s.add(found); err != nil {
			return node{}, err
		}
		offset = found.end()
	}
}

// openFile goes by the footer, as other readers do.
func (s *source) openFile() (schema node, err error) {
	magicAt := s.file.Size() - int64(len(fileMagic))
	if !s.hasAt(0, fileMagic) || !s.hasAt(magicAt, fileMagic) {
		return node{}, errDamaged("it does not both start and end with ARROW1, so it was cut short or overwritten")
	}
	length, err := s.readLength(magicAt - lengthBytes)
	if err != nil {
		return node{}, err
	}
	data, err := readBytes(s.file, magicAt-lengthBytes-length, length)
	if err != nil {
		return node{}, err
	}
	footer := rootOf(data)
	index := slices.Concat(footer.list(footerDictionaries, blockBytes), footer.list(footerBatches, blockBytes))
	for entry := range slices.Chunk(index, blockBytes) {
		found, err := s.readMessage(wordAt(entry, 0))
		if err != nil {
			return node{}, errDamaged("its footer lists a batch that cannot be read")
		}
		headerBytes := int64(binary.LittleEndian.Uint32(entry[wordBytes:]))
		if found.indexEntry != (indexEntry{found.offset, headerBytes, wordAt(entry, 2)}) {
			return node{}, errDamaged("its footer and a batch differ on that batch's length")
		}
		if err := s.add(found); err != nil {
			return node{}, err
		}
	}
	return footer.child(footerSchema), nil
}

// maxRows keeps counts of rows and of their bytes far from overflow.
const maxRows = 1 << 56

func (s *source) add(found message) error {
	s.waiting = append(s.waiting, found.offset)
	switch found.kind {
	case kindDictionaryBatch:
		return nil
	case kindRecordBatch:
		rows := found.header.GetInt64Slot(slot(batchLength), 0)
		if rows < 0 || rows > maxRows-s.rows {
			return errDamaged("a batch claims %d rows", rows)
		}
		s.rows += rows
		return nil
	}
	return errDamaged("a message is not a batch")
}

type message struct {
	indexEntry
	isEnd  bool // It is the end-of-stream marker.
	kind   byte
	header node
}

func (m message) end() int64 { return m.offset + m.headerBytes + m.bodyBytes }

func (s *source) readMessage(offset int64) (message, error) {
	m := message{indexEntry: indexEntry{offset: offset}}
	if s.hasAt(offset, continuation) { // Files from before Arrow 0.15 have none.
		m.headerBytes += int64(len(continuation))
	}
	length, err := s.readLength(m.end())
	m.headerBytes += lengthBytes
	m.isEnd = length == 0
	if err != nil || m.isEnd {
		return m, err
	}
	data, err := readBytes(s.file, m.end(), length)
	if err != nil {
		return m, err
	}
	root := rootOf(data)
	m.headerBytes += length
	bodyBytes := root.GetInt64Slot(slot(messageBodyLength), 0)
	if err := checkBounds(s.file, m.end(), bodyBytes); err != nil {
		return m, err
	}
	m.bodyBytes = bodyBytes
	m.kind = root.GetByteSlot(slot(messageKind), 0)
	m.header = root.child(messageHeader)
	return m, nil
}

func (s *source) hasAt(offset int64, want string) bool {
	found, _ := readBytes(s.file, offset, int64(len(want))) // What cannot be read does not match.
	return string(found) == want
}

func (s *source) readLength(offset int64) (int64, error) {
	data, err := readBytes(s.file, offset, lengthBytes)
	if err != nil {
		return 0, err
	}
	return int64(binary.LittleEndian.Uint32(data)), nil
}

func checkBounds(file *io.SectionReader, offset, length int64) error {
	switch {
	case offset < 0 || length < 0:
		return errOutOfBounds
	case length > file.Size()-offset:
		return errCutShort
	}
	return nil
}

func readBytes(file *io.SectionReader, offset, length int64) ([]byte, error) {
	if err := checkBounds(file, offset, length); err != nil || length == 0 {
		return nil, err
	}
	data := make([]byte, length)
	_, err := file.ReadAt(data, offset)
	return data, err
}

// wordAt returns one of the words of some bytes.
func wordAt(data []byte, i int) int64 { return int64(binary.LittleEndian.Uint64(data[wordBytes*i:])) }

func (s *source) Contents() format.Contents {
	// Other programs keep the record when they save a table again, and nothing tells
	// their files from summa's. So no file counts as an original.
	contents := format.Contents{Columns: len(s.fields), Rows: s.rows, Record: s.record}
	for _, f := range s.fields {
		contents.Names = append(contents.Names, strings.ToLower(f.name))
		contents.HoldsWords = append(contents.HoldsWords, f.bytes == 0)
	}
	return contents
}

func (s *source) Next() (_ format.Block, err error) {
	defer recoverDamage(&err)
	for len(s.waiting) > 0 {
		found, err := s.readMessage(s.waiting[0])
		if err != nil {
			return nil, err
		}
		s.waiting = s.waiting[1:]
		body := io.NewSectionReader(s.file, found.offset+found.headerBytes, found.bodyBytes)
		if found.kind == kindDictionaryBatch {
			s.addDictionary(found.header, body)
		} else if rows := newRecordBatch(found.header, body); rows.count > 0 {
			next := block{recordBatch: rows, fields: s.fields, dictionaries: s.dictionaries, before: s.before}
			s.before += rows.count
			return next, nil
		}
	}
	return nil, io.EOF
}

// addDictionary changes a copy, since blocks that are being scanned hold the old ones.
func (s *source) addDictionary(header node, body *io.SectionReader) {
	id := header.GetInt64Slot(slot(dictionaryID), 0)
	user := slices.IndexFunc(s.fields, func(f field) bool { return f.indexType != nil && f.dictionary == id })
	if user < 0 {
		return // It serves a child of a column, which is never read.
	}
	var pieces dictionary
	if header.GetBoolSlot(slot(dictionaryIsDelta), false) {
		pieces = slices.Clip(s.dictionaries[id])
	}
	entries := newRecordBatch(header.child(dictionaryBatch), body)
	s.dictionaries = maps.Clone(s.dictionaries)
	s.dictionaries[id] = append(pieces, entries.loadOnce(s.fields[user].cellType))
}
