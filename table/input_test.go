package table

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
func readInput(t *testing.T, text string, entries int64) (lines, hash string, err error) {
	t.Helper()
	path := filepath.Join(t.TempDir(), "stream")
	if err := os.WriteFile(path, []byte(text), 0o600); err != nil {
		t.Fatal(err)
	}
	in := newInput(&Process{Input: path})
	t.Cleanup(func() {
		if err := in.Close(); err != nil {
			t.Error(err)
		}
	})
	stream, err := in.read(t.Context(), entries)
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
	return passes[0], in.sha256(), nil
}

func TestInputForms(t *testing.T) {
	const want = "3\n0\n18446744073709551616\n"
	for _, text := range []string{
		want,
		"03\r\n0\r\n\r\n18446744073709551616\r\nnot needed, so not read\r\n",
		"# a b-file\n-1 3\n0 0\n1 18446744073709551616\n2 5\n",
		"t,a\n5,3\n7,0\n9,18446744073709551616\n",
		"n,value,digits\n5,3,1\n7,0,1\n9,18446744073709551616,20\n",
		"3, 0, 18446744073709551616, 4, oops",
	} {
		got, hash, err := readInput(t, text, 3)
		if got != want || hash != fmt.Sprintf("%x", sha256.Sum256([]byte(want))) {
			t.Errorf("%q: got %q with hash %s, %v", text, got, hash, err)
		}
	}
}

func TestInputLongEntry(t *testing.T) {
	want := strings.Repeat("9000000071", 9001) + "\n"
	if got, _, err := readInput(t, want, 1); got != want {
		t.Errorf("got %.40q, %v", got, err)
	}
}

func TestInputRefusals(t *testing.T) {
	for text, want := range map[string]string{
		"":                    "no rows of numbers, and these blocks need 3",
		"1\n\n2\n":            "ends at line 3 after 2 entries, and these blocks need 3",
		"1\n-2\n3\n":          "line 2: \"-2\" is not a natural number",
		"1\n2\n1.23457E+15\n": "line 3: \"1.23457E+15\" may have been rounded",
		"a,t\n5,1\n6,2\n7,3":  "looks like an index",
		"1 1\n2 4\n4 16\n":    "line 3 has index 4 after 2",
		"1, 2, 3,\n4, 5, 6\n": "could be a table or one list",
		"1,000\n2,000\n3,000": "line 1: \"000\" could be an entry",
	} {
		if _, _, err := readInput(t, text, 3); !errors.Is(err, refusal.Err) || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: got %v, want a refusal with %q", text, err, want)
		}
	}
}
