package table

import (
	"bytes"
	"errors"
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"testing"

	"github.com/summa/summa/internal/plan"
)

func folderContents(t *testing.T, folder string) map[string]string {
	t.Helper()
	entries, err := os.ReadDir(folder)
	contents := map[string]string{}
	for _, entry := range entries {
		data, readErr := os.ReadFile(filepath.Join(folder, entry.Name()))
		contents[entry.Name()], err = string(data), errors.Join(err, readErr)
	}
	if err != nil {
		t.Fatal(err)
	}
	return contents
}

func mustWriteFile(t *testing.T, path string, def Definition, opts Options) Stats {
	t.Helper()
	stats, err := WriteFile(t.Context(), path, def, opts)
	if err != nil {
		t.Fatal(err)
	}
	return stats
}

var partedTables = []Definition{
	gen("power n=5 x=0..9000"), gen("binomial n=0..80 k=0..n"), gen("catalan n=0..3"),
	gen("zigzag n=0..99"), gen("A007318 n=5..500"),
	{Sum: &Sum{Upper: "i+1"}, Axes: []string{"n=0..60", "x=0..2"}},
	{Process: &Process{Blocks: "m", Struck: true}, Axes: []string{"m=1..30"}},
}

func TestPartsJoinToTheWhole(t *testing.T) {
	for _, def := range partedTables {
		var joined []byte
		for part := 1; part <= 7; part++ {
			joined = append(joined, written(t, def, Options{Format: "bfile", Parts: 7, Part: part})...)
		}
		if !bytes.Equal(joined, written(t, def, Options{Format: "bfile"})) {
			t.Errorf("%v: the parts differ from the whole", def)
		}
	}
}

// Released folders resume only while these hold, on every architecture.
func TestSplitVersion1(t *testing.T) {
	want := []string{
		"[1988 1815 1766 1724 1708]",
		"[836 695 635 589 566]",
		"[1 1 1 1 0]",
		"[41 20 15 13 11]",
		"[110 103 97 94 92]",
		"[56 40 33 28 26]",
		"[140 98 83 74 70]",
		"[22287745225714 9615058112750 7392923358772 6220649035230 5483624267585]",
		"[461666 182222 138434 115973 101706]",
		"[1707887674 1005061766 843049204 752512026 691639331]",
		"[4469392 1853338 1422118 1198900 1056253]",
		"[35223 14428 16514 12369 11475]",
		"[603 146 102 80 69]",
		"[446934 185335 142213 119892 105627]",
	}
	defs := append(slices.Clone(partedTables), gen("power n=0..50 x=0..1e12"), gen("factorial n=0..1e6"),
		gen("binomial n=0..1e5 k=0..n"),
		gen("fibonacci n=0..1e7"), gen("fuss-catalan p=1..9 n=0..1e4"),
		gen("superfactorial n=0..999"), gen("power n=0..1e6 x=10"))
	for i, def := range defs {
		p, err := plan.New(t.Context(), def.spec(), nil, "", plan.Options{Parts: 5, Part: 1})
		if err == nil {
			err = p.Cut(t.Context(), 1)
		}
		if err != nil {
			t.Fatal(err)
		}
		var counts []int64
		for part := range 5 {
			counts = append(counts, p.Record(part+1).Rows)
		}
		if got := fmt.Sprint(counts); i >= len(want) || got != want[i] {
			t.Errorf("table %d is split as %q,", i, got)
		}
	}
}

func TestPartsTakeEqualWork(t *testing.T) {
	size := func(part int) float64 {
		return float64(len(written(t, gen("factorial n=0..2000"), Options{Format: "bfile", Parts: 6, Part: part})))
	}
	if ratio := size(6) / size(1); ratio < 0.9 || ratio > 1.1 {
		t.Errorf("the last part is %.2f times the first", ratio)
	}
}

func TestResume(t *testing.T) {
	for _, format := range []string{"parquet", "csv", "bfile"} {
		for _, def := range partedTables {
			folder, opts := filepath.Join(t.TempDir(), "new", "parts"), Options{Format: format, Parts: 4}
			mustWriteFile(t, folder, def, opts)
			want := folderContents(t, folder)
			names, _ := filepath.Glob(filepath.Join(folder, "part-*"))
			err := errors.Join(os.Remove(names[0]), os.Truncate(names[2], int64(len(want[filepath.Base(names[2])])-1)),
				os.WriteFile(filepath.Join(folder, "."+filepath.Base(names[3])+".summa-2.tmp"), []byte("stale"), 0o600))
			if err != nil {
				t.Fatal(err)
			}
			stats := mustWriteFile(t, folder, def, opts)
			if stats.KeptParts != 2 || !maps.Equal(folderContents(t, folder), want) {
				t.Errorf("%v as %s: kept %d, and left %v", def, format, stats.KeptParts,
					slices.Collect(maps.Keys(folderContents(t, folder))))
			}
		}
	}
}

func TestAnotherTableIsRefusedUnlessOverwritten(t *testing.T) {
	old, modular := gen("power n=2 x=1..99"), gen("power n=2 x=1..99")
	modular.Mod = 7
	for _, oldFormat := range []string{"parquet", "csv"} {
		for _, c := range []struct {
			def  Definition
			opts Options
		}{
			{gen("power n=3 x=1..99"), Options{Parts: 3, Format: oldFormat}},
			{modular, Options{Parts: 3, Part: 2, Format: oldFormat}},
			{old, Options{Parts: 2, Format: oldFormat}}, {old, Options{Parts: 3, Format: "bfile"}},
			{old, Options{Parts: 3, Type: "string"}},
		} {
			folder, fresh := t.TempDir(), t.TempDir()
			mustWriteFile(t, folder, old, Options{Parts: 3, Format: oldFormat})
			for _, dir := range []string{folder, fresh} {
				if err := os.WriteFile(filepath.Join(dir, "notes.txt"), []byte("mine"), 0o600); err != nil {
					t.Fatal(err)
				}
			}
			before := folderContents(t, folder)
			_, err := WriteFile(t.Context(), folder, c.def, c.opts)
			if !errors.Is(err, ErrRefused) || !maps.Equal(folderContents(t, folder), before) {
				t.Fatalf("%v %+v: got %v", c.def, c.opts, err)
			}
			mustWriteFile(t, fresh, c.def, c.opts)
			c.opts.Overwrite = true
			mustWriteFile(t, folder, c.def, c.opts)
			if !maps.Equal(folderContents(t, folder), folderContents(t, fresh)) {
				t.Errorf("%v %+v: the overwritten folder differs from a new one", c.def, c.opts)
			}
		}
	}
}

func TestOneTableTypedTwoWaysResumes(t *testing.T) {
	folder := t.TempDir()
	mustWriteFile(t, folder, gen("LONG x=0..1e2 n=2"), Options{Parts: 2})
	stats := mustWriteFile(t, folder, gen("long a=1 n=2 x=0..100"), Options{Parts: 2, Type: "int64", Scheme: "direct"})
	if stats.KeptParts != 2 {
		t.Errorf("kept %d parts", stats.KeptParts)
	}
}

func TestAStrangersPartIsNeverReplaced(t *testing.T) {
	for _, name := range []string{"part-00001-of-00002.csv", "part-00001-of-00003.csv", "part-00001-of-00002.parquet"} {
		for _, opts := range []Options{
			{Parts: 2}, {Parts: 2, Format: "csv"},
			{Parts: 2, Overwrite: true}, {Parts: 2, Format: "csv", Overwrite: true},
		} {
			folder := t.TempDir()
			if err := os.WriteFile(filepath.Join(folder, name), []byte("id,name"), 0o600); err != nil {
				t.Fatal(err)
			}
			_, err := WriteFile(t.Context(), folder, gen("catalan n=0..9"), opts)
			isUntouched := maps.Equal(folderContents(t, folder), map[string]string{name: "id,name"})
			if !errors.Is(err, ErrRefused) || !isUntouched {
				t.Errorf("%s, %+v: got %v", name, opts, err)
			}
		}
	}
}

func TestADamagedPartAmongSoundOnesIsWrittenAgain(t *testing.T) {
	for format, damaged := range map[string]string{
		"parquet": "part-00001-of-00002.parquet", "csv": ".part-00001-of-00002.csv.json",
	} {
		folder, opts := t.TempDir(), Options{Parts: 2, Format: format}
		mustWriteFile(t, folder, gen("catalan n=0..9"), opts)
		want := folderContents(t, folder)
		if err := os.WriteFile(filepath.Join(folder, damaged), []byte("junk"), 0o600); err != nil {
			t.Fatal(err)
		}
		mustWriteFile(t, folder, gen("catalan n=0..9"), opts)
		if !maps.Equal(folderContents(t, folder), want) {
			t.Errorf("%s was not mended", damaged)
		}
	}
}
