package format

import "io"

const (
	// blockBytes aligns the writes to a file, so that Linux can give them large
	// pages of its cache. That takes a third off the time of writing.
	blockBytes = 512 << 10
	// maxPieces and maxTakenBytes bound what waits for a block to fill.
	maxPieces     = 32
	maxTakenBytes = 4 * blockBytes
)

// A BlockWriter is an output that nobody may be reading yet.
type BlockWriter interface {
	// IsHidden reports whether bytes may wait, since no reader is waiting for them.
	IsHidden() bool
	// WritePieces writes the pieces in order. It may change the list.
	WritePieces(pieces [][]byte) error
}

// A Sink carries a Writer's bytes to the output without copying them. A pipe gets
// each chunk when it is done, and a hidden file gets whole aligned blocks.
type Sink struct {
	out    io.Writer
	hidden BlockWriter // nil unless out is a hidden file

	length, flushed int64
	// pieces are the bytes between flushed and length. They lie in the buffers that
	// were taken from chunks, which become spare when they have been written.
	pieces, due  [][]byte
	taken, spare [][]byte
	takenBytes   int
}

// NewSink returns a sink for an output.
func NewSink(out io.Writer) *Sink {
	s := &Sink{out: out}
	if file, ok := out.(BlockWriter); ok && file.IsHidden() {
		s.hidden = file
	}
	return s
}

// IsHidden reports whether the output is a file that no reader is waiting for.
func (s *Sink) IsHidden() bool { return s.hidden != nil }

// Len returns the length of the file so far.
func (s *Sink) Len() int64 { return s.length }

// Put appends bytes, which must not change until they are flushed.
func (s *Sink) Put(data []byte) {
	if len(data) > 0 {
		s.pieces = append(s.pieces, data)
		s.length += int64(len(data))
	}
}

// Take writes what is due after a chunk's bytes were put, and empties the chunk.
// If some of them must wait, it keeps the chunk's buffer and gives it another.
func (s *Sink) Take(chunk *Chunk) (err error) {
	wholeBlocks := s.length &^ (blockBytes - 1)
	switch {
	case s.hidden == nil:
		err = s.Flush()
	case wholeBlocks > s.flushed:
		err = s.flushTo(wholeBlocks)
	case len(s.pieces) > maxPieces || s.takenBytes > maxTakenBytes:
		err = s.Flush()
	}
	if len(s.pieces) > 0 {
		s.taken = append(s.taken, chunk.Data)
		s.takenBytes += cap(chunk.Data)
		chunk.Data = nil
		if last := len(s.spare) - 1; last >= 0 {
			chunk.Data = s.spare[last]
			s.spare = s.spare[:last]
		}
	}
	chunk.Reset()
	return err
}

// Flush writes everything that was put.
func (s *Sink) Flush() error { return s.flushTo(s.length) }

// flushTo writes the file up to an offset, which lies past every buffer that was taken.
func (s *Sink) flushTo(end int64) error {
	s.due = s.due[:0]
	rest := s.pieces[:0]
	for _, piece := range s.pieces {
		now := min(int64(len(piece)), end-s.flushed)
		s.flushed += now
		if now > 0 {
			s.due = append(s.due, piece[:now])
		}
		if now < int64(len(piece)) {
			rest = append(rest, piece[now:])
		}
	}
	s.pieces = rest
	s.spare = append(s.spare, s.taken...)
	s.taken = s.taken[:0]
	s.takenBytes = 0
	if s.hidden != nil {
		return s.hidden.WritePieces(s.due)
	}
	for _, piece := range s.due {
		if _, err := s.out.Write(piece); err != nil {
			return err
		}
	}
	return nil
}
