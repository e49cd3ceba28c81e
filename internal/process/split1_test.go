package process

import (
	"context"
	"crypto/sha256"
	"fmt"
	"io"
	"math/big"
	"testing"

	"github.com/summa/summa/internal/engine"
)

// spikyInput is a stream of any length whose entries grow by fits and starts.
func spikyInput(_ context.Context, count int64) (engine.Stream, error) {
	return func(yield func(*big.Int, error) bool) {
		for t := int64(1); t <= count; t++ {
			if !yield(new(big.Int).Lsh(big.NewInt(t), uint(t*t%89*t/500)), nil) {
				return
			}
		}
	}, nil
}

func split1Specs() (specs []Spec) {
	starts := []string{"t", "0", "t*(t+1)/2", "10^30*t^3", "2^t", "t%7", "1000000-t", "2^(t*t*t)%9", "(t-50)^2"}
	for _, blocks := range []string{"1", "3", "12", "m%5+1", "isqrt(m)", "m == 1500 ? 40 : 2"} {
		for _, struck := range []bool{false, true} {
			specs = append(specs, Spec{Blocks: blocks, Input: spikyInput, Struck: struck})
			for _, start := range starts {
				specs = append(specs, Spec{Blocks: blocks, Start: start, Struck: struck})
			}
		}
	}
	return specs
}

// TestSplit1IsFrozen compares with a digest of what the release 27dcefc gives, which is
// never to be changed.
func TestSplit1IsFrozen(t *testing.T) {
	const want = "1bc667908763e6e731cc08283b8ea988"
	digest := sha256.New()
	for _, mod := range []uint64{0, 1000} {
		config := engine.Config{Mod: mod}
		for _, spec := range split1Specs() {
			writeSplit1(t, digest, spec, 1, 9, config)
			// That tower passes the limit on digits soon after.
			if spec.Start != "2^(t*t*t)%9" {
				writeSplit1(t, digest, spec, 700, 3071, config)
			}
		}
		writeSplit1(t, digest, Spec{Blocks: "m", Start: "t"}, 1, 1100, config)
		writeSplit1(t, digest, Spec{Blocks: "2", Start: "3^(t%9*20000)"}, 1, 50, config)
		writeSplit1(t, digest, Spec{Blocks: "5", Start: "2*t-1"}, 1e9, 1<<63-1, config)
		writeSplit1(t, digest, Spec{Blocks: "7", Inverse: true}, 1, 1e6, config)
	}
	if got := fmt.Sprintf("%x", digest.Sum(nil)[:16]); got != want {
		t.Errorf("split 1 has changed: its digest is %s", got)
	}
}

// writeSplit1 writes the estimates for some stretches of a table.
func writeSplit1(t *testing.T, w io.Writer, spec Spec, first, last int64, config engine.Config) {
	const stretches = 37
	table, err := New(spec, blocksFrom(first, last), config)
	if err == nil {
		err = table.Prepare(t.Context())
	}
	if err != nil {
		t.Fatalf("%+v: %v", spec, err)
	}
	digits, err := table.Split1(t.Context())
	if err != nil {
		t.Fatalf("%+v: %v", spec, err)
	}
	rows := table.Grid().Rows()
	for i := range int64(stretches) {
		_, _ = fmt.Fprintln(w, digits(0, 1+rows/stretches*i), digits(max(0, rows-1-i), 1))
	}
}
