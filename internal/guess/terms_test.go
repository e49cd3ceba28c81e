package guess

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/summa/summa/internal/refusal"
)

// outcome writes terms with their first index, or else the message of their refusal.
func outcome(t *testing.T, terms Terms, err error) string {
	t.Helper()
	if err == nil {
		return fmt.Sprintf("%d %v %s", terms.First, terms.Values, terms.Omitted)
	}
	if !errors.Is(err, refusal.Err) {
		t.Errorf("%v is not a refusal", err)
	}
	return err.Error()
}

func TestParse(t *testing.T) {
	for text, want := range map[string]string{
		"-1,2,3":                      "[-1 2 3]",
		"−1 +2; 3.":                   "[-1 2 3]",
		"{1, 2, 3, …}":                "[1 2 3]",
		"1,2,3...":                    "[1 2 3]",
		"A000027 ,1,2,3,":             "[1 2 3]",
		"%S A000027 1,\n%T A000027 2": "[1 2]",
		"1, 2 (list; graph; refs)":    "[1 2]",
		"1, 2, ..., 9":                "leaves terms out",
		"1, 2.5":                      "neither an integer",
		"1, 1,024":                    "thousands",
		" , ":                         "give some terms",
		strings.Repeat("7,", 1001):    "only the first 1000",
	} {
		terms, err := Parse(text)
		if got := outcome(t, terms, err); !strings.Contains(got, want) {
			t.Errorf("%.40q gives %.80s; want %s", text, got, want)
		}
	}
}

func TestRead(t *testing.T) {
	for text, want := range map[string]string{
		"# b-file\n-1 5\n0 -6\n1 7\n":        "-1 [5 -6 7]",
		"3 7\n1 5\n2 6\n":                    "1 [5 6 7]",
		"1 5\n2 6\n4 7\n":                    "1 [5 6] the index 3 is missing",
		"1 5\n2 6\n2 7\n":                    "index 2 twice",
		"1 5\n2 six\n":                       "line 2",
		"5\n6\n7\n":                          "0 [5 6 7]",
		"[5, 6, 7]":                          "0 [5 6 7]",
		"5, 9, 7,\n3, 1\n":                   "0 [5 9 7 3 1]",
		"1\n1 1\n1 2 1\n":                    "0 [1 1 1 1 2 1]",
		"n,x,value,digits\n2,3,9,1\n2,4,8,1": "3 [9 8]",
		"n,k,value\n1,0,5\n1,1,6\n2,0,7\n":   "0 [5 6 7]",
		"count,n\n5,1\n9,2\n":                "1 [5 9]",
		"":                                   "no terms",
	} {
		path := filepath.Join(t.TempDir(), "terms")
		if err := os.WriteFile(path, []byte(text), 0o600); err != nil {
			t.Fatal(err)
		}
		terms, err := Read(path, "")
		if got := outcome(t, terms, err); !strings.Contains(got, want) {
			t.Errorf("%q gives %s; want %s", text, got, want)
		}
	}
}
