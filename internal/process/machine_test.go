package process

import (
	"context"
	"errors"
	"fmt"
	"math"
	"math/big"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/summa/summa/internal/batch"
	"github.com/summa/summa/internal/engine"
	"github.com/summa/summa/internal/progress"
	"github.com/summa/summa/internal/vector"
)

// prepared returns a table of the passes over the first blocks.
func prepared(t rapid.TB, spec Spec, last int64, config engine.Config) *passTable {
	config.Scheme = schemePasses
	table, err := New(spec, blocksFrom(1, last), config)
	if err == nil {
		err = table.Prepare(context.Background())
	}
	if err != nil {
		t.Fatalf("%+v: %v", spec, err)
	}
	return table.(*passTable)
}

func TestDecimalSumsMatchBinary(t *testing.T) {
	ctx := t.Context()
	rapid.Check(t, func(t *rapid.T) {
		const last = 25
		spec := Spec{
			Blocks: rapid.SampledFrom([]string{"1", "7", "m", "m*m%11+1"}).Draw(t, "blocks"),
			Start:  rapid.SampledFrom([]string{"t", "-t", "0", "9^t", "-(t%3)*10^40", "-2^63"}).Draw(t, "start"),
		}
		cpu := rapid.SampledFrom(vector.Available()).Draw(t, "cpu")
		table := prepared(t, spec, last, engine.Config{CPU: cpu})
		binary, moved := table.newMachine(), table.newMachine()
		binary.decimalWidth = math.MaxInt
		moved.decimalWidth = 1
		movesAt := rapid.Int64Range(1, last).Draw(t, "movesAt")
		var got, want big.Int
		for binary.block < last {
			err := errors.Join(binary.take(ctx), moved.take(ctx))
			if moved.block == movesAt {
				err = errors.Join(err, moved.pause(ctx))
			}
			out := batch.Batch{Kind: batch.Text, CPU: cpu}
			if err := errors.Join(err, moved.appendStruck(&out), out.Finish()); err != nil {
				t.Fatal(err)
			}
			binary.sum(&want, binary.passes())
			if out.Value(&got, 0).Cmp(&want) != 0 || moved.sum(&got, moved.passes()).Cmp(&want) != 0 {
				t.Fatalf("block %d: got %v, want %v", binary.block, &got, &want)
			}
		}
		if moved.decimal == nil {
			t.Fatal("the sums never moved to decimal")
		}
	})
}

func TestDoubleWordsAreWrittenAsDecimals(t *testing.T) {
	const last = 3000
	table := prepared(t, Spec{Blocks: "9", Start: "-t"}, last, engine.Config{})
	out := batch.Batch{Kind: batch.Decimal}
	if err := errors.Join(table.Filler().Fill(t.Context(), &out, 0, last), out.Finish()); err != nil {
		t.Fatal(err)
	}
	for row := range last {
		want := power(row+1, 9)
		if got := out.Value(new(big.Int), row); got.Cmp(want.Neg(want)) != 0 {
			t.Fatalf("row %d: got %v, want %v", row, got, want)
		}
	}
}

func TestLeastMemoryIsALowerBound(t *testing.T) {
	for _, blocks := range []string{"1", "2", "60", "m", "81-m", "m == 40 ? 300 : 1", "m%2 ? 90 : 3"} {
		const last = 80
		table := prepared(t, Spec{Blocks: blocks, Start: "1"}, last, engine.Config{})
		mc := table.newMachine()
		if err := mc.advanceTo(t.Context(), last, math.MaxInt64); err != nil {
			t.Fatal(err)
		}
		var held int
		for pass := range table.longestKnown() {
			held += max(wordBytes, (mc.sum(new(big.Int), pass).BitLen()+7)/8)
		}
		if table.leastMemory() > float64(held) {
			t.Errorf("--blocks %s holds %d bytes, below the bound of %g", blocks, held, table.leastMemory())
		}
	}
}

// The upper bound on these values is enormous, and the values are not.
func TestARoughEstimateDoesNotRefuse(t *testing.T) {
	spec := Spec{Blocks: "m == 3000 ? 3000 : 1", Start: "t == 1"}
	if _, err := values(spec, blocksFrom(2999, 3000), engine.Config{MaxMemory: 1 << 20}); err != nil {
		t.Error(err)
	}
}

func TestDecimalSumsKeepToTheMemoryLimit(t *testing.T) {
	table := prepared(t, Spec{Blocks: "m", Start: "t%2"}, 5000, engine.Config{MaxMemory: 64 << 10})
	mc := table.newMachine()
	mc.decimalWidth = 1
	err := mc.advanceTo(t.Context(), 5000, 1)
	if mc.decimal == nil || err == nil || !strings.Contains(err.Error(), "pass --max-memory") {
		t.Errorf("got %v", err)
	}
}

// Each of these would take minutes or more. It must report, and stop when it is told to.
func TestLongWorkReportsAndStops(t *testing.T) {
	for _, c := range []struct {
		spec     Spec
		m        int64
		mod      uint64
		activity string
	}{
		{Spec{Blocks: "m%3+1", Start: "t"}, 1e10, 0, "checking the blocks"},
		{Spec{Blocks: "1", Input: spikyInput}, 1e10, 0, "reading the input"},
		{Spec{Blocks: "3", Start: "t%5"}, 1e10, 7, "seeking the first row"},
		{Spec{Blocks: "300000", Start: "t"}, 1, 7, "running a long block's passes"},
		{Spec{Blocks: "999", Start: "t"}, 1e9, 0, "finding the first values"},
		{Spec{Blocks: "5000", Inverse: true}, 2, 0, "undoing a long block"},
	} {
		ctx, stop := context.WithCancel(t.Context())
		ctx = progress.WithListener(ctx, func(activity string, _ float64) {
			if activity == c.activity {
				stop()
			}
		})
		table, err := New(c.spec, blocksFrom(c.m, c.m), engine.Config{Mod: c.mod})
		if err == nil {
			err = table.Prepare(ctx)
		}
		if err == nil {
			err = table.Filler().Fill(ctx, &batch.Batch{Kind: batch.Text}, 0, 1)
		}
		if !errors.Is(err, context.Canceled) {
			t.Errorf("%s: got %v", c.activity, err)
		}
		stop()
	}
}

func TestProvedBlocksNeedNoSurvey(t *testing.T) {
	table := prepared(t, Spec{Blocks: "m%3+1", Start: "t"}, 1e15, engine.Config{})
	if digits := table.Digits(1e15-1, 1); digits < 45 || digits > 50 {
		t.Errorf("the last value, of about m^3, is given %d digits", digits)
	}
}

// BenchmarkSums times both forms of the sums, for the costs in widthForDecimal.
func BenchmarkSums(b *testing.B) {
	for _, cpu := range vector.Available() {
		for _, words := range []int{4, 16, 64, 256} {
			const length, last = 40, 200
			spec := Spec{Blocks: fmt.Sprint(length), Start: fmt.Sprintf("t == 1 ? 2^%d : 1", wordBits*words)}
			table := prepared(b, spec, last, engine.Config{CPU: cpu})
			for form, decimalWidth := range map[string]int{"binary": math.MaxInt, "decimal": 1} {
				b.Run(fmt.Sprintf("cpu=%s/words=%d/%s", cpu, words, form), func(b *testing.B) {
					for b.Loop() {
						mc := table.newMachine()
						mc.decimalWidth = decimalWidth
						if err := mc.advanceTo(b.Context(), last, length); err != nil {
							b.Fatal(err)
						}
					}
					additions := float64(b.N) * last * length * (length - 1) / 2
					b.ReportMetric(float64(b.Elapsed())/additions, "ns/addition")
				})
			}
		}
	}
}
