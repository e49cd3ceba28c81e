package compat

import (
	"bytes"
	"os"
	"path/filepath"
	"slices"
	"testing"

	"github.com/summa/summa/table"
)

// releases are the folders under testdata, one for each released commit.
var releases = []string{"27dcefc"}

// eachPinned runs a test for every sample in every format of every release.
// The stem is the path of the sample's files, without their endings.
func eachPinned(t *testing.T, test func(t *testing.T, s sample, format, stem string)) {
	for _, release := range releases {
		for _, s := range readLines[sample](t, "testdata/tables.jsonl") {
			for _, format := range s.formats() {
				t.Run(release+"/"+s.Name+"/"+format, func(t *testing.T) {
					test(t, s, format, filepath.Join("testdata", release, s.Name))
				})
			}
		}
	}
}

func mustRead(t *testing.T, path string) []byte {
	t.Helper()
	data, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	return data
}

// mustVerify checks that a path holds every row of a sample, and that they are right.
func mustVerify(t *testing.T, path string, s sample, options table.VerifyOptions) {
	t.Helper()
	if s.Input != "" {
		options.Input = s.definition().Process.Input
	}
	verdict, err := table.Verify(t.Context(), path, options)
	if err != nil {
		t.Fatal(err)
	}
	stem := filepath.Join("testdata", releases[0], s.Name)
	rows := bytes.Count(mustRead(t, stem+".csv"), []byte("\n")) - 1
	if verdict.Rows != int64(rows) {
		t.Errorf("%d rows were checked, and the table has %d", verdict.Rows, rows)
	}
}

func TestReleasedFilesVerify(t *testing.T) {
	eachPinned(t, func(t *testing.T, s sample, format, stem string) {
		var options table.VerifyOptions
		if format != "parquet" {
			options.Definition = s.definition()
		}
		mustVerify(t, stem+extensions[format], s, options)
	})
}

func TestReleasedTextIsWrittenAlike(t *testing.T) {
	eachPinned(t, func(t *testing.T, s sample, format, stem string) {
		if format == "parquet" {
			return // A release may lay out its pages differently.
		}
		path := filepath.Join(t.TempDir(), "table"+extensions[format])
		mustWrite(t, path, s.definition(), table.Options{})
		if !bytes.Equal(mustRead(t, path), mustRead(t, stem+extensions[format])) {
			t.Error("the text differs from the release's")
		}
	})
}

func TestReleasedFoldersResume(t *testing.T) {
	eachPinned(t, func(t *testing.T, s sample, format, stem string) {
		pinned := stem + "-" + format
		folder := filepath.Join(t.TempDir(), "parts")
		if err := os.CopyFS(folder, os.DirFS(pinned)); err != nil {
			t.Fatal(err)
		}
		stats := mustWrite(t, folder, s.definition(), table.Options{Format: format, Parts: pinnedParts})
		if stats.KeptParts != 1 {
			t.Errorf("%d parts were kept, and one was finished", stats.KeptParts)
		}
		kept := "part-00002-of-00003" + extensions[format]
		if !bytes.Equal(mustRead(t, filepath.Join(folder, kept)), mustRead(t, filepath.Join(pinned, kept))) {
			t.Error("the finished part was changed")
		}
		mustVerify(t, folder, s, table.VerifyOptions{})
	})
}

// rowsOfParts returns how many rows each of a table's splitParts parts has. DryRun
// takes as long as it must to count a part's rows, so a slow machine finds the same.
func rowsOfParts(t *testing.T, definition table.Definition) (rows []int64) {
	t.Helper()
	for part := 1; part <= splitParts; part++ {
		estimate, err := table.DryRun(t.Context(), "", definition, table.Options{Parts: splitParts, Part: part})
		if err != nil {
			t.Fatal(err)
		}
		rows = append(rows, estimate.Rows)
	}
	return rows
}

func TestReleasedSplitsAreKept(t *testing.T) {
	for _, release := range releases {
		for line, want := range readLines[split](t, filepath.Join("testdata", release, "splits.jsonl")) {
			if got := rowsOfParts(t, want.Definition); !slices.Equal(got, want.Rows) {
				t.Errorf("%s, line %d: the parts have %v rows, and had %v", release, line+1, got, want.Rows)
			}
		}
	}
}
