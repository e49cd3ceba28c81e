package arrow_test

import (
	"bytes"
	"context"
	"encoding/binary"
	"errors"
	"fmt"
	"math/big"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/apache/arrow-go/v18/arrow"
	"github.com/apache/arrow-go/v18/arrow/array"
	"github.com/apache/arrow-go/v18/arrow/ipc"
	"github.com/apache/arrow-go/v18/arrow/memory"

	"github.com/summa/summa/table"
)

const endOfStream = "\xff\xff\xff\xff\x00\x00\x00\x00"

func powers(n int, last int) table.Definition {
	return table.Definition{Family: "power", Axes: []string{fmt.Sprint("n=", n), fmt.Sprint("x=-9..", last)}}
}

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func TestEveryTypeComesBackExactly(t *testing.T) {
	const last = 70_000
	for n, wantType := range map[int]string{3: "int64", 7: "decimal(38, 0)", 9: "utf8"} {
		var out, again bytes.Buffer
		must(table.Write(t.Context(), &out, powers(n, last), table.Options{Format: "arrow", Workers: 1}))
		must(table.Write(t.Context(), &again, powers(n, last), table.Options{Format: "arrow", Workers: 3}))
		if !bytes.Equal(out.Bytes(), again.Bytes()) || !bytes.HasSuffix(out.Bytes(), []byte(endOfStream)) {
			t.Errorf("n=%d: the stream depends on the workers, or has no end", n)
		}
		reader := must(ipc.NewReader(&out))
		if got := reader.Schema().Field(2).Type.String(); got != wantType {
			t.Errorf("n=%d: the type is %s", n, got)
		}
		x := int64(-9)
		for reader.Next() {
			rows := reader.RecordBatch()
			for row := range int(rows.NumRows()) {
				got := rows.Column(2).ValueStr(row)
				if decimals, ok := rows.Column(2).(*array.Decimal128); ok {
					got = decimals.Value(row).BigInt().String()
				}
				want := new(big.Int).Exp(big.NewInt(x), big.NewInt(int64(n)), nil)
				if got != want.String() || rows.Column(1).(*array.Int64).Value(row) != x {
					t.Fatalf("%d^%d: got %s", x, n, got)
				}
				x++
			}
		}
		if x != last+1 || reader.Err() != nil {
			t.Errorf("n=%d: the stream ends before x=%d: %v", n, x, reader.Err())
		}
	}
}

func TestAStreamThatFailsHasNoEnd(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	var out bytes.Buffer
	options := table.Options{Format: "arrow", Progress: func(table.Stats, float64) { cancel() }}
	_, err := table.Write(ctx, &out, powers(2, 1e7), options)
	if err == nil || out.Len() == 0 || bytes.HasSuffix(out.Bytes(), []byte(endOfStream)) {
		t.Errorf("%d bytes were written, with the error %v", out.Len(), err)
	}
}

func TestDamageIsAFaultAndNeverAPanic(t *testing.T) {
	decimal := new(big.Int).Exp(big.NewInt(-7), big.NewInt(21), nil)
	lastValue := map[string]string{
		"t.arrow":  new(big.Int).Exp(big.NewInt(-7), big.NewInt(41), nil).String(),
		"t.arrows": string(binary.LittleEndian.AppendUint64(nil, uint64(decimal.Int64()))),
	}
	for name, n := range map[string]int{"t.arrow": 41, "t.arrows": 21} {
		path := filepath.Join(t.TempDir(), name)
		must(table.WriteFile(t.Context(), path, powers(n, -7), table.Options{}))
		whole := must(os.ReadFile(path))
		verify := func(content []byte) error {
			if err := os.WriteFile(path, content, 0o600); err != nil {
				t.Fatal(err)
			}
			_, err := table.Verify(t.Context(), path, table.VerifyOptions{Workers: 1})
			return err
		}
		if err := verify(whole); err != nil {
			t.Fatal(err)
		}
		if verify(append(slices.Clone(whole), whole[:8]...)) == nil {
			t.Errorf("%s passed with bytes after its end", name)
		}
		for length := 8; length < len(whole); length += 4 {
			if err := verify(whole[:length]); err == nil || errors.Is(err, table.ErrRefused) {
				t.Errorf("%s cut to %d bytes: %v", name, length, err)
			}
		}
		// Padding may change unseen, but a changed axis or value must not.
		isCell := make([]bool, len(whole))
		axis := bytes.Index(whole, []byte("\xf7\xff\xff\xff\xff\xff\xff\xff\xf8"))
		for at := axis; at < axis+3*8; at++ {
			isCell[at] = true
		}
		value := bytes.Index(whole, []byte(lastValue[name]))
		for at := range len(lastValue[name]) {
			isCell[value+at] = true
		}
		for at := range whole {
			changed := slices.Clone(whole)
			changed[at] ^= 0x41
			if err := verify(changed); err == nil && isCell[at] {
				t.Errorf("%s passed with byte %d changed", name, at)
			}
		}
	}
}

// saveWithArrowGo writes rows in JSON as a stream and as a file, in two batches.
func saveWithArrowGo(t *testing.T, fields []arrow.Field, rows string, options ...ipc.Option) (paths []string) {
	schema := arrow.NewSchema(fields, nil)
	whole, _, err := array.RecordFromJSON(memory.DefaultAllocator, schema, strings.NewReader(rows))
	if err != nil {
		t.Fatal(err)
	}
	var stream, file bytes.Buffer
	options = append(options, ipc.WithSchema(schema))
	for out, writer := range map[*bytes.Buffer]interface {
		Write(arrow.RecordBatch) error
		Close() error
	}{&stream: ipc.NewWriter(&stream, options...), &file: must(ipc.NewFileWriter(&file, options...))} {
		path := filepath.Join(t.TempDir(), "saved")
		err := errors.Join(writer.Write(whole.NewSlice(0, 1)), writer.Write(whole.NewSlice(1, whole.NumRows())), writer.Close())
		if err = errors.Join(err, os.WriteFile(path, out.Bytes(), 0o600)); err != nil {
			t.Fatal(err)
		}
		paths = append(paths, path)
	}
	return paths
}

func TestOtherWritersTypesAreReadAfterAnyOtherColumns(t *testing.T) {
	types := arrow.PrimitiveTypes
	pair := []arrow.Field{{Name: "a", Type: types.Int8}, {Name: "b", Type: arrow.BinaryTypes.StringView}}
	others := []arrow.Field{
		{Name: "nothing", Type: arrow.Null},
		{Name: "flag", Type: arrow.FixedWidthTypes.Boolean},
		{Name: "pairs", Type: arrow.ListOf(arrow.StructOf(pair...))},
		{Name: "either", Type: arrow.DenseUnionOf(pair, []arrow.UnionTypeCode{0, 1})},
		{Name: "x", Type: types.Int16},
	}
	const row = `{"pairs": [{"b": "longer than a view"}], "either": [0, 1], "x": %d, "value": %s}`
	for _, c := range []struct {
		kind         arrow.DataType
		right, wrong string // for (-3)^3
		shown        string
	}{
		{types.Int8, "-27", "27", "27"},
		{types.Int32, "-27", "null", "the cell is null"},
		{types.Float32, "-27", "-27.5", "-27.5 is not an integer"},
		{types.Float64, "-27", "1e20", "rounded"},
		{&arrow.Decimal64Type{Precision: 9}, "-27", "-28", "-28"},
		{&arrow.Decimal128Type{Precision: 9, Scale: 2}, "-27", "-27.25", "-27.25 is not an integer"},
		{&arrow.Decimal256Type{Precision: 70}, "-27", "-26", "-26"},
		{arrow.BinaryTypes.LargeString, `"-27"`, `"many"`, "many"},
		{arrow.BinaryTypes.StringView, `"-27"`, `"-12345678901234567"`, "-12345678901234567"},
		{&arrow.DictionaryType{IndexType: types.Uint8, ValueType: types.Int64}, "-27", "-29", "-29"},
	} {
		fields := append(slices.Clone(others), arrow.Field{Name: "value", Type: c.kind, Nullable: true})
		for cell, codec := range map[string]ipc.Option{c.right: ipc.WithLZ4(), c.wrong: ipc.WithZstd()} {
			rows := fmt.Sprintf("["+row+","+row+"]", -2, strings.Replace(c.right, "27", "8", 1), -3, cell)
			for _, path := range saveWithArrowGo(t, fields, rows, codec) {
				cubes := table.Definition{Family: "power", Axes: []string{"n=3"}}
				verdict, err := table.Verify(t.Context(), path, table.VerifyOptions{Definition: cubes})
				if cell == c.right && (err != nil || verdict.Rows != 2) {
					t.Errorf("%s: %d rows passed: %v", c.kind, verdict.Rows, err)
				}
				if cell == c.wrong && (err == nil || !strings.Contains(err.Error(), c.shown)) {
					t.Errorf("%s holding %s: %v", c.kind, cell, err)
				}
			}
		}
	}
}
