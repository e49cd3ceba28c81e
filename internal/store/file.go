// Package store puts a pool's output on disk: it checks that there is room, and writes
// each file so that it is whole or absent.
package store

import (
	"cmp"
	"context"
	"os"
	"path/filepath"

	"github.com/summa/summa/internal/pool"
	"github.com/summa/summa/internal/refusal"
	"github.com/summa/summa/internal/safefile"
	"github.com/summa/summa/internal/split"
)

// WriteFile prepares a pool's plan, and writes the whole table to one path.
func WriteFile(ctx context.Context, workers *pool.Pool, path string) error {
	p := workers.Plan
	target, through, err := safefile.Resolve(path)
	switch {
	case err != nil:
		return refusal.Errorf("%w", err)
	case through && p.Options.Sync:
		return refusal.Errorf("--sync applies only to regular files, and %s is not one; drop it", path)
	case !through && p.Input != nil && sameFile(p.Input.Path, target):
		return refusal.Errorf("%s is the input too, and would be lost; name another output", path)
	}
	room := Unlimited
	if !through {
		safefile.SweepFor(target)
		room = RoomIn(filepath.Dir(target))
	}
	if err := room.CheckEarly(p); err != nil {
		return err
	}
	if err := p.Prepare(ctx, split.Current); err != nil {
		return err
	}
	if err := room.Check(ctx, p, 1); err != nil {
		return err
	}
	return WritePart(ctx, workers, path, 1, func(file *safefile.File) error { return file.Commit(p.Options.Sync) })
}

func sameFile(a, b string) bool {
	infoA, errA := os.Stat(a)
	infoB, errB := os.Stat(b)
	return errA == nil && errB == nil && os.SameFile(infoA, infoB)
}

// WritePart writes a part under a temporary name, for commit to make final. If
// anything fails, no file is left.
func WritePart(
	ctx context.Context, workers *pool.Pool, path string, part int, commit func(*safefile.File) error,
) error {
	file, err := safefile.Create(path, expectedSize(workers, part))
	if err != nil && workers.Bytes == 0 {
		return refusal.Errorf("%w", err)
	}
	if err != nil {
		return err
	}
	defer file.Discard()
	// A long multiplication cannot be interrupted, and the file need not wait for it.
	defer context.AfterFunc(ctx, file.Discard)()
	err = workers.WritePart(ctx, file, part)
	if err == nil {
		err = file.Flush(workers.Plan.Options.Sync)
	}
	if err != nil || ctx.Err() != nil {
		return cmp.Or(ctx.Err(), err)
	}
	if err := commit(file); err != nil {
		return cmp.Or(ctx.Err(), err)
	}
	return nil
}

// expectedSize returns the bytes that are worth reserving for a part. It is 0 where the
// part may turn out far smaller than its estimate.
func expectedSize(workers *pool.Pool, part int) int64 {
	const most = 1 << 62
	size := workers.Plan.Size(workers.Plan.Split.Rows(part, part))
	isUncompressed := workers.Plan.Schema.Compression == "" || workers.Plan.Schema.Compression == "none"
	if !isUncompressed && size.Least < size.Typical/2 {
		return 0
	}
	return int64(min(size.Typical, most))
}
