package expr

import (
	"crypto/sha256"
	"fmt"
	"testing"
)

// TestFrozenEstimates pins the estimates by which parts are cut. The digest is what the
// release 27dcefc gives, and is never to be changed.
func TestFrozenEstimates(t *testing.T) {
	const want = "96cbdf68707ee2eb22983b3fb0014515"
	forms := []string{
		"%s+%s", "%s-%s", "%s*%s", "%s/%s", "%s%%%s", "%s^%s", "min(%s,%s)", "max(%s,%s)", "%s<%s", "%s==%s",
		"%s>=%s", "%s&&%s", "%s?%s:7", "abs(%s)-isqrt(%s)", "-%s+!%s",
	}
	operands := []string{"i", "j", "0", "1", "2", "(-3)", "(i-j)", "(i*i)", "1e30"}
	intervals := []Interval{
		Between(0, 0), Between(1, 9), Between(-5, 4), Between(-900, -2), Between(7, 1<<17+1), Between(0, 1<<63-1),
	}
	digest := sha256.New()
	for _, form := range forms {
		for pair := range len(operands) * len(operands) {
			source := fmt.Sprintf(form, operands[pair/len(operands)], operands[pair%len(operands)])
			e, err := Parse("--upper", source, []string{"i", "j"})
			if err != nil {
				t.Fatal(err)
			}
			for box := range len(intervals) * len(intervals) {
				values, ok := e.Enclose([]Interval{intervals[box/len(intervals)], intervals[box%len(intervals)]})
				if ok {
					above := values.High.Log2Above()
					_, _ = fmt.Fprintf(digest, "%x %x ", values.Low.Big(), values.High.Big())
					_, _ = fmt.Fprint(digest, above, values.High.Log2Below(), Digits(above))
				}
				_, _ = fmt.Fprintln(digest)
			}
		}
	}
	if got := fmt.Sprintf("%x", digest.Sum(nil)[:16]); got != want {
		t.Errorf("the estimates have changed: their digest is %s", got)
	}
}
