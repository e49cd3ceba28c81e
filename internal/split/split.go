// Package split cuts a table into parts.
//
// Machines write parts without talking to each other, and a folder may be finished by
// a later release than began it. So a rule for cutting never changes once it is
// released. Each has a version, which every part records. A better rule is a new file
// here and a new line in Rules, and the old one stays for the folders that record it.
package split

import (
	"context"

	"github.com/summa/summa/internal/engine"
	"github.com/summa/summa/internal/refusal"
)

// Current is the version by which a new folder is cut.
const Current = 1

// A Rule cuts a prepared table into two or more parts.
type Rule func(ctx context.Context, table engine.Table, parts int64) (Boundary, error)

// A Boundary returns how many rows the first few parts hold together. It is 0 for no
// parts, never decreases, and is the table's rows for all of them.
type Boundary func(parts int64) int64

// Rules holds every version. Only tests add to it while the program runs.
var Rules = map[int]Rule{
	1: split1,
}

// A Split is one table, cut.
type Split struct {
	Version, Parts int
	boundary       Boundary
}

// Check refuses a version that has no rule here.
func Check(version int) error {
	if Rules[version] == nil {
		return refusal.Errorf("its parts were cut by split %d, which this summa does not know; upgrade summa", version)
	}
	return nil
}

// New cuts a prepared table by one version of the rule.
func New(ctx context.Context, version int, table engine.Table, parts int) (Split, error) {
	if err := Check(version); err != nil {
		return Split{}, err
	}
	if parts == 1 {
		rows := table.Grid().Rows()
		return Split{version, parts, func(before int64) int64 { return before * rows }}, nil
	}
	boundary, err := Rules[version](ctx, table, int64(parts))
	return Split{version, parts, boundary}, err
}

// Rows returns those of some consecutive parts, which count from 1.
func (s Split) Rows(firstPart, lastPart int) (first, count int64) {
	first = s.boundary(int64(firstPart - 1))
	return first, s.boundary(int64(lastPart)) - first
}
