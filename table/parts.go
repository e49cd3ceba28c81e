package table

import (
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"io/fs"
	"os"
	"path/filepath"

	"github.com/summa/summa/internal/refusal"
	"github.com/summa/summa/output"
)

// writeFolder writes the parts that a folder lacks. Other processes may be
// doing the same: any of them makes the same bytes, and names them at once.
func (r *run) writeFolder(ctx context.Context, path string) error {
	if info, err := os.Stat(path); err == nil && !info.IsDir() {
		return refusal.Errorf("%s is a file, and --parts needs a folder; name another", path)
	}
	if err := r.prepare(ctx); err != nil {
		return err
	}
	f, first, last := &folder{run: r, path: path}, max(1, r.opts.Part), cmp.Or(r.opts.Part, r.opts.Parts)
	kept, err := f.open(ctx, first, last)
	if err != nil {
		return err
	}
	// A part that another process is writing is left for last.
	var busy []int
	for part := first; part <= last && err == nil; part++ {
		if !kept[part] && output.Busy(f.pathOf(part)) {
			busy = append(busy, part)
		} else if !kept[part] {
			err = f.write(ctx, part)
		}
	}
	for i := 0; i < len(busy) && err == nil; i++ {
		err = f.write(ctx, busy[i])
	}
	return err
}

// write writes a part, unless another process has since the folder was opened.
func (f *folder) write(ctx context.Context, part int) error {
	if f.isFinished(part) {
		f.stats.KeptParts, f.done = f.stats.KeptParts+1, f.done+f.weight(f.partRows(part))
		return nil
	}
	return f.writeAtomically(ctx, f.pathOf(part), part, func(file *output.File, length int64) error { return f.commit(file, part, length) })
}

// open makes the folder ready for some parts, and returns those that are finished.
func (f *folder) open(ctx context.Context, first, last int) (kept map[int]bool, err error) {
	defer output.LockFolder(f.path)()
	_, own, err := f.foreignParts()
	if err != nil {
		return nil, err
	}
	kept, f.total = map[int]bool{}, f.weight(f.rowsOf(first, last))
	for _, part := range own {
		if f.isFinished(part) {
			kept[part], f.total = true, f.total-f.weight(f.partRows(part))
		}
	}
	f.stats.KeptParts = len(kept)
	existing := f.path
	for _, err := os.Stat(existing); errors.Is(err, fs.ErrNotExist) && existing != filepath.Dir(existing); _, err = os.Stat(existing) {
		existing = filepath.Dir(existing)
	}
	if err := f.checkSpace(ctx, existing, first, last, len(kept)); err != nil {
		return nil, err
	}
	if err := os.MkdirAll(f.path, 0o777); err != nil {
		return nil, refusal.Errorf("%w", err)
	}
	entries, err := os.ReadDir(f.path)
	if output.ClearStale(f.path, entries); err == nil && len(kept) > last-first {
		err = f.claim()
	}
	return kept, err
}

// claim looks again for another table, and removes it if that was asked for.
// The folder is locked, so of two tables begun at once only one gets in.
func (f *folder) claim() error {
	paths, _, err := f.foreignParts()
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
