package plan

import (
	"context"
	"crypto/sha256"
	"encoding/hex"
	"math/big"
	"os"

	"github.com/summa/summa/internal/engine"
)

// An Input is the stream that a process reads from a file.
type Input struct {
	Path string // "-" is standard input
	Read engine.Input
	// SHA256 identifies the entries that Read took last.
	SHA256 func() string
}

// reader returns nil for no input. It follows later changes to Read.
func (in *Input) reader() engine.Input {
	if in == nil {
		return nil
	}
	return func(ctx context.Context, entries int64) (engine.Stream, error) { return in.Read(ctx, entries) }
}

func (in *Input) hash() string {
	if in == nil {
		return ""
	}
	return in.SHA256()
}

// isPipe reports whether the input can be read only once.
func (in *Input) isPipe() bool {
	if in == nil {
		return false
	}
	info, err := os.Stat(in.Path)
	return in.Path == "-" || err == nil && !info.Mode().IsRegular()
}

// readOnce makes every Read after the first replay a beginning of what that one took.
func (in *Input) readOnce() {
	read := in.Read
	var whole engine.Stream
	var sum string
	in.SHA256 = func() string { return sum }
	in.Read = func(ctx context.Context, entries int64) (_ engine.Stream, err error) {
		if whole == nil {
			if whole, err = read(ctx, entries); err != nil {
				return nil, err
			}
		}
		beginning := firstEntries(whole, entries)
		sum, err = hashEntries(ctx, beginning)
		return beginning, err
	}
}

func firstEntries(stream engine.Stream, entries int64) engine.Stream {
	return func(yield func(*big.Int, error) bool) {
		left := entries
		for entry, err := range stream {
			if left == 0 || !yield(entry, err) {
				return
			}
			left--
		}
	}
}

// hashEntries returns what records hold: the hash of each entry's text and LF.
func hashEntries(ctx context.Context, stream engine.Stream) (string, error) {
	hash := sha256.New()
	var line []byte
	for entry, err := range stream {
		if err != nil {
			return "", err
		}
		if err := ctx.Err(); err != nil {
			return "", err
		}
		line = append(entry.Append(line[:0], 10), '\n')
		hash.Write(line)
	}
	return hex.EncodeToString(hash.Sum(nil)), nil
}
