package process

import (
	"flag"
	"testing"
)

// TestMain seeds the property tests. A flag given to go test overrides it.
func TestMain(m *testing.M) {
	if err := flag.Set("rapid.seed", "1951"); err != nil {
		panic(err)
	}
	m.Run()
}
