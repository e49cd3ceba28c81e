package output_test

import (
	"bytes"
	"errors"
	"io"
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/summa/summa/output"
)

func TestReleasedTextReader(t *testing.T) {
	reader, err := output.ReadText(strings.NewReader("Cubes\nx,value,log10\n10,\"1,000\",3.0\n-1,-1,0\n"))
	if err != nil {
		t.Fatal(err)
	}
	if !slices.Equal(reader.Header, []string{"x", "value", "log10"}) || reader.Columns != 3 || reader.FirstLine != 3 ||
		!slices.Equal(reader.Titles, []int64{1}) || reader.List || reader.Wrapped || reader.IsBFile() ||
		reader.Spaced() {
		t.Errorf("the layout is %+v", reader.Layout)
	}
	var chunk *output.TextChunk
	if chunk, err = reader.Next(); err != nil || !chunk.Scan() || chunk.Line != 3 || string(chunk.Fields[0]) != "10" {
		t.Fatalf("the first row is %+v, %v", chunk, err)
	}
	index, indexErr := chunk.Index(0)
	digits, rounded, valueErr := chunk.Natural(1)
	log10, realErr := chunk.Real(2)
	if err := errors.Join(indexErr, valueErr, realErr); err != nil || index != 10 || string(digits) != "1000" ||
		rounded || log10 != 3 {
		t.Errorf("got %d, %s, %v, %v, %v", index, digits, rounded, log10, err)
	}
	chunk.Scan()
	if _, _, err := chunk.Natural(1); err == nil {
		t.Error("-1 was taken for a natural number")
	}
	if chunk.Scan() || chunk.Err() != nil {
		t.Errorf("the chunk goes on: %v", chunk.Err())
	}
	chunk.Release()
	if _, err := reader.Next(); !errors.Is(err, io.EOF) {
		t.Errorf("the text goes on: %v", err)
	}
	if _, err := output.ReadText(strings.NewReader("# nothing\n")); !errors.Is(err, output.ErrNoRows) {
		t.Errorf("an empty text gave %v", err)
	}
	if !output.IsDigits([]byte("007")) || output.IsDigits([]byte("-7")) || output.IsDigits(nil) {
		t.Error("IsDigits is wrong")
	}
}

func TestReleasedParquetReader(t *testing.T) {
	content, err := os.ReadFile("../compat/testdata/27dcefc/A000344.parquet")
	if err != nil {
		t.Fatal(err)
	}
	source := bytes.NewReader(content)
	var file *output.ParquetFile
	if file, err = output.ReadParquet(source, source.Size()); err != nil {
		t.Fatal(err)
	}
	if record, _ := file.Lookup("summa"); !strings.Contains(record, "A000344") {
		t.Errorf("the record is %q", record)
	}
	fields, groups, err := file.Layout()
	if err != nil || fields[0].Name != "n" || fields[0].Type != "int64" || len(groups) != 1 {
		t.Fatalf("the layout is %v, %v, %v", fields, groups, err)
	}
	var column output.ParquetColumn
	column.Start(file, source, 0, 0)
	count, err := column.Fill()
	if err != nil || int64(count) != groups[0] || len(column.Ints) != count ||
		len(column.Bytes)+len(column.Doubles) != 0 {
		t.Fatalf("got %d values, %v", count, err)
	}
	first := column.Ints[0]
	column.Consume(1)
	if len(column.Ints) != count-1 || column.Ints[0] != first+1 {
		t.Errorf("after %d come %v", first, column.Ints)
	}
	if err := column.Finish(); err != nil {
		t.Error(err)
	}
}
