// Package meter paces the progress reports of a loop whose steps vary in cost.
//
// The loop counts its work in steps of roughly a nanosecond each. That is far cheaper
// than reading a clock, and the pace need only be right to within a few times.
package meter

// stepsPerReport is about a millisecond.
const stepsPerReport = 1 << 20

// A Meter adds up work. Its zero value is ready to use.
type Meter struct{ steps int64 }

// Due adds some steps, and reports whether it is time to call progress.Report.
func (m *Meter) Due(steps int64) bool {
	m.steps += steps
	if m.steps < stepsPerReport {
		return false
	}
	m.steps = 0
	return true
}
