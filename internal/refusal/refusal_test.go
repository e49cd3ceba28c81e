package refusal

import (
	"errors"
	"io"
	"strings"
	"testing"
)

func TestARefusalKeepsItsCause(t *testing.T) {
	err := Errorf("reading: %w", io.EOF)
	if !errors.Is(err, Err) || !errors.Is(err, io.EOF) || err.Error() != "reading: EOF" {
		t.Errorf("got %v", err)
	}
}

func TestAPanicIsAnErrorButNoRefusal(t *testing.T) {
	err := func() (err error) {
		defer Recover(&err)
		panic("out of range")
	}()
	if errors.Is(err, Err) || !strings.Contains(err.Error(), "out of range") {
		t.Errorf("got %v", err)
	}
}

func TestSuggest(t *testing.T) {
	for word, want := range map[string]string{"powre": "power", "FIB": "fibonacci", "fibonaci": "fibonacci", "prime": "", "x": ""} {
		if want != "" {
			want = "did you mean " + want + "? "
		}
		if got := Suggest(word, []string{"power", "fibonacci", "n"}); got != want {
			t.Errorf("%s: got %q", word, got)
		}
	}
}

func TestFigure(t *testing.T) {
	for count, want := range map[float64]string{1234567: "1,234,567", 2.54e13: "2.5e13", 1e308: "over 1e300"} {
		if got := Figure(count); got != want {
			t.Errorf("%g: got %s", count, got)
		}
	}
}
