// Command summa fills very large tables of integer sequences, exactly, and
// writes them as Parquet, Arrow, CSV or OEIS b-files.
package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"os/signal"
	"runtime"
	"syscall"
	"time"

	"github.com/summa/summa/internal/refusal"
	"github.com/summa/summa/table"
)

// The exit statuses. A signal's is 128 plus its number.
const (
	statusFailed     = 1
	statusRefused    = 2
	statusSignal     = 128
	statusBrokenPipe = 141
)

// grace is how long a cancelled command has to remove its temporary file. It
// does that at once, but a worker may be deep in a multiplication or a write.
const grace = 300 * time.Millisecond

func main() {
	ctx, cancel := context.WithCancel(context.Background())
	signals := make(chan os.Signal, 1)
	for _, s := range []os.Signal{os.Interrupt, syscall.SIGTERM, syscall.SIGHUP} {
		// Under nohup, a hangup stays ignored.
		if s != syscall.SIGHUP || !signal.Ignored(s) {
			signal.Notify(signals, s)
		}
	}
	if os.Getenv(lifelineVariable) != "" {
		go hangUpAtEndOfInput(signals)
	}
	done := make(chan error, 1)
	go func() { done <- execute(ctx, os.Args[1:]) }()
	select {
	case err := <-done:
		cancel()
		os.Exit(report(err))
	case received := <-signals:
		cancel()
		select {
		case <-done: //nolint:errcheck // the signal is what is reported
		case <-time.After(grace):
		}
		os.Exit(statusSignal + int(received.(syscall.Signal)))
	}
}

// lifelineVariable is set by a parent that holds standard input open for as long as it
// lives. That is how summa can end with it, on any system, even if it is killed.
const lifelineVariable = "SUMMA_END_WITH_STDIN"

func hangUpAtEndOfInput(signals chan<- os.Signal) {
	_, _ = io.Copy(io.Discard, os.Stdin) // An error ends the input too.
	signals <- syscall.SIGHUP
}

func execute(ctx context.Context, args []string) (err error) {
	defer refusal.Recover(&err)
	root := newRootCommand()
	root.SetArgs(protectDashes(root, args))
	return root.ExecuteContext(ctx)
}

// report prints an error, and returns the exit status for it.
func report(err error) int {
	switch {
	case err == nil:
		return 0
	case isBrokenPipe(err):
		return statusBrokenPipe
	case errors.Is(err, syscall.ENOSPC):
		err = fmt.Errorf("%w; nothing was replaced, so make room and run it again", err)
	}
	fmt.Fprintln(os.Stderr, "summa:", err)
	if errors.Is(err, table.ErrRefused) {
		return statusRefused
	}
	return statusFailed
}

func isBrokenPipe(err error) bool {
	const windowsBrokenPipe, windowsPipeClosing = syscall.Errno(109), syscall.Errno(232)
	return errors.Is(err, syscall.EPIPE) ||
		runtime.GOOS == "windows" && (errors.Is(err, windowsBrokenPipe) || errors.Is(err, windowsPipeClosing))
}
