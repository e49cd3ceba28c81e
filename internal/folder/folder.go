// Package folder writes a table as a folder of parts, and resumes one.
//
// Any number of runs may fill a folder at once, on machines whose locks cannot see each
// other. Runs of one table need no agreement, since each makes the same bytes for a part.
// Runs of two tables must not both succeed. So a part never takes a name that another
// table's holds, and a run looks at the whole folder again after it has published: of two
// runs that both did, at least one then sees the other, and fails.
package folder

import (
	"context"
	"os"
	"path/filepath"
	"time"

	"github.com/summa/summa/internal/format/all"
	"github.com/summa/summa/internal/plan"
	"github.com/summa/summa/internal/pool"
	"github.com/summa/summa/internal/record"
	"github.com/summa/summa/internal/refusal"
	"github.com/summa/summa/internal/safefile"
	"github.com/summa/summa/internal/store"
)

// A Folder is where a pool's parts go.
type Folder struct {
	// Kept is how many of the wanted parts were found finished.
	Kept int

	path    string
	plan    *plan.Plan
	workers *pool.Pool
	// published is how many parts this run has named.
	published int
	// live counts the temporary files of each name, as of the last sweep.
	live      map[string]int
	nextSweep time.Time
}

// New returns the folder at a path, which need not exist.
func New(path string, workers *pool.Pool) *Folder {
	return &Folder{path: path, plan: workers.Plan, workers: workers}
}

// Write prepares the plan, and writes the wanted parts that the folder lacks.
func (f *Folder) Write(ctx context.Context) error {
	if info, err := os.Stat(f.path); err == nil && !info.IsDir() {
		return refusal.Errorf("%s is a file, and --parts needs a folder; name another", f.path)
	}
	finished, err := f.open(ctx)
	if err != nil {
		return err
	}
	// A part that another run is writing is left for last.
	var busy []int
	first, last := f.plan.WantedParts()
	for number := first; number <= last; number++ {
		if finished[number] {
			continue
		}
		if f.isBusy(number) {
			busy = append(busy, number)
		} else if err := f.writePart(ctx, number); err != nil {
			return err
		}
	}
	for _, number := range busy {
		if err := f.writePart(ctx, number); err != nil {
			return err
		}
	}
	f.sweep()
	defer safefile.LockFolder(f.path)()
	return f.claim()
}

// open makes the plan and the folder ready, and returns the parts that are finished.
func (f *Folder) open(ctx context.Context) (finished map[int]bool, err error) {
	version, err := f.SplitVersion()
	if err != nil {
		return nil, err
	}
	f.sweep()
	if err := (store.RoomIn(f.path) + f.bytesOfParts()).CheckEarly(f.plan); err != nil {
		return nil, err
	}
	if err := f.plan.Prepare(ctx, version); err != nil {
		return nil, err
	}
	unlock := safefile.LockFolder(f.path)
	found, err := f.survey()
	unlock()
	if err != nil {
		return nil, refusal.Errorf("%w", err)
	}
	first, last := f.plan.WantedParts()
	wanted := last - first + 1
	f.Kept = len(found.finished)
	f.workers.PartsDue = wanted - f.Kept
	if err := store.RoomIn(f.path).Check(ctx, f.plan, float64(f.workers.PartsDue)/float64(wanted)); err != nil {
		return nil, err
	}
	if err := safefile.MakeFolder(f.path, f.plan.Options.Sync); err != nil {
		return nil, refusal.Errorf("%w", err)
	}
	return found.finished, nil
}

// writePart writes a part, unless another run has since the folder was opened.
func (f *Folder) writePart(ctx context.Context, number int) error {
	if file, err := record.Load(f.pathOf(number), f.plan.Format); err == nil && f.isFinished(file, number) {
		f.Kept++
		f.workers.PartsDue--
		return nil
	}
	f.plan.Schema.Record = record.Lazily(f.plan.Record, number)
	commit := func(file *safefile.File) error { return f.commit(file, number) }
	return store.WritePart(ctx, f.workers, f.pathOf(number), number, commit)
}

func (f *Folder) part(number int) record.Part {
	return record.Part{Number: number, Of: f.plan.Options.Parts, Format: all.OfName(f.plan.Format.Traits().Extension)}
}

// recordOf adds to the plan's record of a part what only the format knows.
func (f *Folder) recordOf(number int) record.Record {
	own := f.plan.Record(number)
	own.NoHeader = f.plan.Format.Traits().NoHeader
	return own
}

func (f *Folder) pathOf(number int) string { return filepath.Join(f.path, f.part(number).Name()) }

// isBusy reports whether a live run seemed lately to be writing a part.
func (f *Folder) isBusy(number int) bool {
	if time.Now().After(f.nextSweep) {
		f.sweep()
	}
	return f.live[f.part(number).Name()] > 0
}

// sweep clears what dead runs left, and notes what live ones are writing. It lists the
// whole folder, so it is spaced out to take a small share of the time.
func (f *Folder) sweep() {
	const spacing = 20
	start := time.Now()
	f.live = safefile.Sweep(f.path)
	f.nextSweep = time.Now().Add(spacing * time.Since(start))
}
