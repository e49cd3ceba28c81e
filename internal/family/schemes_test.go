package family

import (
	"errors"
	"fmt"
	"math/big"
	"math/bits"
	"math/rand/v2"
	"testing"

	"github.com/summa/summa/internal/batch"
	"github.com/summa/summa/internal/engine"
	"github.com/summa/summa/internal/vector"
)

func TestSlowSchemes(t *testing.T) {
	r := rand.New(rand.NewPCG(12, 13))
	for _, scheme := range []string{"naive", "stolid", "simple"} {
		check(t, r, "power n=0..5 x=-6..9", engine.Config{Scheme: scheme})
		check(t, r, "power n=0..5 x=-6..9", engine.Config{Scheme: scheme, Mod: 12})
		check(t, r, "power n=99999..1e5 x=-1..1", engine.Config{Scheme: scheme})
	}
	for _, cpu := range vector.Available() {
		for _, typed := range []string{"power n=0..90 x=-3", "power n=0..63 x=-2", "power n=30 x=15..30"} {
			check(t, r, typed, engine.Config{Scheme: "simple", CPU: cpu})
		}
	}
}

func TestEveryDegreeOnEveryCPU(t *testing.T) {
	r := rand.New(rand.NewPCG(14, 15))
	for _, cpu := range vector.Available() {
		for _, scheme := range []string{"moessner", "difference", "multiply"} {
			for _, mod := range []uint64{0, 1<<63 - 1} {
				for n := range 19 {
					config := engine.Config{Scheme: scheme, CPU: cpu, Mod: mod}
					check(t, r, fmt.Sprintf("power n=%d x=-120..120", n), config)
				}
			}
		}
	}
}

func fillAll(t *testing.T, typed string, config engine.Config) *batch.Batch {
	t.Helper()
	table, err := open(typed, config)
	if err != nil {
		t.Fatal(err)
	}
	out := &batch.Batch{Kind: batch.Text, CPU: config.CPU}
	if err := errors.Join(table.Filler().Fill(t.Context(), out, 0, table.Grid().Rows()), out.Finish()); err != nil {
		t.Fatal(err)
	}
	return out
}

func TestAdditionsMeetThePapersCounts(t *testing.T) {
	for _, cpu := range vector.Available() {
		count := func(scheme string, n int64, x string) int64 {
			return fillAll(t, fmt.Sprintf("power n=%d x=%s", n, x), engine.Config{Scheme: scheme, CPU: cpu}).Additions
		}
		expect := func(scheme string, n int64, x string, want int64) {
			if got := count(scheme, n, x); got != want {
				t.Errorf("%s on %v, n=%d x=%s: %d additions, want %d", scheme, cpu, n, x, got, want)
			}
		}
		for _, n := range []int64{1, 2, 3, 5, 8, 9, 20} {
			expect("moessner", n, "0..1003", 1003*n*(n+1)/2)
			expect("moessner", n, "501..1003", 503*n*(n+1)/2)
			expect("difference", n, "0..1003", 1003*n)
			for _, x := range []int64{1, 2, 7, 12} {
				expect("simple", n, fmt.Sprint(x), n*(x-1))
				expect("doubling", n, fmt.Sprint(x), n*int64(bits.Len64(uint64(x))+bits.OnesCount64(uint64(x))-2))
				if power := new(big.Int).Exp(bigOf(x), bigOf(n), nil); power.BitLen() < 22 {
					expect("naive", n, fmt.Sprint(x), power.Int64()-1)
					expect("stolid", n, fmt.Sprint(x), power.Int64()-1)
				}
			}
		}
	}
}

func TestFarOffResidues(t *testing.T) {
	const prime = 1_000_003
	for _, c := range []struct {
		definition string
		mod        uint64
		want       string
	}{
		{"factorial n=1000002", prime, "1000002"}, // Wilson's theorem
		{"factorial n=1e18", 1e18, "0"},
		{"superfactorial n=1e18", prime, "0"},
		{"power n=1000002000000000000 x=5", prime, "1"},          // Fermat's
		{"fibonacci n=6e18", 10, "0"},                            // the period is 60
		{"binomial n=2000006 k=1000003", prime, "2"},             // Lucas's
		{"catalan n=1048575", 2, "1"},                            // odd at 2^k - 1
		{"multifactorial k=7 n=1e18", 7, "1"},                    // every factor is 1
		{"factorial n=2^61-4", 1<<61 - 1, "1152921504606846975"}, // (p-2)! = 1, so (p-3)! = -1/2
		{"catalan n=2^40-1", 2, "1"},
		{"binomial n=1e12 k=5e11", 13, "0"},
		{"binomial n=1000006000009000 k=1000006000009", prime * prime, "1000"}, // Babbage's
		{"binomial n=-1 k=999999999999999", 1e18, "999999999999999999"},
		{"fibonacci n=-6000000000000000002", 10, "9"},
		{"long a=1..8138 n=1e16 x=5", 7, "4"},
		{"rising x=1..2 n=1e18", 7, "0"},
		{"falling x=9223372036854775807 n=1e18", 9, "0"},
	} {
		out := fillAll(t, c.definition, engine.Config{Scheme: "auto", Mod: c.mod})
		if got := out.Value(new(big.Int), out.Len()-1).String(); got != c.want {
			t.Errorf("%s mod %d: got %s, want %s", c.definition, c.mod, got, c.want)
		}
	}
}

func TestFarZigzagsMatchTheClimb(t *testing.T) {
	config := engine.Config{Scheme: "auto", CPU: vector.Available()[len(vector.Available())-1]}
	climbed := fillAll(t, "zigzag n=0..1204", config)
	for _, first := range []int{1000, 1023, 1111, 1200} {
		jumped := fillAll(t, fmt.Sprintf("zigzag n=%d..%d", first, first+4), config)
		for i := range jumped.Len() {
			if jumped.Value(new(big.Int), i).Cmp(climbed.Value(new(big.Int), first+i)) != 0 {
				t.Errorf("n=%d differs", first+i)
			}
		}
	}
}
