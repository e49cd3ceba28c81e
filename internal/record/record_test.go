package record

import (
	"encoding/json"
	"errors"
	"os"
	"path/filepath"
	"reflect"
	"testing"

	"github.com/summa/summa/internal/definition"
	"github.com/summa/summa/internal/format/all"
	"github.com/summa/summa/internal/refusal"
)

func sound() Record {
	return Record{
		Format: Version, Definition: definition.Spec{Family: "power", Axes: []string{"n=2", "x=1..9"}},
		Part: 2, Parts: 3, Split: 1, FirstRow: 3, Rows: 3, TableRows: 9, Length: 4,
	}
}

func encode(t *testing.T, r Record) []byte {
	encoded, err := json.Marshal(r)
	if err != nil {
		t.Fatal(err)
	}
	return encoded
}

func TestDecodeRejectsWhatCannotBe(t *testing.T) {
	for name, damage := range map[string]func(*Record){
		"no version":      func(r *Record) { r.Format = 0 },
		"part past parts": func(r *Record) { r.Part = 4 },
		"too many rows":   func(r *Record) { r.Rows = 7 },
		"late first part": func(r *Record) { r.Part = 1 },
		"short last part": func(r *Record) { r.Part = 3 },
		"unknown column":  func(r *Record) { r.Definition.With = []string{"cube"} },
	} {
		r := sound()
		damage(&r)
		if _, err := Decode(encode(t, r)); err == nil || errors.Is(err, refusal.Err) {
			t.Errorf("%s: got %v", name, err)
		}
	}
	if _, err := Decode([]byte(`{"format":2,"part":"other"}`)); !errors.Is(err, refusal.Err) {
		t.Errorf("a later version gave %v", err)
	}
}

func TestLoadFromASidecar(t *testing.T) {
	path := filepath.Join(t.TempDir(), "part.csv")
	write := func(path string, data []byte) {
		if err := os.WriteFile(path, data, 0o600); err != nil {
			t.Fatal(err)
		}
	}
	write(path, []byte("1 1\n"))
	if _, err := Load(path, nil); !errors.Is(err, ErrNoSidecar) || LooksBegun(path, nil) {
		t.Errorf("with no sidecar: %v", err)
	}
	write(Sidecar(path), encode(t, sound()))
	if file, err := Load(path, nil); err != nil || file.Damage != nil || !reflect.DeepEqual(file.Record, sound()) {
		t.Errorf("got %+v, %v", file, err)
	}
	write(path, []byte("1 1"))
	if file, err := Load(path, nil); err != nil || file.Damage == nil {
		t.Errorf("cut short: %+v, %v", file, err)
	}
}

// A field that Difference overlooks would let two tables share a folder.
func TestDifferenceSeesEveryFieldOfADefinition(t *testing.T) {
	whole := func() *Record {
		return &Record{Definition: definition.Spec{Sum: new(definition.Sum), Process: new(definition.Process)}}
	}
	for _, inner := range []func(*Record) any{
		func(r *Record) any { return &r.Definition },
		func(r *Record) any { return r.Definition.Sum },
		func(r *Record) any { return r.Definition.Process },
	} {
		for field := range reflect.TypeOf(inner(whole())).Elem().Fields() {
			changed := whole()
			switch value := reflect.ValueOf(inner(changed)).Elem().FieldByIndex(field.Index); value.Kind() {
			case reflect.Pointer:
				continue
			case reflect.Bool:
				value.SetBool(true)
			case reflect.Int64:
				value.SetInt(7)
			case reflect.Slice:
				value.Set(reflect.ValueOf([]string{"x"}))
			default:
				value.SetString("x")
			}
			if changed.Difference(whole()) == "" {
				t.Errorf("a change to %s is no difference", field.Name)
			}
		}
	}
}

func TestPartNames(t *testing.T) {
	for _, f := range all.Formats {
		for _, part := range []Part{{1, 1, f}, {7, 100_000, f}} {
			if got, ok := ParsePart(part.Name()); !ok || got != part {
				t.Errorf("%s gives %+v", part.Name(), got)
			}
		}
	}
	for _, name := range []string{
		"part-1-of-2.csv", "part-00003-of-00002.csv", "part-00000-of-00002.csv", "part-00001-of-00002.json",
		"part-00001-of-00002.CSV", "part-00001-of-00002.old.csv", "part-00001-of-00002",
	} {
		if _, ok := ParsePart(name); ok {
			t.Errorf("%s is taken for a part", name)
		}
	}
}
