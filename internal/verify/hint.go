package verify

import (
	"context"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"time"
)

// smallShifts are tried in this order.
var smallShifts = []int64{1, -1, 2, -2, 3, -3, 4, -4, 5, -5}

// hints says how a file that failed was read, and which other reading would pass.
// A trial that fails soon stops, so the time that they get is for one that passes.
func (a attempt) hints(ctx context.Context, found outcome, faults *failure, took time.Duration) (lines []string) {
	const (
		leastTime  = time.Second
		timeFactor = 3 // times what the check took
		maxColumns = 16
		// In a file of more rows, a few faults are not worth a search for a shift.
		fewRows = 10_000
	)
	if found.plan == nil {
		return nil
	}
	say := func(format string, args ...any) { lines = append(lines, a.path+": "+fmt.Sprintf(format, args...)) }
	if found.Column != "" {
		say("the values were taken from the column %.40q; --column chooses another", found.Column)
	}
	if found.Start != "" {
		say("it has no index, so its values were taken to start at %s", found.Start)
	}
	ctx, cancel := context.WithTimeout(ctx, leastTime+timeFactor*took)
	defer cancel()
	a.isTrial = true
	for _, column := range found.plan.alternatives[:min(len(found.plan.alternatives), maxColumns)] {
		trial := a
		trial.column = column
		if _, err := trial.run(ctx); err == nil {
			say("the column %.40q is right; check it with --column %s", column, shellWord(column))
			return lines
		}
	}
	if faults.faulty == 0 || found.Rows > fewRows && faults.faulty < found.Rows/4 {
		return lines
	}
	for _, shift := range slices.Concat([]int64{0}, smallShifts) {
		trial := a
		trial.shift = shift
		if shift == a.shift || ctx.Err() != nil {
			continue
		}
		shifted, err := trial.run(ctx)
		switch {
		case err != nil:
			continue
		case shift == 0:
			say("every row is right without --shift")
		case shifted.Start != "":
			say("every row is right if they start at %s; give that range, or --shift %d", shifted.Start, shift)
		default:
			say("every row is right with --shift %d, which says that the file's index is the table's %+[1]d", shift)
		}
		break
	}
	return lines
}

// shellWord quotes a column's name for a command line, if it needs that.
func shellWord(name string) string {
	const plain = "abcdefghijklmnopqrstuvwxyz0123456789_"
	switch {
	case strings.Trim(name, plain) == "":
		return name
	case strings.Contains(name, "'") || printable(name) != name:
		return strconv.Quote(name)
	}
	return "'" + name + "'"
}
