package verify

import (
	"context"
	"errors"
	"fmt"
	"strings"
	"sync"

	"github.com/summa/summa/internal/catalog"
	"github.com/summa/summa/internal/definition"
	"github.com/summa/summa/internal/engine"
	"github.com/summa/summa/internal/grid"
	"github.com/summa/summa/internal/input"
	"github.com/summa/summa/internal/refusal"
)

// A subject is the table that files are checked against.
type subject struct {
	definition.Definition
	mod uint64
	// axes have the ranges that were typed. Those that were left out are not Given.
	axes   []definition.Column
	extras []string // columns that must be there
	stream *stream  // nil unless a process reads a file
}

func openSubject(spec definition.Spec, o Options) (s *subject, err error) {
	if spec.Mod < 0 || spec.Mod == 1 {
		return nil, refusal.Errorf("--mod %d is out of range; use a modulus from 2 to 2^63-1", spec.Mod)
	}
	s = &subject{mod: uint64(spec.Mod), extras: spec.With}
	var read engine.Input
	if o.Input != "" {
		s.stream = &stream{file: input.File{Path: o.Input, Column: o.InputColumn}}
		read = s.stream.read
	} else if o.InputColumn != "" {
		return nil, refusal.Errorf("--input-column applies only with --input; drop it")
	}
	if s.Definition, err = catalog.Open(spec, read); err != nil {
		return nil, err
	}
	if s.axes, err = definition.Columns(s.Definition, spec.Axes); err != nil {
		return nil, err
	}
	return s, nil
}

func (s *subject) close() {
	if s.stream != nil {
		s.stream.close()
	}
}

// describe names a point, as in "n=3 x=5".
func (s *subject) describe(p grid.Point) string {
	words := make([]string, len(s.axes))
	for i, axis := range s.axes {
		words[i] = fmt.Sprintf("%s=%d", axis.Name, p[i])
	}
	return strings.Join(words, " ")
}

// isFixed says whether an axis has one known value in each row, and so needs no column.
func isFixed(axis definition.Column) bool {
	return axis.Given && !axis.Spans || !axis.Given && axis.Optional
}

// isOpen says whether an axis's range must come from the file.
func isOpen(axis definition.Column) bool { return !axis.Given && !axis.Optional }

// A stream is a process's input. It is read once, for the oracle, and then replayed
// for whatever explains a fault.
type stream struct {
	// wantedHash, unless empty, is the hash that a record calls for.
	wantedHash string

	mutex   sync.Mutex
	file    input.File
	entries int64
	replay  engine.Stream
}

func (s *stream) read(ctx context.Context, entries int64) (engine.Stream, error) {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	switch {
	case s.replay != nil && entries <= s.entries:
		return s.replay, nil
	case s.entries > 0 && (s.file.Path == input.StandardInput || s.wantedHash != ""):
		return nil, refusal.Errorf("the input cannot be read again")
	}
	s.entries = entries
	replay, err := s.file.Read(ctx, entries)
	if err == nil && s.wantedHash != "" && s.file.SHA256() != s.wantedHash {
		return nil, fmt.Errorf("%w than the first %d entries of %s", errOtherStream, entries, s.file.Path)
	}
	s.replay = replay
	return replay, err
}

// errOtherStream is the one error of an oracle that is a fault of the file.
var errOtherStream = errors.New("it was made from another stream")

func (s *stream) close() {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	_ = s.file.Close() // It only discards a copy.
}
