package process

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"math/big"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/summa/summa/internal/batch"
	"github.com/summa/summa/internal/engine"
	"github.com/summa/summa/internal/expr"
	"github.com/summa/summa/internal/grid"
	"github.com/summa/summa/internal/refusal"
	"github.com/summa/summa/internal/vector"
)

func blocksFrom(first, last int64) grid.Range {
	return grid.Range{Name: "m", First: first, Last: last, Spans: true}
}

// values fills a table in pages, the last first, and checks its estimates.
func values(spec Spec, m grid.Range, config engine.Config) ([]*big.Int, error) {
	const pages = 3
	ctx := context.Background()
	table, err := New(spec, m, config)
	if err != nil {
		return nil, err
	}
	if err := table.Prepare(ctx); err != nil {
		return nil, err
	}
	rows := table.Grid().Rows()
	filler := table.Filler()
	all := make([]*big.Int, rows)
	for _, page := range [pages]int64{2, 0, 1} {
		out := batch.Batch{Kind: batch.Text, CPU: config.CPU}
		first := rows * page / pages
		if err := cmp.Or(filler.Fill(ctx, &out, first, rows*(page+1)/pages-first), out.Finish()); err != nil {
			return nil, err
		}
		for k := range int64(out.Len()) {
			all[first+k] = out.Value(new(big.Int), int(k))
			if digits := table.Digits(first+k, 1); digits < int64(len(new(big.Int).Abs(all[first+k]).String())) {
				return nil, fmt.Errorf("%v is longer than the estimate of %d digits", all[first+k], digits)
			}
		}
	}
	return all, checkFirstAbove(ctx, table, all)
}

// checkFirstAbove tries limits on both sides of some of the values, from two rows.
func checkFirstAbove(ctx context.Context, table engine.Table, all []*big.Int) error {
	middle := new(big.Int).Abs(all[len(all)/2])
	below := new(big.Int).Sub(middle, big.NewInt(int64(middle.Sign())))
	for i, limit := range []*big.Int{big.NewInt(math.MaxInt64), middle, below} {
		first := len(all) / 3 * (i % 2)
		want := slices.IndexFunc(all[first:], func(v *big.Int) bool { return v.CmpAbs(limit) > 0 })
		row, found, err := table.FirstAbove(ctx, int64(first), int64(len(all)-first), limit)
		if err != nil || found != (want >= 0) || found && row != int64(first+want) {
			return fmt.Errorf("from row %d, %v is passed %d rows on, but got %d, %t, %w",
				first, limit, want, row, found, err)
		}
	}
	return nil
}

func inputOf(entries []*big.Int) engine.Input {
	return func(_ context.Context, count int64) (engine.Stream, error) {
		if count != int64(len(entries)) {
			return nil, fmt.Errorf("asked for %d entries of %d", count, len(entries))
		}
		return func(yield func(*big.Int, error) bool) {
			for k := 0; k < len(entries) && yield(entries[k], nil); k++ {
			}
		}, nil
	}
}

// randomStream has entries of one sign, or of both.
func randomStream(t *rapid.T, count int) []*big.Int {
	signs := rapid.SampledFrom([][]int64{{1}, {-1}, {1, -1}}).Draw(t, "signs")
	entry := rapid.Custom(func(t *rapid.T) *big.Int {
		v := new(big.Int).SetUint64(rapid.Uint64().Draw(t, "entry"))
		v.Mul(v, big.NewInt(rapid.SampledFrom(signs).Draw(t, "sign")))
		return v.Lsh(v, rapid.SampledFrom([]uint{0, 0, 0, 60, 300}).Draw(t, "shift"))
	})
	return rapid.SliceOfN(entry, count, count).Draw(t, "stream")
}

func randomConfig(t *rapid.T) engine.Config {
	return engine.Config{
		Mod: rapid.SampledFrom([]uint64{0, 0, 10, math.MaxInt64}).Draw(t, "mod"),
		CPU: rapid.SampledFrom(vector.Available()).Draw(t, "cpu"),
	}
}

func check(t *rapid.T, spec Spec, m grid.Range, config engine.Config, want []*big.Int) {
	var reduced []*big.Int
	for _, v := range want {
		reduced = append(reduced, (&process{config: config}).reduce(v))
	}
	if got, err := values(spec, m, config); err != nil || fmt.Sprint(got) != fmt.Sprint(reduced) {
		t.Fatalf("%+v %s: got %v, %v; want %v", spec, m, got, err, reduced)
	}
}

func power(base, exponent int) *big.Int {
	return new(big.Int).Exp(big.NewInt(int64(base)), big.NewInt(int64(exponent)), nil)
}

func TestSalieFormula(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		n, last := rapid.IntRange(2, 14).Draw(t, "n"), rapid.IntRange(1, 25).Draw(t, "last")
		first, stream := rapid.IntRange(1, last).Draw(t, "first"), randomStream(t, n*last)
		var want []*big.Int
		for m := first; m <= last; m++ {
			total := new(big.Int)
			for i := range m {
				for j := 1; j < n; j++ {
					term := new(big.Int).Mul(power(m-i, n-1-j), power(m-1-i, j-1))
					total.Add(total, term.Mul(term, stream[i*n+j-1]))
				}
			}
			want = append(want, total)
		}
		spec := Spec{Blocks: fmt.Sprint(n), Input: inputOf(stream)}
		check(t, spec, blocksFrom(int64(first), int64(last)), randomConfig(t), want)
	})
}

func TestStruckEntriesMatchWholePasses(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		lengths := rapid.SliceOfN(rapid.IntRange(1, 9), 1, 10).Draw(t, "lengths")
		var source string
		var stream []*big.Int
		blocks, struck := make([][]*big.Int, len(lengths)), make([][]*big.Int, len(lengths))
		for m, length := range lengths {
			source += fmt.Sprintf("m == %d ? %d : ", m+1, length)
			blocks[m] = randomStream(t, length)
			stream = append(stream, blocks[m]...)
		}
		for range slices.Max(lengths) {
			total := new(big.Int)
			for m, block := range blocks {
				if len(block) > 0 {
					struck[m] = slices.Insert(struck[m], 0, block[len(block)-1])
					blocks[m] = block[:len(block)-1]
				}
				for k, entry := range blocks[m] {
					total = new(big.Int).Add(total, entry)
					blocks[m][k] = total
				}
			}
		}
		first := rapid.IntRange(1, len(lengths)).Draw(t, "first")
		spec := Spec{Blocks: source + "0", Input: inputOf(stream), Struck: true}
		m := blocksFrom(int64(first), int64(len(lengths)))
		check(t, spec, m, randomConfig(t), slices.Concat(struck[first-1:]...))
	})
}

func TestDifferencesMatchPasses(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		spec := Spec{
			Blocks: fmt.Sprint(rapid.IntRange(1, 12).Draw(t, "length")),
			Start: rapid.SampledFrom([]string{
				"t", "0", "7", "3+2*(t-1)", "t*(t+1)/2", "10^30*t^3",
				"-t", "-7", "100-t", "10^30*(t-400)", "(t-20)*(t-300)*(900-t)", "10^20-t^7",
			}).Draw(t, "start"),
		}
		first := rapid.Int64Range(1, 200).Draw(t, "first")
		m, config := blocksFrom(first, first+rapid.Int64Range(0, 300).Draw(t, "more")), randomConfig(t)
		want, err := values(spec, m, engine.Config{Scheme: schemePasses})
		if err != nil {
			t.Fatal(err)
		}
		config.Scheme = schemeDifference
		check(t, spec, m, config, want)
	})
}

func TestInverseRecoversTheNaturalNumbers(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		length, first := rapid.Int64Range(1, 30).Draw(t, "length"), rapid.Int64Range(1, 1e17).Draw(t, "first")
		m := blocksFrom(first, first+rapid.Int64Range(0, 4).Draw(t, "more"))
		var want []*big.Int
		for entry := (m.First-1)*length + 1; entry <= m.Last*length; entry++ {
			want = append(want, big.NewInt(entry))
		}
		check(t, Spec{Blocks: fmt.Sprint(length), Inverse: true}, m, randomConfig(t), want)
	})
}

func TestTheorems(t *testing.T) {
	far := expr.Word(1e18)
	best := engine.Config{CPU: slices.Max(vector.Available())}
	for _, c := range []struct {
		blocks string
		m      int64
		want   *big.Int
	}{
		{"m", 300, new(big.Int).MulRange(1, 300)},
		{"m*(m+1)/2", 5, big.NewInt(34560)},
		{"70", 40, power(40, 70)},
		{"3", 1e18, far.Mul(far).Mul(far).Big()},
	} {
		got, err := values(Spec{Blocks: c.blocks, Start: "t"}, blocksFrom(c.m, c.m), best)
		if err != nil || got[0].Cmp(c.want) != 0 {
			t.Errorf("--blocks %s at m=%d: got %v, %v; want %v", c.blocks, c.m, got, err, c.want)
		}
	}
}

func TestErrors(t *testing.T) {
	for _, c := range []struct {
		spec    Spec
		m       int64
		scheme  string
		refused bool
		want    string
	}{
		{Spec{Start: "t"}, 3, "", true, "needs --blocks"},
		{Spec{Blocks: "3-m", Start: "t"}, 3, "", true, "--blocks '3-m' is 0 at m=3"},
		{Spec{Blocks: "2^m", Start: "t"}, 99, "", true, "is 2147483648 at m=31"},
		{Spec{Blocks: "t", Start: "t"}, 3, "", true, `unknown name "t"`},
		{Spec{Blocks: "m", Inverse: true}, 3, "", true, "blocks of one length"},
		{Spec{Blocks: "3", Start: "t", Inverse: true}, 3, "", true, "no --start"},
		{Spec{Blocks: "3", Struck: true, Inverse: true}, 3, "", true, "--struck cannot apply"},
		{Spec{Blocks: "3", Inverse: true}, 4e18, "", true, "past 2^63-1"},
		{Spec{Blocks: "3", Start: "t", Input: inputOf(nil)}, 3, "", true, "drop one"},
		{Spec{Blocks: "m", Start: "t"}, 3, schemeDifference, true, "--scheme difference"},
		{Spec{Blocks: "m", Start: "t"}, 3, "pases", true, "did you mean passes"},
		{Spec{Blocks: "m", Start: "t"}, 1e4, "", true, "limit is 10^11"},
		{Spec{Blocks: "2", Start: "t%5"}, 1e12, "", true, "limit is 10^11"},
		{Spec{Blocks: "m%2+2", Start: "t"}, 9e10, "", true, "limit is 10^11"},
		{Spec{Blocks: "3", Start: "t"}, 1e15, schemePasses, true, "limit is 10^11"},
		{Spec{Blocks: "m < 1e10 ? 1 : 0", Start: "t"}, 1e10, "", true, "is 0 at m=10000000000"},
		{Spec{Blocks: "m", Start: "t"}, 3000, "", true, "--max-memory"},
		{Spec{Blocks: "900", Start: "t"}, 1e15, schemeDifference, true, "--max-memory"},
		{Spec{Blocks: "9000", Inverse: true}, 5, "", true, "--max-memory"},
		{Spec{Blocks: "100", Start: "(-2)^(t*300)"}, 3, "", false, "pass --max-memory"},
		{Spec{Blocks: "3", Start: "t%(t-5)^2"}, 3, "", false, "divides by zero at t=5"},
	} {
		_, err := values(c.spec, blocksFrom(c.m, c.m), engine.Config{Scheme: c.scheme, MaxMemory: 1 << 20})
		if err == nil || errors.Is(err, refusal.Err) != c.refused || !strings.Contains(err.Error(), c.want) {
			t.Errorf("%+v: got %v, want %q, refused: %t", c.spec, err, c.want, c.refused)
		}
	}
}
