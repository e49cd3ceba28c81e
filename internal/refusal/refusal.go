// Package refusal marks the errors that turn a request down before any work, which the
// command reports with status 2. It also has the few helpers that word such errors.
package refusal

import (
	"errors"
	"fmt"
)

// Err matches every error that turns a request down before any work.
var Err = errors.New("refused")

type refusal struct{ error }

func (r refusal) Is(target error) bool { return target == Err }
func (r refusal) Unwrap() error        { return r.error }

// Errorf formats an error that matches Err.
func Errorf(format string, args ...any) error {
	return refusal{fmt.Errorf(format, args...)}
}
