package vector

import "testing"

func TestSetsAreNamedByTheirLastFeature(t *testing.T) {
	for c, want := range map[CPU]string{Portable: "portable", AVX2: "avx2", AVX512: "avx512", AVX2 | AVX512: "avx512"} {
		if c.String() != want {
			t.Errorf("set %#b is called %s, want %s", uint8(c), c, want)
		}
	}
}

func TestEachAvailableSetAddsToTheOneBefore(t *testing.T) {
	cpus := Available()
	if cpus[0] != Portable || sets[Portable].digits != nil {
		t.Errorf("the first set is %v, and should be the one with no assembly", cpus[0])
	}
	for i, c := range cpus[1:] {
		if c == cpus[i] || !c.Has(cpus[i]) || sets[c].digits == nil {
			t.Errorf("%v does not add assembly to %v", c, cpus[i])
		}
	}
}
