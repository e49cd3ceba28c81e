package folder

import (
	"encoding/json"
	"errors"
	"io/fs"
	"os"

	"github.com/summa/summa/internal/format"
	"github.com/summa/summa/internal/record"
	"github.com/summa/summa/internal/safefile"
)

// claim looks again for another table, and removes it if that was asked for.
func (f *Folder) claim() error {
	found, err := f.survey()
	if err != nil {
		return err
	}
	for _, part := range found.foreign {
		for _, path := range []string{part, record.Sidecar(part)} {
			if err := os.Remove(path); err != nil && !errors.Is(err, fs.ErrNotExist) {
				return err
			}
		}
	}
	return nil
}

// commit names a part. Another table is removed only now that a part of this one is
// whole, so a run that fails early loses nothing.
func (f *Folder) commit(file *safefile.File, number int) error {
	if f.published == 0 {
		// Where locks work, of two tables begun at once only one gets in at all.
		defer safefile.LockFolder(f.path)()
		if err := f.claim(); err != nil {
			return err
		}
	}
	f.published++
	if _, ok := f.plan.Format.(format.Embedder); ok {
		return f.publishEmbedded(file, number)
	}
	// The sidecar comes first, so that no part is ever seen without its record.
	if err := f.publishSidecar(number, file.Len()); err != nil {
		return err
	}
	return file.Commit(f.plan.Options.Sync)
}

// publishEmbedded names a part that holds its own record.
func (f *Folder) publishEmbedded(file *safefile.File, number int) error {
	err := file.CommitNew(f.plan.Options.Sync)
	if !errors.Is(err, fs.ErrExist) {
		return err
	}
	path := f.pathOf(number)
	if old, err := record.Load(path, f.plan.Format); err == nil {
		if difference := f.recordDifference(&old.Record); difference != "" {
			return f.errOtherTable(path, difference)
		}
	}
	return file.Commit(f.plan.Options.Sync)
}

// publishSidecar writes the record of a part of some length.
func (f *Folder) publishSidecar(number int, length int64) error {
	path, sync := f.pathOf(number), f.plan.Options.Sync
	sidecar, err := safefile.Create(record.Sidecar(path), 0)
	if err != nil {
		return err
	}
	defer sidecar.Discard()
	own := f.recordOf(number)
	own.Length = length
	if err := errors.Join(json.NewEncoder(sidecar).Encode(own), sidecar.Flush(sync)); err != nil {
		return err
	}
	if err := sidecar.CommitNew(sync); !errors.Is(err, fs.ErrExist) {
		return err
	}
	if old, err := record.LoadSidecar(path); err == nil {
		if difference := f.recordDifference(&old); difference != "" && !f.isOrphan(number) {
			return f.errOtherTable(path, difference)
		}
	}
	return sidecar.Commit(sync)
}

// isOrphan reports whether a sidecar has no part, and no other run is about to give it
// one. That is how "rm folder/*" leaves it.
func (f *Folder) isOrphan(number int) bool {
	const ownFile = 1
	f.sweep()
	_, err := os.Lstat(f.pathOf(number))
	return errors.Is(err, fs.ErrNotExist) && f.live[f.part(number).Name()] <= ownFile
}
