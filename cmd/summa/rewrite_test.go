package main

import (
	"bytes"
	"encoding/json"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
)

func TestTheCommandThatInspectShowsWritesTheSameBytes(t *testing.T) {
	needProcesses(t)
	if _, err := exec.LookPath("sh"); err != nil {
		t.Skip("needs a shell")
	}
	for path, command := range map[string]string{
		"it's a $table.parquet": `gen '-n^2 + 3*n!' 0..9 --compression snappy --encoding plain -o "it's a \$table.parquet"`,
		"-t.arrow":              `gen binomial n=0..9 'k=0..(n-1)/2' --mod 7 --type string -o ./-t.arrow`,
		"lines":                 "gen 'a(n) = 2*a(n-1),\n a(0) = 1' 0..999 --max-digits 5 --format arrow -o lines",
		"sum.arrows":            `sum n=0..5 --upper 'i < 2 ? i+1 : i' --term -1 --with digits -o sum.arrows`,
		"struck.parquet":        `process m=1..4 --blocks 3 --start 't*t' --struck -o struck.parquet`,
		"inverse.parquet":       `process m=1..4 --blocks 3 --inverse -o inverse.parquet`,
		"input.parquet":         `process m=1..2 --blocks 2 --input - -o input.parquet`,

		"f/part-00002-of-00002.txt": `gen A000045 0..9 --format bfile --parts 2 -o f`,
	} {
		folder := t.TempDir()
		run := func(name string, args ...string) []byte {
			child := exec.CommandContext(t.Context(), name, args...)
			child.Dir = folder
			child.Stdin = strings.NewReader("5\n6\n7\n8\n")
			out, err := child.CombinedOutput()
			if err != nil {
				t.Fatalf("%q: %v: %s", args, err, out)
			}
			return out
		}
		take := func() []byte {
			content, err := os.ReadFile(filepath.Join(folder, path))
			if err != nil || os.Remove(filepath.Join(folder, path)) != nil {
				t.Fatalf("%s cannot be read and removed: %v", path, err)
			}
			return content
		}
		run("sh", "-c", "summa "+command)
		var found inspection
		if err := json.Unmarshal(run("summa", "inspect", "--json", "--", path), &found); err != nil {
			t.Fatal(err)
		}
		want := take()
		run("sh", "-c", found.Command)
		if !bytes.Equal(take(), want) {
			t.Errorf("%s wrote other bytes than %s", found.Command, command)
		}
	}
}

func TestQuoteKeepsControlCodesOffTheTerminal(t *testing.T) {
	if got, want := quote("a'\x1b[2J"), `$'a\047\033[2J'`; got != want {
		t.Errorf("got %s, want %s", got, want)
	}
}
