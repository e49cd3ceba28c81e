package textfile

import (
	"errors"
	"fmt"
	"io"
	"strings"
	"testing"
	"testing/iotest"

	"golang.org/x/text/encoding/unicode"
)

// readAll returns a text's numbers as "1 1/2 8", with ~ after one that is rounded.
func readAll(source io.Reader) (string, error) {
	r, err := Open(source, SampleRows)
	var rows []string
	for err == nil {
		var chunk *Chunk
		if chunk, err = r.Next(); err != nil {
			break
		}
		for chunk.Scan() {
			var row []string
			for column := range chunk.Fields {
				digits, rounded, err := chunk.Integer(column)
				if err != nil {
					return "", fmt.Errorf("line %d: %w", chunk.Line, err)
				}
				row = append(row, string(digits)+map[bool]string{true: "~"}[rounded])
			}
			rows = append(rows, strings.Join(row, " "))
		}
		err = chunk.Err()
		chunk.Release()
	}
	if !errors.Is(err, io.EOF) {
		return "", err
	}
	return strings.Join(rows, "/"), nil
}

func utf16(text string, order unicode.Endianness, mark unicode.BOMPolicy) string {
	encoded, _ := unicode.UTF16(order, mark).NewEncoder().String(text)
	return encoded
}

// cubes are ways of saving the same three rows.
var cubes = map[string]string{
	"b-file":             "9 729\n10 1000\n11 1331\n",
	"no last newline":    "9 729\n10 1000\n11 1331",
	"BOM":                "\ufeff9 729\n10 1000\n11 1331\n",
	"CRLF":               "9 729\r\n10 1000\r\n11 1331\r\n\x1a",
	"CR":                 "9 729\r10 1000\r11 1331\r",
	"UTF-16":             utf16("x\tvalue\r\n9\t729\r\n10\t1000\r\n11\t1331\r\n", unicode.LittleEndian, unicode.UseBOM),
	"UTF-16 unmarked":    utf16("9 729\n10 1000\n11 1331\n", unicode.BigEndian, unicode.IgnoreBOM),
	"padding":            "   9   729 \n\t10\t1000\t\n11\u00a01331\n",
	"tabs, then spaces":  "9\t\t729\n10 1000\n11\t1331\n",
	"comments":           "# cubes, by caf\xe9\n\n9 729 # odd\n  \n#\n10 1000\n11 1331\n\n# end",
	"title":              "Table of n, a(n) for n = 9..11\n9 729\n10 1000\n11 1331\n",
	"fence":              "```\n9 729\n10 1000\n11 1331\n```\n",
	"CSV":                "x,value\n9,729\n10,1000\n11,1331\n",
	"CSV with no header": "9,729 # odd\n10,1000\n11,1331\n",
	"quotes":             "\"x\",\"value\"\n\"9\",\"729\"\n\"10\",\"1,000\"\n\"11\", \"1,331\"\n",
	"semicolons":         "sep=;\nCubes;\n;\nX ; Value\n9;729,00\n10;1\u00a0000\n11;1331;\n;\n",
	"trailing commas":    "x,value,\n9,729,\n10,1000,\n11,1331,\n,,\n",
	"spelling":           "x,value\n9.0,7.29e2\n010,=\"1000\"\n+11,１３３１\n",
}

func TestWaysOfSaving(t *testing.T) {
	for name, text := range cubes {
		for _, source := range []io.Reader{strings.NewReader(text), iotest.OneByteReader(strings.NewReader(text))} {
			if got, err := readAll(source); got != "9 729/10 1000/11 1331" {
				t.Errorf("%s: got %q, %v", name, got, err)
			}
		}
	}
}

var outcomes = map[string]string{
	"1, 8, 27, 64\n":               "1 8 27 64",
	"[1, 8, 27]":                   "1 8 27",
	"# A000578\n1,8,27, ...":       "1 8 27",
	"1\n8\n":                       "1/8",
	"1 1.23457E+15\n":              "1 1234570000000000~",
	"x;v\n1;1,23457E+15\n":         "1 1234570000000000~",
	"":                             "no rows",
	"# nothing\nx,value\n":         "no rows",
	"1 1\n2 8 9\n":                 "line 2: \"2 8 9\" does not have the 2 column",
	"1 1\r\n\r\n2\r\n":             "line 3: \"2\" does not have",
	"1 1\n2 -8\n":                  "1 1/2 -8",
	"1 1\n2 8.5\n":                 "line 2: \"8.5\" is not an integer",
	"NaN\n2\n":                     "line 1: \"NaN\" is not",
	"1\n#NUM!\n3\n":                "line 2: \"#NUM!\" is not",
	"#REF!,1\n2,8\n":               "line 1: \"#REF!\" is not",
	"t,a\nabout 1,1\n2,8":          "line 2: \"about 1,1\" could be a title",
	"0 x\n1 1\n":                   "line 1: \"x\" is not",
	"about 1\n2\n":                 "line 1: \"about 1\" could be a title or a damaged row",
	"1 1\n10 1.000\n":              "line 2: \"1.000\" could have a decimal mark",
	"x;v\n10;1,000\n":              "line 2: \"1,000\" could have a decimal mark",
	"1 1e999999999\n":              "give all its digits",
	"-2 \u22128\n-1 -001\n-0 -0\n": "-2 -8/-1 -1/0 0",
	"x,v\n1,\"-1,234\"\n2,-1e3\n":  "1 -1234/2 -1000~",
	"1 1\n2 --8\n":                 "line 2: \"--8\" is not an integer",
	"1 1\n2 -\n":                   "line 2: \"-\" is not an integer",
	"  1\n 1 1\n1 2 1\n":           "1/1 1/1 2 1",
	"Pascal\n1,\n1, 1,\n1, 2, 1\n": "1/1 1/1 2 1",
	"1;\n1, -1;\n1, -2, 1;\n":      "1/1 -1/1 -2 1",
	"1, 1, 2,\n5, 14\n":            "1 1 2/5 14",
	"[\n 1,\n -2,\n \"3\"\n]\n":    "1/-2/3",
	"[[1], [1, 1],\n [1, 2, 1]]":   "1 1 1/1 2 1",
	"[\"1\",\"8\"]":                "1 8",
	"A000108 ,1,1,2,5,\n":          "1 1 2 5",
	"value\n1,234\n2,345\n":        "1234/2345",
	"1,234\n1,234,567\n12\n":       "1234/1234567/12",
	"1\n12\n1 234\n1 234 567\n":    "1/12/1234/1234567",
	"729, 1,000, 1,331":            "\"1,000\" could be one term or several",
	"n,value\n1,1,234\n2,2,345\n":  "line 2 has 3 fields, and the header on line 1 has 2",
	"\x1f\x8b\x08\x00":             "gzip data was cut short",
	strings.Repeat("a\n", 30):      "is this a b-file or a CSV?",
}

func TestListsAndFaults(t *testing.T) {
	for text, want := range outcomes {
		got, err := readAll(strings.NewReader(text))
		if err == nil && got != want || err != nil && !strings.Contains(err.Error(), want) {
			t.Errorf("%q: got %q, %v; want %q", text, got, err, want)
		}
	}
}

// repeated is a text that never ends.
type repeated struct {
	text string
	at   int
}

func (r *repeated) Read(into []byte) (int, error) {
	for i := range into {
		into[i], r.at = r.text[r.at], (r.at+1)%len(r.text)
	}
	return len(into), nil
}

func TestLongLines(t *testing.T) {
	longest := strings.Repeat("7", maxDigits)
	if got, err := readAll(strings.NewReader("1 2\n2 " + longest + "\r\n3 4")); got != "1 2/2 "+longest+"/3 4" {
		t.Errorf("the longest value: got %d bytes, %v", len(got), err)
	}
	if _, err := readAll(strings.NewReader("1 7" + longest)); !errors.Is(err, errTooLong) {
		t.Errorf("one digit more: got %v", err)
	}
	if _, err := readAll(io.MultiReader(strings.NewReader("1 1\n"),
		&repeated{text: "7"})); !strings.Contains(fmt.Sprint(err), "line 2 is longer") {
		t.Errorf("an endless line: got %v", err)
	}
	r, err := Open(&repeated{text: "123, "}, SampleRows)
	if err != nil || !r.List {
		t.Fatalf("an endless list: got %v", err)
	}
	for range 3 {
		chunk, err := r.Next()
		if err != nil || !chunk.Scan() || chunk.Line != 1 || string(chunk.Fields[0]) != "123" ||
			string(chunk.Fields[len(chunk.Fields)-1]) != "123" {
			t.Fatalf("an endless list is not cut between entries: %v", err)
		}
	}
}

func TestCountDigits(t *testing.T) {
	for _, other := range []byte{0, '/', ':', '\n', 0xb0, 0xff} {
		for n := range 90 {
			text := []byte(strings.Repeat("09", 50))
			if text[n] = other; CountDigits(text) != n || CountDigits(text[:n]) != n {
				t.Fatalf("%q: got %d, want %d", text, CountDigits(text), n)
			}
		}
	}
}

// FuzzReader checks that any bytes give digits or one short error, and the same
// however they arrive.
func FuzzReader(f *testing.F) {
	for _, text := range cubes {
		f.Add(text)
	}
	for text := range outcomes {
		f.Add(text)
	}
	f.Fuzz(func(t *testing.T, text string) {
		got, err := readAll(strings.NewReader(text))
		if strings.Trim(got, "-0123456789 /~") != "" ||
			err != nil && (strings.Contains(err.Error(), "\n") || len(err.Error()) > 400) {
			t.Fatalf("got %q, %v", got, err)
		}
		if slowly, slowErr := readAll(iotest.OneByteReader(strings.NewReader(text))); len(text) < 1000 &&
			(slowly != got || fmt.Sprint(slowErr) != fmt.Sprint(err)) {
			t.Fatalf("at once: %q, %v; byte by byte: %q, %v", got, err, slowly, slowErr)
		}
	})
}
