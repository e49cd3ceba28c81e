// Package parquetfile defines the released types output.ParquetFile and
// output.ParquetColumn. A type is known by its package, so they stay here. They only
// forward to the reader of the same name under the module's own internal folder.
package parquetfile

import (
	"io"

	"github.com/summa/summa/internal/parquetfile"
)

// A Type is a column's type: "int64", "decimal", "string" or "double".
type Type string

// A Field is a column's name and type.
type Field struct {
	Name string
	Type Type
}

// A File is the footer of a Parquet file that is laid out as summa writes one.
type File struct {
	file   *parquetfile.File
	fields []parquetfile.Field
	groups []int64
	err    error // of the layout
}

// Open reads a file's footer.
func Open(source io.ReaderAt, size int64) (*File, error) {
	file, err := parquetfile.Open(source, size)
	if err != nil {
		return nil, err
	}
	// The released types have no room for a null, or for any other type of column.
	file.IsOriginal = true
	f := &File{file: file}
	f.fields, f.groups, f.err = file.Layout()
	return f, nil
}

// Lookup returns the footer's entry under a key.
func (f *File) Lookup(key string) (value string, ok bool) { return f.file.Lookup(key) }

// Layout checks that the footer agrees with itself, and returns the columns
// and the number of rows in each row group.
func (f *File) Layout() (fields []Field, groupRows []int64, err error) {
	for _, field := range f.fields {
		fields = append(fields, Field{field.Name, Type(field.Type)})
	}
	return fields, f.groups, f.err
}

// A Column reads one column of one row group, and may be reused for another.
type Column struct {
	// The values that are read and not yet consumed lie in the field for the
	// column's type. A decimal is 16 big-endian bytes.
	Ints    []int64
	Doubles []float64
	Bytes   [][]byte

	column parquetfile.Column
}

// Start turns to a column of a row group. The file's Layout must have passed.
func (c *Column) Start(f *File, source io.ReaderAt, group, column int) {
	c.column.Start(f.file, source, group, f.fields[column])
	c.expose()
}

// Fill returns how many values are at hand, and reads a page if none is.
func (c *Column) Fill() (int, error) {
	defer c.expose()
	return c.column.Fill()
}

// Consume drops the first values at hand.
func (c *Column) Consume(n int) {
	c.column.Consume(n)
	c.expose()
}

// Finish checks, after the last value, that nothing follows it and that the
// chunk's statistics are true.
func (c *Column) Finish() error { return c.column.Finish() }

func (c *Column) expose() {
	c.Ints = c.column.Ints
	c.Doubles = c.column.Doubles
	c.Bytes = c.column.Bytes
}
