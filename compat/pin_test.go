package compat

import (
	"bufio"
	"bytes"
	"encoding/json"
	"flag"
	"os"
	"path/filepath"
	"testing"

	"github.com/summa/summa/kernels"
	"github.com/summa/summa/table"
)

var pin = flag.String("pin", "", "write the files of a release into this folder")

// Every pinned folder has this many parts, of which only the middle one is
// written. Its first and last rows then pin both of the cuts.
const pinnedParts, pinnedPart = 3, 2

// splitParts is how many parts each table of splits.jsonl is cut into.
const splitParts = 7

var extensions = map[string]string{"parquet": ".parquet", "csv": ".csv", "bfile": ".txt"}

// A sample is one line of tables.jsonl.
type sample struct {
	Name       string
	Definition table.Definition
	Input      string // a file in testdata that holds a process's stream
}

// definition returns the sample's table, with its stream if it has one.
func (s sample) definition() table.Definition {
	if s.Input != "" {
		s.Definition.Process.Input = filepath.Join("testdata", s.Input)
	}
	return s.Definition
}

// formats lists those that can hold the sample. A b-file has no extra columns.
func (s sample) formats() []string {
	if len(s.Definition.With) > 0 {
		return []string{"parquet", "csv"}
	}
	return []string{"parquet", "csv", "bfile"}
}

// A split is how a release cut a table into parts.
type split struct {
	Definition table.Definition `json:"definition"`
	Rows       []int64          `json:"rows"`
}

func readLines[T any](t *testing.T, path string) (records []T) {
	t.Helper()
	file, err := os.Open(path)
	if err != nil {
		t.Fatal(err)
	}
	defer func() { _ = file.Close() }()
	for lines := bufio.NewScanner(file); lines.Scan(); {
		var record T
		if err := json.Unmarshal(lines.Bytes(), &record); err != nil {
			t.Fatal(err)
		}
		records = append(records, record)
	}
	return records
}

// TestPin is how scripts/pin-release makes a release's files.
func TestPin(t *testing.T) {
	if *pin == "" {
		t.Skip("it runs only with -pin")
	}
	for _, s := range readLines[sample](t, "testdata/tables.jsonl") {
		for _, format := range s.formats() {
			mustWrite(t, filepath.Join(*pin, s.Name+extensions[format]), s.definition(), table.Options{})
			options := table.Options{Format: format, Parts: pinnedParts, Part: pinnedPart}
			mustWrite(t, filepath.Join(*pin, s.Name+"-"+format), s.definition(), options)
		}
	}
	var splits []split
	for _, definition := range readLines[table.Definition](t, "testdata/splits.jsonl") {
		splits = append(splits, split{definition, rowsOfParts(t, definition)})
	}
	writeLines(t, filepath.Join(*pin, "splits.jsonl"), splits)
	var ids []pinnedID
	for _, family := range kernels.Families() {
		if family.OEIS {
			ids = append(ids, pinID(t, family.Name))
		}
	}
	writeLines(t, filepath.Join(*pin, "ids.jsonl"), ids)
}

func writeLines[T any](t *testing.T, path string, records []T) {
	t.Helper()
	var lines bytes.Buffer
	for _, record := range records {
		if err := json.NewEncoder(&lines).Encode(record); err != nil {
			t.Fatal(err)
		}
	}
	if err := os.WriteFile(path, lines.Bytes(), 0o666); err != nil {
		t.Fatal(err)
	}
}

func mustWrite(t *testing.T, path string, definition table.Definition, options table.Options) table.Stats {
	t.Helper()
	stats, err := table.WriteFile(t.Context(), path, definition, options)
	if err != nil {
		t.Fatal(err)
	}
	return stats
}
