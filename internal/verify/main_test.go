package verify

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/summa/summa/internal/definition"
	"github.com/summa/summa/internal/proptest"
)

func TestMain(m *testing.M) { proptest.Main(m) }

// against returns the options for a definition and its ranges, such as "power n=3".
func against(words string) Options {
	fields := strings.Fields(words)
	if len(fields) == 0 {
		return Options{}
	}
	return Options{Spec: definition.Spec{Family: fields[0], Axes: fields[1:]}}
}

func write(t *testing.T, path, content string) string {
	t.Helper()
	if err := os.MkdirAll(filepath.Dir(path), 0o700); err != nil {
		t.Fatal(err)
	}
	if err := os.WriteFile(path, []byte(content), 0o600); err != nil {
		t.Fatal(err)
	}
	return path
}

// result sums up a check as "ok: ...", "fault: ..." or "refused: ...".
func result(t *testing.T, path string, options Options) string {
	t.Helper()
	verdict, err := Path(t.Context(), path, options)
	switch {
	case isRefusal(err):
		return "refused: " + err.Error()
	case err != nil:
		return "fault: " + err.Error()
	}
	return fmt.Sprintf("ok: %d rows; column %s; start %s; %s",
		verdict.Rows, verdict.Column, verdict.Start, strings.Join(verdict.Warnings, "; "))
}

// expect checks the kind of a result, and that it has each piece of want between bars.
func expect(t *testing.T, name, got, want string) {
	t.Helper()
	kind, pieces, _ := strings.Cut(want, ": ")
	for piece := range strings.SplitSeq(pieces, "|") {
		if !strings.HasPrefix(got, kind) || !strings.Contains(got, piece) {
			t.Errorf("%s:\n got %s\nwant %s", name, got, want)
			return
		}
	}
}
