package table

import (
	"cmp"
	"context"
	"os"
	"path/filepath"

	"github.com/summa/summa/internal/refusal"
	"github.com/summa/summa/output"
)

func (r *run) writeFile(ctx context.Context, path string) error {
	target, through, err := output.Resolve(path)
	if err != nil {
		return refusal.Errorf("%w", err)
	}
	if through {
		err = refuseIf(r.opts.Sync, "--sync applies only to regular files, and %s is not one; drop it", path)
	} else {
		err = cmp.Or(r.checkRowsFit(filepath.Dir(target)),
			refuseIf(r.input != nil && sameFile(r.input.path, target), "%s is the input too, and would be lost; name another output", path))
	}
	if err != nil {
		return err
	}
	if err := r.prepare(ctx); err != nil {
		return err
	}
	if !through {
		if err := r.checkSpace(ctx, filepath.Dir(target), 1, 1, 0); err != nil {
			return err
		}
	}
	return r.writeAtomically(ctx, path, 1, func(file *output.File, _ int64) error { return file.Commit(r.opts.Sync) })
}

func sameFile(a, b string) bool {
	infoA, errA := os.Stat(a)
	infoB, errB := os.Stat(b)
	return errA == nil && errB == nil && os.SameFile(infoA, infoB)
}

// writeAtomically writes a part under a temporary name, for commit to make final.
func (r *run) writeAtomically(ctx context.Context, path string, part int, commit func(file *output.File, length int64) error) error {
	var expected int64
	if r.schema.Compression == "" || r.schema.Compression == "none" || r.schema.Type == "string" {
		expected = int64(min(r.roughBytes(r.partRows(part)), 1<<62))
	}
	file, err := output.Create(path, expected)
	if err != nil && r.stats.Bytes == 0 {
		return refusal.Errorf("%w", err)
	} else if err != nil {
		return err
	}
	defer file.Discard()
	// A long multiplication cannot be interrupted, and the file need not wait for it.
	defer context.AfterFunc(ctx, file.Discard)()
	length, err := r.writePart(ctx, file, part)
	if err == nil {
		err = file.Flush(r.opts.Sync)
	}
	if err == nil && ctx.Err() == nil {
		if err = commit(file, length); err == nil {
			return nil
		}
	}
	return cmp.Or(ctx.Err(), err)
}
