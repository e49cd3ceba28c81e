package main

import (
	"fmt"
	"os"
	"strings"
	"sync"
	"time"

	"github.com/dustin/go-humanize"
	"github.com/schollz/progressbar/v3"

	"github.com/summa/summa/table"
)

// startProgress draws a bar once a run has taken long enough to need one. It
// keeps its own time, so that there is a sign of life before the first row too.
func startProgress() (update func(table.Stats, float64), stop func()) {
	const steps = 1_000_000
	var mutex sync.Mutex
	var sofar table.Stats
	var fraction float64
	start, ticker, done, stopped := time.Now(), time.NewTicker(200*time.Millisecond), make(chan struct{}), make(chan struct{})
	go func() {
		defer close(stopped)
		defer ticker.Stop()
		bar := progressbar.NewOptions(steps, progressbar.OptionSetWriter(os.Stderr), progressbar.OptionSetWidth(20),
			progressbar.OptionSetPredictTime(false), progressbar.OptionSetElapsedTime(false),
			progressbar.OptionShowDescriptionAtLineEnd(), progressbar.OptionUseANSICodes(true))
		// A terminal that has gone away is no reason to stop the table.
		for {
			select {
			case <-done:
				_ = bar.Clear()
				return
			case <-ticker.C:
				mutex.Lock()
				text, step := describeProgress(sofar, fraction, time.Since(start)), int(fraction*steps)
				mutex.Unlock()
				bar.Describe(text)
				_ = bar.Set(min(step, steps-1))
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
	seconds := elapsed.Seconds()
	left := time.Duration(min(seconds*(1-fraction)/fraction, 1e9)+1) * time.Second
	return fmt.Sprintf("%s rows/s, %s/s, %v left", strings.TrimSpace(humanize.SIWithDigits(float64(sofar.Rows)/seconds, 1, "")),
		humanize.Bytes(uint64(float64(sofar.Bytes)/seconds)), left)
}
