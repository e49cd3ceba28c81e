package table

import (
	"bytes"
	"context"
	"encoding/binary"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/summa/summa/internal/record"
)

func verifyMake(t testing.TB, name string, definition Definition, options Options) string {
	t.Helper()
	path := filepath.Join(t.TempDir(), name)
	if _, err := WriteFile(t.Context(), path, definition, options); err != nil {
		t.Fatal(err)
	}
	return path
}

func verifyRead(t testing.TB, path string) []byte {
	t.Helper()
	content, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	return content
}

// verifyEdit replaces the last occurrence of a text in a file, which in Parquet is the footer's.
func verifyEdit(t *testing.T, path, old, replacement string) {
	t.Helper()
	content := string(verifyRead(t, path))
	at := strings.LastIndex(content, old)
	if at < 0 {
		t.Fatalf("%s does not hold %q", path, old)
	}
	verifyWrite(t, path, content[:at]+replacement+content[at+len(old):])
}

// These files were written by the first release. Never write them again: they
// stand for the files that people keep.
func TestFormat1StillVerifies(t *testing.T) {
	for _, name := range []string{"int64", "decimal", "string"} {
		verifyWant(t, name, verifyOutcome(t, filepath.Join("testdata", "format1-"+name+".parquet"), VerifyOptions{}),
			"ok: 41 rows")
	}
}

func TestVerifyAcceptsWhatIsWritten(t *testing.T) {
	extras := verifyFamily("power n=0..22 x=0..50")
	extras.With = []string{"log10", "digits"}
	for _, definition := range []Definition{
		verifyFamily("power n=2 x=1..300000"), verifyFamily("fibonacci n=0..3000"),
		verifyFamily("binomial n=0..40 k=1..n"),
		verifyFamily("binomial n=0 k=1..n"), verifyFamily("factorial n=5"), extras,
		{Family: "catalan", Axes: []string{"n=0..500"}, Mod: 1000},
		{Sum: &Sum{Upper: "2*i+1"}, Axes: []string{"n=0..30", "x=1"}},
		{Process: &Process{Blocks: "m", Struck: true}, Axes: []string{"m=2..20"}},
		{Process: &Process{Blocks: "4", Inverse: true}, Axes: []string{"m=3..9"}},
	} {
		for _, options := range []Options{
			{Format: "parquet"}, {Format: "parquet", Compression: "snappy", Type: "string", Parts: 3}, {Format: "csv",
				Parts: 3}, {Format: "bfile", Parts: 3},
		} {
			if options.Format == "bfile" && definition.With != nil {
				continue
			}
			path := filepath.Join(t.TempDir(), "table")
			stats, err := WriteFile(t.Context(), path, definition, options)
			if err != nil {
				t.Fatal(err)
			}
			if got, want := verifyOutcome(t, path, VerifyOptions{}), fmt.Sprintf("ok: %d rows; ",
				stats.Rows); got != want {
				t.Errorf("%v as %s: got %s, want %s", definition, options.Format, got, want)
			}
		}
	}
}

func TestVerifyFindsFaultsInParquet(t *testing.T) {
	word := func(v uint64) string { return string(binary.LittleEndian.AppendUint64(nil, v)) }
	for _, c := range []struct{ valueType, old, replacement, want string }{
		{"int64", `"power"`, `"powder`, "fault: not summa's JSON"},
		{"int64", `"power"`, `"tower"`, "fault: the table in its footer is damaged or unknown"},
		{"int64", `"format":1`, `"format":2`, "refused: written by a newer summa"},
		{"int64", `"rows":90`, `"rows":91`, "fault: cannot hold 91 rows"},
		{"int64", "x=10..99", "x=10..98", "fault: it has 89 rows, not 90"},
		{"int64", "x=10..99", "x=0..9e9", "fault: it has 9000000001 rows"},
		{"int64", "x=10..99", "x=09..98", "fault: row 1: the row n=3 x=9 is missing; this row has n=3 x=10"},
		{"int64", `"int64"`, `"int32"`, "fault: its footer calls for"},
		{"int64", word(970299), word(970298), "fault: the statistics of column value are wrong"},
		{"int64", "PAR1", "", "fault: cut short"},
		{"string", "970299", "970298", "fault: fails its checksum"},
		{"int64", `"family":"power","axes":["n=3","x=10..99"]`, `"family":"power","axes":[      "x=10..99"]`,
			"fault: lacks the axis n"},
	} {
		path := verifyMake(t, "t.parquet", verifyFamily("power n=3 x=10..99"),
			Options{Type: c.valueType, Compression: "none"})
		verifyEdit(t, path, c.old, c.replacement)
		verifyWant(t, c.replacement, verifyOutcome(t, path, VerifyOptions{}), c.want)
	}
}

// A footer that names a nearby table stands for a kernel that went wrong: the
// pages are sound, and only the mathematics can tell.
func TestVerifyFindsWrongValuesInSoundPages(t *testing.T) {
	for _, valueType := range []string{"int64", "decimal", "string"} {
		definition := Definition{Sum: &Sum{Upper: "i", Term: "1+(x==77)"}, Axes: []string{"n=2", "x=0..99"}}
		path := verifyMake(t, "t.parquet", definition, Options{Type: valueType})
		verifyEdit(t, path, "x==77", "x==88")
		verifyWant(t, valueType, verifyOutcome(t, path, VerifyOptions{}),
			"fault: row 78 (n=2 x=77): the value 6162 is wrong")
	}
}

func TestVerifyFindsFaultsInFolders(t *testing.T) {
	must := func(err error) {
		if err != nil {
			t.Fatal(err)
		}
	}
	for format, extension := range map[string]string{"parquet": ".parquet", "csv": ".csv"} {
		write := func(words string) string {
			return verifyMake(t, "t", verifyFamily(words), Options{Format: format, Parts: 3})
		}
		part := func(folder string, n int) string {
			return filepath.Join(folder, fmt.Sprintf("part-0000%d-of-00003%s", n, extension))
		}
		copyPart := func(from, to string) {
			verifyWrite(t, to, string(verifyRead(t, from)))
			if format == "csv" {
				verifyWrite(t, record.Sidecar(to), string(verifyRead(t, record.Sidecar(from))))
			}
		}
		for want, damage := range map[string]func(folder string){
			"fault: part-00001-of-00003" + extension + " is missing": func(f string) { must(os.Remove(part(f, 1))) },
			"fault: part-00003-of-00003" + extension + " is missing": func(f string) { must(os.Remove(part(f, 3))) },
			"fault: it holds part 1 of 3, so part 2 is missing": func(f string) {
				copyPart(part(f, 1),
					part(f, 2))
			},
			"fault: belongs to another table": func(f string) {
				copyPart(part(write("power n=4 x=1..900"), 2), part(f, 2))
			},
			"fault: is not one of the parts": func(f string) {
				copyPart(part(f, 1),
					filepath.Join(f, "copy"+extension))
			},
			"fault: does not belong with": func(f string) {
				copyPart(part(f, 1),
					filepath.Join(f, "part-00002-of-00004"+extension))
			},
			"ok: notes is not one of the parts": func(f string) {
				verifyWrite(t,
					filepath.Join(f, "notes"), "")
			},
			"fault: part-00002-of-00003" + extension + ": ": func(f string) {
				must(errors.Join(os.Truncate(part(f, 2), 100), os.Remove(part(f, 3))))
			},
		} {
			folder := write("power n=3 x=1..900")
			damage(folder)
			verifyWant(t, format, verifyOutcome(t, folder, VerifyOptions{}), want)
		}
		folder := write("power n=3 x=1..900")
		verifyWant(t, "one part", verifyOutcome(t, part(folder, 2), VerifyOptions{}), "ok: ")
		verifyWant(t, "a definition", verifyOutcome(t, folder, VerifyOptions{Definition: verifyFamily("power")}),
			"ok: 900 rows")
		verifyWant(t, "only a range", verifyOutcome(t, folder,
			VerifyOptions{Definition: Definition{Axes: []string{"x=1..9"}}}), "refused: a whole definition")
	}
	verifyWant(t, "an empty folder", verifyOutcome(t, t.TempDir(), VerifyOptions{}), "fault: holds no parts")
}

func TestVerifyWithAnInput(t *testing.T) {
	stream := func(text string) string { return verifyWrite(t, filepath.Join(t.TempDir(), "stream"), text) }
	definition := Definition{Process: &Process{Blocks: "2", Input: stream("3\n1\n4\n1\n5\n9\n")},
		Axes: []string{"m=1..3"}}
	path := verifyMake(t, "t.parquet", definition, Options{})
	for input, want := range map[string]string{
		stream("3, 1, 4, 1, 5, 9, 2"): "ok: 3 rows", stream("3,1,4,1,5,8"): "fault: another stream",
		stream("3,1,4"): "refused: need 6", "": "refused: --input",
	} {
		verifyWant(t, input, verifyOutcome(t, path, VerifyOptions{Input: input}), want)
	}
	verifyWant(t, "CSV", verifyOutcome(t, verifyMake(t, "t.csv", definition, Options{}),
		VerifyOptions{Definition: definition}), "ok: 3 rows")
}

func TestVerifyStopsWithItsContext(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := Verify(ctx, verifyMake(t, "t.parquet", verifyFamily("catalan n=0..9"), Options{}),
		VerifyOptions{}); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
}

// FuzzVerify checks that any file gives a verdict or a printable error.
func FuzzVerify(f *testing.F) {
	extras := verifyFamily("binomial n=0..3 k=0..n")
	extras.With = []string{"digits", "log10"}
	for _, valueType := range []string{"int64", "decimal", "string"} {
		f.Add(verifyRead(f, verifyMake(f, "t.parquet", extras, Options{Type: valueType, Compression: "none"})))
	}
	f.Add(verifyRead(f,
		verifyMake(f, "t.parquet", Definition{Sum: &Sum{Upper: "i+1"}, Axes: []string{"n=0..9"}}, Options{})))
	f.Add(verifyRead(f, verifyMake(f, "t.csv", extras, Options{})))
	f.Fuzz(func(t *testing.T, content []byte) {
		var options VerifyOptions
		if !bytes.HasPrefix(content, []byte("PAR1")) {
			options.Definition = verifyFamily("binomial")
		}
		// A sum in a footer may rightly take minutes.
		ctx, cancel := context.WithTimeout(t.Context(), time.Second)
		defer cancel()
		_, err := Verify(ctx, verifyWrite(t, filepath.Join(t.TempDir(), "t"), string(content)), options)
		if err != nil && slices.ContainsFunc([]string{"\x1b", "internal error"},
			func(bad string) bool { return strings.Contains(err.Error(), bad) }) {
			t.Fatalf("%q", err)
		}
	})
}

// A checksum covers the pages, and the rest must be caught by what it means.
func TestVerifySurvivesDamageToAnyByte(t *testing.T) {
	path := verifyMake(t, "t.parquet", verifyFamily("factorial n=0..30"), Options{})
	sound := verifyRead(t, path)
	footerAt := len(sound) - 8 - int(binary.LittleEndian.Uint32(sound[len(sound)-8:]))
	unnoticed := 0
	for at := range sound {
		damaged := bytes.Clone(sound)
		damaged[at] ^= 1 << (at % 8)
		got := verifyOutcome(t, verifyWrite(t, path, string(damaged)), VerifyOptions{})
		if strings.Contains(got, "internal error") {
			t.Errorf("byte %d: %q", at, got)
		}
		if at < footerAt && strings.HasPrefix(got, "ok") {
			unnoticed++
		}
	}
	// Each page's header has a few fields that a required column never uses.
	if unnoticed > 12 {
		t.Errorf("damage to %d of the %d bytes before the footer went unnoticed", unnoticed, footerAt)
	}
}
