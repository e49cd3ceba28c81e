package table

import (
	"github.com/summa/summa/internal/engine"
	"github.com/summa/summa/internal/record"
)

// These serve only verify.go, verify_parts.go and stored.go, until they use the internal packages.

const formatVersion = record.Version

type footer = record.Record

func (o *Options) config(mod int64) (engine.Config, error) { return o.forPlan().Config(mod) }

type source struct{ input *input }

func (s *source) openInput(process *Process) engine.Input {
	if process == nil || process.Input == "" {
		return nil
	}
	s.input = newInput(process)
	return s.input.read
}

func (s *source) close() {
	if s.input != nil {
		_ = s.input.Close() // it only discards a copy
	}
}
