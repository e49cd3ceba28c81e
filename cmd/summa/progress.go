package main

import (
	"fmt"
	"os"
	"strings"
	"sync"
	"time"

	"github.com/dustin/go-humanize"

	"github.com/summa/summa/table"
)

// startProgress draws a bar once a run has taken long enough to need one. It
// keeps its own time, so that there is a sign of life before the first row too. The
// usual library for this would link in an HTTP client for one line of text.
func startProgress() (update func(table.Stats, float64), stop func()) {
	var mutex sync.Mutex
	var sofar table.Stats
	var fraction float64
	start, ticker, done, stopped := time.Now(), time.NewTicker(200*time.Millisecond), make(chan struct{}), make(chan struct{})
	go func() {
		defer close(stopped)
		defer ticker.Stop()
		for {
			select {
			case <-done:
				fmt.Fprint(os.Stderr, "\r\x1b[K")
				return
			case <-ticker.C:
				mutex.Lock()
				text := describeProgress(sofar, fraction, time.Since(start))
				mutex.Unlock()
				fmt.Fprintf(os.Stderr, "\r%.*s\x1b[K", terminalWidth(os.Stderr)-1, text)
			}
		}
	}()
	update = func(stats table.Stats, share float64) {
		mutex.Lock()
		defer mutex.Unlock()
		sofar, fraction = stats, share
	}
	return update, func() {
		close(done)
		<-stopped
	}
}

func describeProgress(sofar table.Stats, fraction float64, elapsed time.Duration) string {
	if fraction == 0 {
		return fmt.Sprintf("working toward the first row, for %v", elapsed.Truncate(time.Second))
	}
	const width = 20
	seconds, bar := elapsed.Seconds(), strings.Repeat("#", int(fraction*width))
	left := time.Duration(min(seconds*(1-fraction)/fraction, 1e9)+1) * time.Second
	return fmt.Sprintf("%3.0f%% [%-*s] %s rows/s, %s/s, %v left", 100*fraction, width, bar,
		strings.TrimSpace(humanize.SIWithDigits(float64(sofar.Rows)/seconds, 1, "")),
		humanize.Bytes(uint64(float64(sofar.Bytes)/seconds)), left)
}
