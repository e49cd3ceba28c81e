package misnamed

import (
	"os"
	"path/filepath"
	"strings"
	"testing"
)

func TestWarning(t *testing.T) {
	const fibonacci = "5 5\n6 8\n7 13\n"
	for _, c := range []struct {
		name, content, family string
		mod                   int64
		want                  string
	}{
		{"b000045.txt", fibonacci, "fibonacci", 0, ""},
		{"b000045.txt", fibonacci, "a000045", 0, ""},
		{"b000045.txt", "", "fibonacci", 0, ""},
		{"b000045.txt", "5 5\n6 8\n7 1", "", 0, ""},
		{"b999999.txt", fibonacci, "fibonacci", 0, ""},
		{"b0001080.txt", fibonacci, "fibonacci", 0, ""},
		{"b000108.txt", fibonacci, "fibonacci", 0, "it has 5 at index 5, where that has 42"},
		{"b000045.txt", "5 5\n6 8\n7 14\n", "", 0, "14 at index 7"},
		{"b000142.txt", "1000000000000 1\n", "power", 0, "no such terms"},
		{"b999999.txt", fibonacci, "A000045", 0, "it holds A000045"},
		{"b000045.txt", fibonacci, "A000045", 100, "modulo 100"},
	} {
		path := filepath.Join(t.TempDir(), c.name)
		if err := os.WriteFile(path, []byte(c.content), 0o600); err != nil {
			t.Fatal(err)
		}
		got := Warning(t.Context(), path, c.family, c.mod)
		if !strings.Contains(got, c.want) || (got == "") != (c.want == "") {
			t.Errorf("%+v: got %q", c, got)
		}
	}
}
