// Package proptest makes the property tests repeatable.
package proptest

import (
	"flag"
	"testing"
)

// seed is the year of Moessner's theorem. Any fixed number would do.
const seed = "1951"

// Main is the TestMain of a package whose tests use pgregory.net/rapid. It fixes
// their seed, unless go test is given another with -rapid.seed.
func Main(m *testing.M) {
	if err := flag.Set("rapid.seed", seed); err != nil {
		panic(err)
	}
	m.Run()
}
