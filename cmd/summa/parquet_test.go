package main

import (
	"bytes"
	"math"
	"math/big"
	"strings"
	"testing"

	"github.com/parquet-go/parquet-go"

	"github.com/summa/summa/table"
)

// parquet-go's own reader shares no page code with the writer.
func TestParquetReadsBack(t *testing.T) {
	for text, kind := range map[string]parquet.Kind{
		"power n=0..2 x=0..17000":           parquet.Int64,
		"binomial n=0..66 k=0..n":           parquet.Int64,
		"binomial n=0 k=1..n":               parquet.Int64,
		"power n=5 x=0..20000":              parquet.FixedLenByteArray,
		"power n=0..37 x=10":                parquet.FixedLenByteArray,
		"power n=0..38 x=10":                parquet.ByteArray,
		"fibonacci n=0..2000":               parquet.ByteArray,
		"power n=300000 x=9..10":            parquet.ByteArray,
		"falling x=9223372036854775807 n=1": parquet.Int64,
		"power n=0..63 x=-2":                parquet.Int64,
		"power n=0..64 x=-2":                parquet.FixedLenByteArray,
		"power n=63 x=-2..2":                parquet.FixedLenByteArray,
		"power n=0..79 x=-3":                parquet.FixedLenByteArray,
		"power n=0..80 x=-3":                parquet.ByteArray,
		"power n=0..9 x=-n..n":              parquet.Int64,
	} {
		def := table.Definition{Family: strings.Fields(text)[0], Axes: strings.Fields(text)[1:]}
		var want []table.Row
		for row, err := range table.Rows(t.Context(), def, table.Options{}) {
			if err != nil {
				t.Fatal(err)
			}
			want = append(want, row)
		}
		def.With = []string{"log10", "digits"}
		for _, options := range []table.Options{
			{}, {Compression: "snappy"}, {Compression: "none"}, {Encoding: "plain"},
		} {
			options.Format = "parquet"
			var data bytes.Buffer
			if _, err := table.Write(t.Context(), &data, def, options); err != nil {
				t.Fatal(err)
			}
			file, err := parquet.OpenFile(bytes.NewReader(data.Bytes()), int64(data.Len()))
			if err != nil {
				t.Fatal(err)
			}
			axes := len(def.Axes)
			if got := file.Schema().Fields()[axes].Type().Kind(); got != kind || file.NumRows() != int64(len(want)) {
				t.Fatalf("%s: %d rows of %v", text, file.NumRows(), got)
			}
			reader, got := parquet.NewReader(file), make([]parquet.Row, 1)
			for _, row := range want {
				if n, err := reader.ReadRows(got); n != 1 {
					t.Fatal(err)
				}
				checkParquetRow(t, got[0], row)
			}
		}
	}
}

func checkParquetRow(t *testing.T, got parquet.Row, want table.Row) {
	for axis, value := range want.Axes {
		if got[axis].Int64() != value {
			t.Fatalf("got %v, want %v", got, want.Axes)
		}
	}
	got = got[len(want.Axes):]
	value := got[0].String()
	if got[0].Kind() == parquet.FixedLenByteArray {
		number := new(big.Int).SetBytes(got[0].ByteArray())
		if number.BitLen() == 128 {
			number.Sub(number, new(big.Int).Lsh(big.NewInt(1), 128))
		}
		value = number.String()
	}
	text := want.Value.String()
	digits := int64(len(strings.TrimPrefix(text, "-")))
	var mantissa big.Float
	exponent := new(big.Float).SetInt(want.Value).MantExp(&mantissa)
	fraction, _ := mantissa.Float64()
	log10 := math.Log10(math.Abs(fraction)) + float64(exponent)*math.Log10(2)
	isNear := got[1].Double() == log10 || math.Abs(got[1].Double()-log10) < 1e-14*(1+log10)
	if value != text || got[2].Int64() != digits || !isNear {
		t.Fatalf("at %v: got %.60s, %v, %v, want %.60s, %v", want.Axes, value, got[1].Double(), got[2], text, log10)
	}
}
