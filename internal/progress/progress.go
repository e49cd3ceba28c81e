// Package progress lets long work say how far it has come, so that the command
// can show it. The listener travels in the context, because the work that takes
// long, such as seeking a far-off row, lies many calls below whoever asked for it.
package progress

import "context"

// A Listener hears what is being done, in words such as "seeking the first row",
// and the fraction of it that is finished. Any goroutine may call it.
type Listener func(activity string, fraction float64)

type listenerKey struct{}

// WithListener returns a context whose work reports to the listener.
func WithListener(ctx context.Context, listener Listener) context.Context {
	return context.WithValue(ctx, listenerKey{}, listener)
}

// Report says that done out of total steps of an activity are finished. A total
// of 0 means that it is not known. Report returns the context's error, so one
// call serves a long loop both to show progress and to stop.
//
// It takes some tens of nanoseconds, so call it about once a millisecond.
func Report(ctx context.Context, activity string, done, total float64) error {
	if listener, ok := ctx.Value(listenerKey{}).(Listener); ok {
		fraction := 0.0
		if total > 0 {
			fraction = min(1, done/total)
		}
		listener(activity, fraction)
	}
	return ctx.Err()
}
