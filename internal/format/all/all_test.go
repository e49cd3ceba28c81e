package all

import (
	"bytes"
	"slices"
	"testing"

	"github.com/summa/summa/internal/batch"
	"github.com/summa/summa/internal/format"
	"github.com/summa/summa/internal/grid"
)

// writeThreeRows writes (-2)^n for x=-2 and n=1..3, as any caller of a format would.
func writeThreeRows(t *testing.T, f format.Format) []byte {
	schema := format.Schema{Axes: []string{"x", "n"}, Index: 1}
	schema.Record = func() ([]byte, error) { return []byte("the record"), nil }
	must := func(err error) {
		if err != nil {
			t.Fatal(err)
		}
	}
	must(f.Settle(&schema))
	if schema.Type == format.TypeAuto {
		schema.Type = format.TypeInt64
	}
	values := batch.Batch{Kind: schema.Kind()}
	for _, value := range []int64{-2, 4, -8} {
		values.AppendInt(value)
	}
	must(values.Finish())
	runs := slices.Values([]grid.Run{{Start: grid.Point{-2, 1}, Axis: 1, Count: 3}})
	var out bytes.Buffer
	var chunk format.Chunk
	sink := format.NewSink(&out)
	encoder, writer := f.NewEncoder(schema), f.NewWriter(sink, schema)
	if _, ok := f.(format.Grouper); ok {
		for axis := range schema.Axes {
			chunk.StartsGroup = axis == 0
			must(encoder.(format.AxisEncoder).EncodeAxis(&chunk, axis, runs))
			must(writer.Write(&chunk))
			must(sink.Take(&chunk))
		}
	}
	must(encoder.Encode(&chunk, &format.Rows{Runs: runs, Values: &values}))
	must(writer.Write(&chunk))
	must(sink.Take(&chunk))
	must(writer.Close([]byte("the record")))
	must(sink.Flush())
	return out.Bytes()
}

func TestEveryFormatIsFoundAndKeepsItsRecord(t *testing.T) {
	for _, f := range Formats {
		traits := f.Traits()
		if FormFor(Named(traits.Name), "a.b/T"+traits.Extension, false) != f || OfName("T"+traits.Extension) != f {
			t.Errorf("%s is not found by its name or its extension", traits.Name)
		}
		data := writeThreeRows(t, f)
		embedder, ok := f.(format.Embedder)
		if !ok {
			continue
		}
		embedded, err := embedder.LoadRecord(bytes.NewReader(data), int64(len(data)))
		if err != nil || embedded.Damage != nil || string(embedded.Record) != "the record" || OfContent(data) != f {
			t.Errorf("%s: got %+v, %v", traits.Name, embedded, err)
		}
		for length := range data {
			if _, err := embedder.LoadRecord(bytes.NewReader(data[:length]), int64(length)); err == nil {
				t.Errorf("%s: a file cut to %d bytes was loaded", traits.Name, length)
			}
		}
	}
	if Named("json") != nil || OfPath("t.json") != nil || OfContent([]byte("1 1\n")) != nil {
		t.Error("an unknown format was found")
	}
}

func TestTextFormats(t *testing.T) {
	for name, want := range map[string]string{
		"csv":   "x,n,value\n-2,1,-2\n-2,2,4\n-2,3,-8\n",
		"bfile": "1 -2\n2 4\n3 -8\n",
	} {
		if got := string(writeThreeRows(t, Named(name))); got != want {
			t.Errorf("%s: got %q", name, got)
		}
	}
}
