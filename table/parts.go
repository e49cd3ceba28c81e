package table

import (
	"context"
	"encoding/json"
	"errors"
	"io/fs"
	"os"
	"path/filepath"

	"github.com/summa/summa/kernels"
	"github.com/summa/summa/output"
)

// writeFolder writes the parts that a folder lacks. Other processes may be
// doing the same: any of them makes the same bytes, and names them at once.
func (r *run) writeFolder(ctx context.Context, path string) error {
	if info, err := os.Stat(path); err == nil && !info.IsDir() {
		return kernels.Refuse("%s is a file, and --parts needs a folder; name another", path)
	}
	if err := r.prepare(ctx); err != nil {
		return err
	}
	f := &folder{run: r, path: path}
	if _, err := f.foreignParts(); err != nil {
		return err
	}
	var missing []int
	for part := max(1, r.opts.Part); part <= r.opts.Parts && (r.opts.Part == 0 || part == r.opts.Part); part++ {
		if f.isFinished(part) {
			r.stats.KeptParts++
		} else {
			missing, r.total = append(missing, part), r.total+r.weight(r.partRows(part))
		}
	}
	if err := f.open(ctx, missing); err != nil {
		return err
	}
	// A part that another process is writing is left for last.
	for i, firstTry := 0, len(missing); i < len(missing); i++ {
		part := missing[i]
		switch {
		case i < firstTry && output.Busy(f.pathOf(part)):
			missing = append(missing, part)
		case f.isFinished(part):
			r.stats.KeptParts, r.done = r.stats.KeptParts+1, r.done+r.weight(r.partRows(part))
		default:
			commit := func(file *output.File, length int64) error { return f.commit(file, part, length) }
			if err := r.writeAtomically(ctx, f.pathOf(part), part, commit); err != nil {
				return err
			}
		}
	}
	return nil
}

// open makes the folder ready for some parts.
func (f *folder) open(ctx context.Context, parts []int) error {
	existing := f.path
	for _, err := os.Stat(existing); errors.Is(err, fs.ErrNotExist) && existing != filepath.Dir(existing); _, err = os.Stat(existing) {
		existing = filepath.Dir(existing)
	}
	if err := f.checkSpace(ctx, existing, parts); err != nil {
		return err
	}
	if err := os.MkdirAll(f.path, 0o777); err != nil {
		return kernels.Refuse("%w", err)
	}
	entries, err := os.ReadDir(f.path)
	output.ClearStale(f.path, entries)
	if err != nil || len(parts) > 0 {
		return err
	}
	defer output.LockFolder(f.path)()
	return f.claim()
}

// claim looks again for another table, and removes it if that was asked for.
// The folder is locked, so of two tables begun at once only one gets in.
func (f *folder) claim() error {
	paths, err := f.foreignParts()
	for _, path := range paths {
		for _, path := range []string{path, output.Sidecar(path)} {
			if err := os.Remove(path); err != nil && !errors.Is(err, fs.ErrNotExist) {
				return err
			}
		}
	}
	f.claimed = err == nil
	return err
}

// commit names a part. Another table is removed only now that a part of this
// one is whole, so a run that fails early loses nothing.
func (f *folder) commit(file *output.File, part int, length int64) error {
	if !f.claimed {
		defer output.LockFolder(f.path)()
		if err := f.claim(); err != nil {
			return err
		}
	}
	if f.schema.Format != output.Parquet {
		footer := f.footer(part)
		footer.Length = length
		if err := writeSidecar(output.Sidecar(f.pathOf(part)), footer, f.opts.Sync); err != nil {
			return err
		}
	}
	return file.Commit(f.opts.Sync)
}

func writeSidecar(path string, footer footer, sync bool) error {
	file, err := output.Create(path, 0)
	if err != nil {
		return err
	}
	defer file.Discard()
	if err := errors.Join(json.NewEncoder(file).Encode(footer), file.Flush(sync)); err != nil {
		return err
	}
	return file.Commit(sync)
}
