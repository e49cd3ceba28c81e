package verify

import (
	"bytes"
	"fmt"
	"math"
	"path/filepath"
	"slices"
	"strconv"
	"testing"

	"github.com/parquet-go/parquet-go"
	"github.com/parquet-go/parquet-go/compress"
	"pgregory.net/rapid"
)

// foreign returns a file from another writer than summa's.
func foreign[Row any](t rapid.TB, rows []Row, options ...parquet.WriterOption) string {
	var file bytes.Buffer
	if err := parquet.Write(&file, rows, options...); err != nil {
		t.Fatalf("%v", err)
	}
	return file.String()
}

// cubes makes a row of each n from -300 to 299, and its cube.
func cubes[Row any](row func(n, cube int64) Row) (rows []Row) {
	for n := int64(-300); n < 300; n++ {
		rows = append(rows, row(n, n*n*n))
	}
	return rows
}

type plainRow struct {
	N     int64 `parquet:"n"`
	Value int64 `parquet:"value"`
}

func TestForeignTypesAndEncodings(t *testing.T) {
	type row struct {
		N          int32   `parquet:"n,delta"`
		Dictionary *int64  `parquet:"dictionary,optional,dict"`
		Narrow     int32   `parquet:"narrow"`
		Split      float64 `parquet:"split,split"`
		Prefixed   string  `parquet:"prefixed,delta"`
		Listed     string  `parquet:"listed,dict"`
		Nested     []int64 `parquet:"nested,list"`
		Scaled     int64   `parquet:"scaled,decimal(2:18)"`
		Short      [5]byte `parquet:"short,decimal(0:11)"`
	}
	rows := cubes(func(n, cube int64) row {
		text := strconv.FormatInt(cube, 10)
		short := [5]byte{byte(cube >> 32), byte(cube >> 24), byte(cube >> 16), byte(cube >> 8), byte(cube)}
		return row{int32(n), &cube, int32(cube), float64(cube), text, text, []int64{1, 2}, 100 * cube, short}
	})
	codecs := []compress.Codec{
		&parquet.Uncompressed, &parquet.Snappy, &parquet.Gzip, &parquet.Brotli, &parquet.Zstd, &parquet.Lz4Raw,
	}
	for i, codec := range codecs {
		content := foreign(t, rows, parquet.Compression(codec), parquet.DataPageVersion(1+i%2),
			parquet.MaxRowsPerRowGroup(250))
		// The name must not matter.
		path := write(t, filepath.Join(t.TempDir(), "cubes.csv"), content)
		options := against("n^3")
		for _, options.Column = range []string{"dictionary", "narrow", "split", "prefixed", "listed", "scaled",
			"short"} {
			expect(t, codec.String()+" "+options.Column, result(t, path, options),
				"ok: 600 rows; column "+options.Column)
		}
		options.Column = "nested"
		expect(t, "a nested column", result(t, path, options), "refused: does not hold numbers")
		expect(t, "no definition", result(t, path, Options{}), "refused: it has no summa footer")
	}
}

func TestForeignCells(t *testing.T) {
	type optional struct{ Value *int64 }
	type unsigned struct{ Value uint64 }
	type double struct{ Value float64 }
	type scaled struct {
		Value int64 `parquet:"value,decimal(1:18)"`
	}
	for _, c := range []textCase{
		{foreign(t, []optional{{new(int64)}, {nil}}), "0*n", "fault: row 2 (n=1): the cell is null; it should be 0"},
		{foreign(t, []unsigned{{1 << 62}, {1 << 63}}), "2^n 62..63", "ok: 2 rows"},
		{foreign(t, []double{{1 << 70}}), "2^n 70", "ok: 1 rows"},
		{foreign(t, []double{{math.Pow(3, 34)}}), "3^n 34", "fault: rounded|it should be 16677181699666569"},
		{foreign(t, []double{{1.5}}), "n 1", "fault: 1.5 is not an integer"},
		{foreign(t, []scaled{{15}}), "n 1", "fault: 1.5 is not an integer"},
		{foreign(t, []double{{4}, {9}}, parquet.KeyValueMetadata("pandas",
			`{"index_columns":[{"kind":"range","name":"n","start":2,"stop":4,"step":1}]}`)), "n^2", "ok: 2 rows"},
	} {
		expect(t, c.want, result(t, write(t, filepath.Join(t.TempDir(), "t"), c.text), against(c.definition)), c.want)
	}
}

func TestSavedAgainWithItsRecord(t *testing.T) {
	keep := parquet.KeyValueMetadata("summa", `{"format":1,"definition":{"formula":"n^3","axes":["n=-300..299"]},`+
		`"part":1,"parts":1,"split":1,"rows":600,"table_rows":600,"type":"int64"}`)
	rows := cubes(func(n, cube int64) plainRow { return plainRow{n, cube} })
	slices.Reverse(rows)
	folder := t.TempDir()
	path := write(t, filepath.Join(folder, "a.parquet"), foreign(t, rows, keep))
	expect(t, "whole", result(t, path, Options{}), "ok: 600 rows")
	write(t, path, foreign(t, rows[1:], keep))
	expect(t, "filtered", result(t, path, Options{}), "fault: the row n=299 is missing")
	write(t, filepath.Join(folder, "b.parquet"), foreign(t, rows[:1], keep))
	expect(t, "spread over a folder", result(t, folder, Options{}), "ok: 600 rows")
}

func TestPartitionedFolder(t *testing.T) {
	type row struct{ X, Value int64 }
	folder := t.TempDir()
	write(t, filepath.Join(folder, "n=2", "part-0.parquet"), foreign(t, []row{{3, 9}, {2, 4}}))
	write(t, filepath.Join(folder, "n=3", "part-0.parquet"), foreign(t, []row{{2, 8}, {3, 27}}))
	write(t, filepath.Join(folder, "n=3", ".part-0.parquet.crc"), "crc")
	write(t, filepath.Join(folder, "_SUCCESS"), "")
	if got := result(t, folder, against("power")); got != "ok: 4 rows; column ; start ; " {
		t.Error(got)
	}
}

// Rows are dealt out to files in any order, and the counts of faults must be exact.
func TestAnyOrderAcrossFiles(t *testing.T) {
	rapid.Check(t, func(r *rapid.T) {
		total := rapid.IntRange(2, 150).Draw(r, "rows")
		var rows []plainRow
		var want report
		for n := range int64(total) {
			switch rapid.IntRange(0, 60).Draw(r, "fate") {
			case 58:
				want.missing++
			case 59:
				want.misplaced++
				rows = append(rows, plainRow{n, n * n}, plainRow{n, n * n})
			case 60:
				want.wrong++
				rows = append(rows, plainRow{n, n*n + 1})
			default:
				rows = append(rows, plainRow{n, n * n})
			}
		}
		if len(rows) == 0 {
			r.Skip()
		}
		mixed := rapid.IntRange(0, len(rows)).Draw(r, "shuffled")
		copy(rows, rapid.Permutation(rows[:mixed]).Draw(r, "order"))
		cut := rapid.IntRange(0, len(rows)).Draw(r, "cut")
		folder := t.TempDir()
		write(t, filepath.Join(folder, "b"), foreign(r, rows[:cut]))
		write(t, filepath.Join(folder, "a"), foreign(r, rows[cut:]))
		outcome := "fault: " + want.summary(int64(len(rows)))
		if want.missing+want.misplaced+want.wrong == 0 {
			outcome = fmt.Sprintf("ok: %d rows", total)
		}
		expect(t, "shuffled", result(t, folder, against(fmt.Sprintf("n^2 0..%d", total-1))), outcome)
	})
}
