package refusal

import "fmt"

// Recover turns a panic into an error, so that a run still cleans up after
// itself. Defer it at the top of each goroutine. The error is not a refusal.
func Recover(err *error) {
	if cause := recover(); cause != nil {
		*err = fmt.Errorf("internal error: %v; this is a bug in summa, please report it with the command", cause)
	}
}
