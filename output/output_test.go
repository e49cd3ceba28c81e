package output

import (
	"errors"
	"os"
	"path/filepath"
	"slices"
	"testing"

	"github.com/parquet-go/parquet-go"
)

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

// writeSquares writes those of 3 and 4 as a program written against the first release would.
func writeSquares(t *testing.T, path string, schema Schema, rows Rows) {
	rows.Runs = slices.Values([]Run{{Start: [4]int64{3}, Count: 2}})
	file, err := Create(path, 0)
	must(t, err)
	defer file.Discard()
	encoder, writer := NewEncoder(schema), NewWriter(file, schema)
	var chunk Chunk
	if schema.Format == Parquet {
		must(t, encoder.StartGroup(&chunk, rows.Runs))
		must(t, writer.Write(&chunk))
	}
	must(t, encoder.Encode(&chunk, &rows))
	if chunk.Rows() != 2 || chunk.Size() == 0 {
		t.Errorf("the chunk has %d rows in %d bytes", chunk.Rows(), chunk.Size())
	}
	must(t, errors.Join(writer.Write(&chunk), writer.Close([]byte("{}")), file.Flush(false)))
	if !Busy(path) {
		t.Error("a file that is being written is not busy")
	}
	must(t, file.Commit(false))
	if info, err := os.Stat(path); err != nil || info.Size() != writer.Written() || Busy(path) {
		t.Errorf("%d bytes were written, and the file is %v, %v", writer.Written(), info, err)
	}
}

func TestReleasedWritingStillWorks(t *testing.T) {
	path := filepath.Join(t.TempDir(), "t")
	text := Rows{Text: append(make([]byte, 0, 64), "916"...), Starts: []uint32{0, 1}, Ends: []uint32{1, 3}}
	for format, want := range map[Format]string{CSV: "x,value\n3,9\n4,16\n", BFile: "3 9\n4 16\n"} {
		writeSquares(t, path, Schema{Format: format, Axes: []string{"x"}}, text)
		if got, err := os.ReadFile(path); err != nil || string(got) != want {
			t.Errorf("%s: got %q, %v", format, got, err)
		}
	}
	schema := Schema{Format: Parquet, Axes: []string{"x"}, Type: "int64", Compression: "zstd"}
	writeSquares(t, path, schema, Rows{Int64: []uint64{9, 16}})
	type row struct {
		X     int64 `parquet:"x"`
		Value int64 `parquet:"value"`
	}
	if got, err := parquet.ReadFile[row](path); err != nil || !slices.Equal(got, []row{{3, 9}, {4, 16}}) {
		t.Errorf("got %v, %v", got, err)
	}
}

func TestReleasedNamesStillWork(t *testing.T) {
	part := Part{Number: 2, Of: 8, Format: BFile}
	if got, ok := ParsePart("part-00002-of-00008.txt"); !ok || got != part || FormatOf(part.Name()) != BFile {
		t.Errorf("got %+v", got)
	}
	if Sidecar("p.csv") != ".p.csv.json" || FormatOf("t.json") != "" {
		t.Error("a name has changed")
	}
	folder := t.TempDir()
	defer LockFolder(folder)()
	stale := filepath.Join(folder, ".t.summa-0.tmp")
	must(t, os.WriteFile(stale, nil, 0o600))
	entries, err := os.ReadDir(folder)
	must(t, err)
	ClearStale(folder, entries)
	if _, err := os.Stat(stale); err == nil {
		t.Error("a stale file was kept")
	}
	if _, _, err := Resolve(folder); err == nil {
		t.Error("a folder was taken for a file")
	}
	if free, known := FreeSpace(folder); !known || free <= 0 {
		t.Errorf("%v bytes are free", free)
	}
}
