package main

import (
	"fmt"
	"os"
	"time"

	"github.com/dustin/go-humanize"
	"github.com/schollz/progressbar/v3"

	"github.com/summa/summa/table"
)

// A progressBar appears only once a run has taken long enough to need one.
type progressBar struct {
	bar   *progressbar.ProgressBar
	drawn float64 // seconds into the run
}

func (p *progressBar) update(sofar table.Stats, fraction float64) {
	const steps, interval = 1_000_000, 0.2
	if sofar.Seconds < p.drawn+interval || fraction == 0 {
		return
	}
	if p.drawn = sofar.Seconds; p.bar == nil {
		p.bar = progressbar.NewOptions(steps, progressbar.OptionSetWriter(os.Stderr), progressbar.OptionSetWidth(20),
			progressbar.OptionSetPredictTime(false), progressbar.OptionSetElapsedTime(false),
			progressbar.OptionShowDescriptionAtLineEnd(), progressbar.OptionUseANSICodes(true))
	}
	left := time.Duration(min(sofar.Seconds*(1-fraction)/fraction, 1e9)+1) * time.Second
	p.bar.Describe(fmt.Sprintf("%s rows/s, %s/s, %v left", humanize.SIWithDigits(float64(sofar.Rows)/sofar.Seconds, 1, ""),
		humanize.Bytes(uint64(float64(sofar.Bytes)/sofar.Seconds)), left))
	// A terminal that has gone away is no reason to stop the table.
	_ = p.bar.Set(min(int(fraction*steps), steps-1))
}

func (p *progressBar) clear() {
	if p.bar != nil {
		_ = p.bar.Clear()
	}
}
