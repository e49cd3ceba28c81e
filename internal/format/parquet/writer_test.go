package parquet

import (
	"bytes"
	"encoding/binary"
	"math"
	"math/big"
	"slices"
	"testing"

	library "github.com/parquet-go/parquet-go"

	"github.com/summa/summa/internal/batch"
	"github.com/summa/summa/internal/format"
	"github.com/summa/summa/internal/grid"
)

// writeOneGroup writes values at x = -3, -2 and so on, three to a page.
func writeOneGroup(t *testing.T, schema format.Schema, values []*big.Int) *library.File {
	t.Helper()
	must := func(err error) {
		if err != nil {
			t.Fatal(err)
		}
	}
	var out bytes.Buffer
	sink := format.NewSink(&out)
	encoder, writer := newPageEncoder(schema), Format.NewWriter(sink, schema)
	chunk := format.Chunk{StartsGroup: true}
	must(encoder.EncodeAxis(&chunk, 0, slices.Values([]grid.Run{{Start: grid.Point{-3}, Count: int64(len(values))}})))
	for page := range slices.Chunk(values, 3) {
		must(writer.Write(&chunk))
		must(sink.Take(&chunk))
		b := batch.Batch{Kind: schema.Kind()}
		for _, value := range page {
			b.AppendBig(value)
		}
		must(b.Finish())
		must(encoder.Encode(&chunk, &format.Rows{Values: &b}))
	}
	must(writer.Write(&chunk))
	must(writer.Close(nil))
	must(sink.Flush())
	file, err := library.OpenFile(bytes.NewReader(out.Bytes()), int64(out.Len()))
	must(err)
	return file
}

// signedValue reads a statistic, or a plain value, of an INT64 or a DECIMAL.
func signedValue(encoded []byte) *big.Int {
	if len(encoded) == wordBytes {
		return big.NewInt(int64(binary.LittleEndian.Uint64(encoded)))
	}
	value := new(big.Int).SetBytes(encoded)
	if encoded[0] >= 0x80 {
		value.Sub(value, new(big.Int).Lsh(big.NewInt(1), 8*decimalBytes))
	}
	return value
}

func TestSignedValuesAndTheirStatistics(t *testing.T) {
	powers := func(base, count int64) (values []*big.Int) {
		for n := range count {
			values = append(values, new(big.Int).Exp(big.NewInt(base), big.NewInt(n), nil))
		}
		return values
	}
	small := []*big.Int{big.NewInt(-5), big.NewInt(-9), big.NewInt(-1), big.NewInt(-7)}
	extremes := []*big.Int{big.NewInt(math.MaxInt64), big.NewInt(math.MinInt64), big.NewInt(0)}
	for typeName, tables := range map[string][][]*big.Int{
		format.TypeInt64:   {powers(-2, 64), small, extremes},
		format.TypeDecimal: {powers(-3, 80), powers(-3, 79), small, extremes},
	} {
		for _, values := range tables {
			for _, schema := range []format.Schema{
				{Compression: compressionZstd}, {Compression: compressionNone, Encoding: encodingPlain},
			} {
				schema.Axes, schema.Type = []string{"x"}, typeName
				checkSigned(t, writeOneGroup(t, schema, values), values)
			}
		}
	}
}

func checkSigned(t *testing.T, file *library.File, values []*big.Int) {
	t.Helper()
	columns := file.Metadata().RowGroups[0].Columns
	for i, want := range [][2]*big.Int{
		{big.NewInt(-3), big.NewInt(int64(len(values) - 4))},
		{slices.MinFunc(values, (*big.Int).Cmp), slices.MaxFunc(values, (*big.Int).Cmp)},
	} {
		statistics := columns[i].MetaData.Statistics
		least, greatest := signedValue(statistics.MinValue), signedValue(statistics.MaxValue)
		if least.Cmp(want[0]) != 0 || greatest.Cmp(want[1]) != 0 {
			t.Errorf("column %d is said to lie from %v to %v, not %v", i, least, greatest, want)
		}
	}
	reader, row := library.NewReader(file), make([]library.Row, 1)
	for i, want := range values {
		if n, err := reader.ReadRows(row); n != 1 {
			t.Fatal(err)
		}
		if row[0][0].Int64() != int64(i-3) || signedValue(row[0][1].Bytes()).Cmp(want) != 0 {
			t.Fatalf("row %d is %v, want %v", i, row[0], want)
		}
	}
	if version := file.Metadata().Version; version != 1 {
		t.Errorf("the footer's version is %d", version)
	}
}
