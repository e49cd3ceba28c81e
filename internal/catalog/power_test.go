package catalog

import (
	"errors"
	"fmt"
	"math/big"
	"math/bits"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/summa/summa/internal/batch"
	"github.com/summa/summa/internal/engine"
	"github.com/summa/summa/internal/refusal"
	"github.com/summa/summa/internal/vector"
)

func TestSlowSchemes(t *testing.T) {
	r := rand.New(rand.NewPCG(12, 13))
	for _, scheme := range []string{"naive", "stolid", "simple"} {
		checkAgainstClosedForm(t, r, "power", []string{"n=0..5", "x=0..9"}, engine.Config{Scheme: scheme})
		checkAgainstClosedForm(t, r, "power", []string{"n=0..5", "x=0..9"}, engine.Config{Scheme: scheme, Mod: 12})
		checkAgainstClosedForm(t, r, "power", []string{"n=1e5", "x=0..1"}, engine.Config{Scheme: scheme})
	}
	for _, cpu := range vector.Available() {
		checkAgainstClosedForm(t, r, "power", []string{"n=0..90", "x=3"}, engine.Config{Scheme: "simple", CPU: cpu})
		checkAgainstClosedForm(t, r, "power", []string{"n=30", "x=15..30"}, engine.Config{Scheme: "simple", CPU: cpu})
	}
}

func TestEveryDegreeOnEveryCPU(t *testing.T) {
	r := rand.New(rand.NewPCG(14, 15))
	for _, cpu := range vector.Available() {
		for _, scheme := range []string{"moessner", "difference", "multiply"} {
			for _, mod := range []uint64{0, 1<<63 - 1} {
				for n := range 19 {
					checkAgainstClosedForm(t, r, "power", []string{fmt.Sprint("n=", n), "x=0..120"}, engine.Config{Scheme: scheme, CPU: cpu, Mod: mod})
				}
			}
		}
	}
}

func fillAll(t *testing.T, definition string, config engine.Config) *batch.Batch {
	t.Helper()
	words := strings.Fields(definition)
	table, err := Gen(words[0], words[1:], config)
	if err != nil {
		t.Fatal(err)
	}
	out := &batch.Batch{Kind: batch.Digits, CPU: config.CPU}
	if err := errors.Join(table.Prepare(t.Context()), table.Filler().Fill(t.Context(), out, 0, table.Grid().Rows()), out.Finish()); err != nil {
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
		{"power n=1000002000000000000 x=5", prime, "1"}, // Fermat's
		{"fibonacci n=6e18", 10, "0"},                   // the period is 60
		{"binomial n=2000006 k=1000003", prime, "2"},    // Lucas's
		{"catalan n=1048575", 2, "1"},                   // odd at 2^k - 1
		{"multifactorial k=7 n=1e18", 7, "1"},           // every factor is 1
		{"rising x=1..2 n=1e18", 7, "0"},
		{"falling x=9223372036854775807 n=1e18", 9, "0"},
	} {
		out := fillAll(t, c.definition, engine.Config{Scheme: "auto", Mod: c.mod})
		if got := out.Value(new(big.Int), out.Len()-1).String(); got != c.want {
			t.Errorf("%s mod %d: got %s, want %s", c.definition, c.mod, got, c.want)
		}
	}
}

func TestGenRefuses(t *testing.T) {
	for definition, want := range map[string]string{
		"auto powr n=1":                          "did you mean power?",
		"auto a45 n=1":                           "did you mean A000045?",
		"auto A999999 n=1":                       "A999999",
		"auto power n=1e7 x=10":                  "n=10000000 x=10 has about 10,000,001 digits",
		"auto binomial n=1e8 k=0..n":             "k=50000000",
		"auto A000344 n=1e9":                     "n=1000000000 ",
		"auto fuss-catalan p=0 n=1":              "p ≥ 1",
		"auto power n=0..1e10 x=0..1e10":         "2^63-1 rows",
		"naive power n=3 x=1..900":               "additions",
		"simple power n=2 x=1..1e6":              "additions",
		"stolid power n=2^62 x=1":                "additions",
		"moessner power n=2^62 x=1":              "additions",
		"moesner power n=2 x=1":                  "did you mean moessner?",
		"moessner factorial n=1":                 "use auto, ratio, direct",
		"auto zigzag n=9223372036854775807":      "digits",
		"auto superfactorial n=0..1e4":           "digits",
		"auto long n=9223372036854775807 x=1..2": "digits",
	} {
		words := strings.Fields(definition)
		if _, err := Gen(words[1], words[2:], engine.Config{Scheme: words[0]}); !errors.Is(err, refusal.Err) || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: got %v, want %q", definition, err, want)
		}
	}
	for definition, scheme := range map[string]string{"n=9999999 x=10": "auto", "n=3 x=1..700": "naive"} {
		if _, err := Gen("power", strings.Fields(definition), engine.Config{Scheme: scheme}); err != nil {
			t.Errorf("%s is within the limits: %v", definition, err)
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
