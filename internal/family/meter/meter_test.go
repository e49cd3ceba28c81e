package meter

import "testing"

func TestDueOnceForEachShareOfWork(t *testing.T) {
	var m Meter
	reports := 0
	for range 12 {
		if m.Due(stepsPerReport / 4) {
			reports++
		}
	}
	if reports != 3 || !m.Due(100*stepsPerReport) || m.Due(1) {
		t.Errorf("%d reports for three shares, or a large step was not reported just once", reports)
	}
}
