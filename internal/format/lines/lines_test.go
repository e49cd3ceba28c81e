package lines

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/summa/summa/internal/batch"
	"github.com/summa/summa/internal/format"
	"github.com/summa/summa/internal/grid"
)

func TestLinesMatchPlainFormatting(t *testing.T) {
	for _, run := range []grid.Run{
		{Start: grid.Point{-7, -20_003, 1}, Axis: 1, Count: 40_010},
		{Start: grid.Point{-100_002, 0, -1}, Axis: 0, Count: 5},
		{Start: grid.Point{1, 2, -10_000}, Axis: 2, Count: 2},
		{Start: grid.Point{math.MaxInt64, -1, -1001}, Axis: 2, Count: 1003},
		{Start: grid.Point{0, 0, -math.MaxInt64}, Axis: 2, Count: 11_000},
		{Start: grid.Point{0, 0, math.MaxInt64 - 10_999}, Axis: 2, Count: 11_000},
	} {
		values := batch.Batch{Kind: batch.Text}
		var want strings.Builder
		for i := range run.Count {
			p, value := run.Start, (i%7-3)*i*i*i
			p[run.Axis] += i
			values.AppendInt(value)
			fmt.Fprintf(&want, "%d;%d;%d;%d\n", p[0], p[1], p[2], value)
		}
		if err := values.Finish(); err != nil {
			t.Fatal(err)
		}
		var chunk format.Chunk
		rows := format.Rows{Runs: slices.Values([]grid.Run{run}), Values: &values}
		err := NewEncoder(Style{Separator: ';', Numbers: 3}, format.Schema{}).Encode(&chunk, &rows)
		if err != nil || string(chunk.Data) != want.String() || chunk.Rows != run.Count {
			t.Errorf("%+v: got %.200q, %v", run, chunk.Data, err)
		}
	}
}
