package main

import (
	"context"
	"fmt"
	"os"
	"strings"
	"sync"
	"time"

	"github.com/dustin/go-humanize"

	"github.com/summa/summa/internal/progress"
	"github.com/summa/summa/table"
)

const (
	// redrawEvery is also how long a run lasts before it gets a bar at all.
	redrawEvery = 200 * time.Millisecond
	// staleAfter is how long the rows must stand still before the bar shows what
	// they are waiting for instead.
	staleAfter = time.Second
	barWidth   = 20
	// eraseLine clears from the cursor to the end of the line.
	eraseLine = "\x1b[K"
)

// A progressBar draws one line on standard error. It keeps its own time, so that
// there is a sign of life before any work reports. The usual library for this
// would link in an HTTP client.
type progressBar struct {
	start         time.Time
	done, stopped chan struct{}

	mutex sync.Mutex
	state progressState
}

// progressState is the last that was heard of the rows, and of any other activity.
type progressState struct {
	sofar    table.Stats
	fraction float64
	rowsAt   time.Time

	activity         string
	activityFraction float64
	activityAt       time.Time
}

// startProgress starts a bar, and returns a context whose long work reports to it.
func startProgress(ctx context.Context) (context.Context, *progressBar) {
	bar := &progressBar{start: time.Now(), done: make(chan struct{}), stopped: make(chan struct{})}
	go bar.draw()
	return progress.WithListener(ctx, bar.hearActivity), bar
}

// hearRows serves as table.Options.Progress.
func (b *progressBar) hearRows(sofar table.Stats, fraction float64) {
	b.mutex.Lock()
	defer b.mutex.Unlock()
	b.state.sofar, b.state.fraction, b.state.rowsAt = sofar, fraction, time.Now()
}

func (b *progressBar) hearActivity(activity string, fraction float64) {
	b.mutex.Lock()
	defer b.mutex.Unlock()
	b.state.activity, b.state.activityFraction, b.state.activityAt = activity, fraction, time.Now()
}

// stop erases the bar. It does nothing to a nil one.
func (b *progressBar) stop() {
	if b != nil {
		close(b.done)
		<-b.stopped
	}
}

func (b *progressBar) draw() {
	defer close(b.stopped)
	ticker := time.NewTicker(redrawEvery)
	defer ticker.Stop()
	for {
		select {
		case <-b.done:
			fmt.Fprint(os.Stderr, "\r"+eraseLine)
			return
		case now := <-ticker.C:
			b.mutex.Lock()
			text := b.state.describe(b.start, now)
			b.mutex.Unlock()
			fmt.Fprintf(os.Stderr, "\r%.*s"+eraseLine, terminalWidth(os.Stderr)-1, text)
		}
	}
}

func (s progressState) describe(start, now time.Time) string {
	elapsed := now.Sub(start)
	isWaiting := now.Sub(s.rowsAt) > staleAfter && s.activityAt.After(s.rowsAt)
	switch {
	case isWaiting && s.activityFraction > 0:
		return fmt.Sprintf("%s %s, for %v", drawBar(s.activityFraction), s.activity, elapsed.Truncate(time.Second))
	case isWaiting:
		return fmt.Sprintf("%s, for %v", s.activity, elapsed.Truncate(time.Second))
	case s.fraction == 0:
		return fmt.Sprintf("working, for %v", elapsed.Truncate(time.Second))
	}
	// The cap of about 30 years keeps the estimate within a Duration.
	const mostSeconds = 1e9
	seconds := elapsed.Seconds()
	left := time.Duration(min(seconds*(1-s.fraction)/s.fraction, mostSeconds)+1) * time.Second
	rowRate := strings.TrimSpace(humanize.SIWithDigits(float64(s.sofar.Rows)/seconds, 1, ""))
	byteRate := humanize.Bytes(uint64(float64(s.sofar.Bytes) / seconds))
	return fmt.Sprintf("%s %s rows/s, %s/s, %v left", drawBar(s.fraction), rowRate, byteRate, left)
}

func drawBar(fraction float64) string {
	return fmt.Sprintf("%3.0f%% [%-*s]", 100*fraction, barWidth, strings.Repeat("#", int(fraction*barWidth)))
}
