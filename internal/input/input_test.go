package input

import (
	"crypto/sha256"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/summa/summa/internal/refusal"
)

// readInput returns the first entries of a text, one a line, and their hash.
func readInput(t *testing.T, text, column string, entries int64) (lines, hash string, err error) {
	t.Helper()
	path := filepath.Join(t.TempDir(), "stream")
	if err := os.WriteFile(path, []byte(text), 0o600); err != nil {
		t.Fatal(err)
	}
	in := &File{Path: path, Column: column}
	t.Cleanup(func() {
		if err := in.Close(); err != nil {
			t.Error(err)
		}
	})
	stream, err := in.Read(t.Context(), entries)
	if err != nil {
		return "", "", err
	}
	var passes [2]string
	for pass := range passes {
		for entry, err := range stream {
			if err != nil {
				t.Fatal(err)
			}
			passes[pass] += entry.String() + "\n"
		}
	}
	if passes[0] != passes[1] {
		t.Errorf("the stream changed when it was replayed: %.80q, then %.80q", passes[0], passes[1])
	}
	return passes[0], in.SHA256(), nil
}

func TestInputForms(t *testing.T) {
	const want = "3\n0\n18446744073709551616\n"
	for _, text := range []string{
		want,
		"03\r\n0\r\n\r\n18446744073709551616\r\nnot needed, so not read\r\n",
		"# a b-file\n-1 3\n0 0\n1 18446744073709551616\n2 5\n",
		"t,a\n5,3\n6,0\n7,18446744073709551616\n",
		"n,value,digits\n5,3,1\n7,0,1\n9,18446744073709551616,20\n",
		"year,amount\n1990,3\n2000,-0\n2010,18446744073709551616\n",
		"[\n3,\n0,\n18446744073709551616\n]",
		"A000000 ,3,0,18446744073709551616,",
		"3, 0,\n18446744073709551616\n",
		"3\n0\n18,446,744,073,709,551,616\n",
		"3, 0, 18446744073709551616, 4, oops",
	} {
		got, hash, err := readInput(t, text, "", 3)
		if got != want || hash != fmt.Sprintf("%x", sha256.Sum256([]byte(want))) {
			t.Errorf("%q: got %q with hash %s, %v", text, got, hash, err)
		}
	}
}

func TestInputColumnsAndSigns(t *testing.T) {
	for _, c := range []struct{ text, column, want string }{
		{"-1\n\u221218446744073709551616\n", "", "-1 -18446744073709551616"},
		{"value\n1,234\n12,345\n", "", "1234 12345"},
		{"n,Mine,theirs\n1,5,6\n2,7,8\n", "mine", "5 7"},
		{"n,mine,theirs\n1,5,6\n2,7,8\n", "1", "1 2"},
		{"1,234\n12,045\n", "2", "234 45"},
		{"1,2,3\n7,8,9\n", "", "3 9"},
	} {
		got, _, err := readInput(t, c.text, c.column, 2)
		if strings.Join(strings.Fields(got), " ") != c.want {
			t.Errorf("%q, column %q: got %q, %v", c.text, c.column, got, err)
		}
	}
	for text, want := range map[string]string{"a,b\n1,2\n": `no column "3"`, "1, 2, 3": "has no columns"} {
		if _, _, err := readInput(t, text, "3", 1); !errors.Is(err, refusal.Err) ||
			!strings.Contains(err.Error(), want) {
			t.Errorf("%q: got %v, want a refusal with %q", text, err, want)
		}
	}
}

func TestInputLongEntry(t *testing.T) {
	want := strings.Repeat("9000000071", 9001) + "\n"
	if got, _, err := readInput(t, want, "", 1); got != want {
		t.Errorf("got %.40q, %v", got, err)
	}
}

func TestInputRefusals(t *testing.T) {
	for text, want := range map[string]string{
		"":                                     "no rows of numbers, and these blocks need 3",
		"1\n\n2\n":                             "ends at line 3 after 2 entries, and these blocks need 3",
		"1\n2.5\n3\n":                          "line 2: \"2.5\" is not an integer",
		"1,10\n3,30\n2,20\n":                   "line 2 has index 3 after 1",
		"n,a\n1,10\n2,20\n4,40\n":              "line 4 has index 4 after 2",
		"1,234\n12,345\n123,456\n":             "written in thousands",
		"1,234,567\n2,345,678\n3,456,789\n":    "written in thousands",
		"n,value\n1,1,234\n2,2,345\n3,3,456\n": "the header on line 1 has 2",
		"1\n2\n1.23457E+15\n":                  "line 3: \"1.23457E+15\" may have been rounded",
		"a,t\n5,1\n6,2\n7,3":                   "looks like an index",
		"1 1\n2 4\n4 16\n":                     "line 3 has index 4 after 2",
		"1 2 3\n4 5 6\n":                       "could be a table or one list",
		"1,000\n2,000\n3,000":                  "line 1: \"000\" could be an entry",
	} {
		if _, _, err := readInput(t, text, "", 3); !errors.Is(err, refusal.Err) ||
			!strings.Contains(err.Error(), want) {
			t.Errorf("%q: got %v, want a refusal with %q", text, err, want)
		}
	}
}
