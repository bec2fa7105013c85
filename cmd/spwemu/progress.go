package main

import (
	"fmt"
	"io"
	"os"
	"time"

	"github.com/schollz/progressbar/v3"
	"golang.org/x/term"

	"github.com/spwemu/spwemu/internal/spw"
)

// Progress shows once a job has taken this long, and in a log this often.
const (
	progressAfter = 2500 * time.Millisecond
	progressLines = 10 * time.Second
)

// progress is a bar on a terminal, and elsewhere a line now and then.
type progress struct {
	out      io.Writer
	terminal bool
	began    time.Time
	next     time.Time
	bar      *progressbar.ProgressBar
}

func newProgress(out io.Writer) *progress {
	file, ok := out.(*os.File)
	now := time.Now()
	return &progress{out: out, terminal: ok && term.IsTerminal(int(file.Fd())), began: now, next: now.Add(progressAfter)}
}

// update shows the share that is done. It asks for the words only when it prints.
func (p *progress) update(share float64, words func() string) {
	now := time.Now()
	if now.Before(p.next) {
		return
	}
	line := words()
	if share = min(share, 1); share > 0 && share < 1 {
		left := min(now.Sub(p.began).Seconds()*(1-share)/share, 1e9)
		line += ", about " + (time.Duration(left+1) * time.Second).String() + " left"
	}
	if !p.terminal {
		p.next = now.Add(progressLines)
		fmt.Fprintf(p.out, "%3.0f%% %s\n", 100*share, line)
		return
	}
	const steps = 1000
	if p.bar == nil {
		p.bar = progressbar.NewOptions(steps+1, progressbar.OptionSetWriter(p.out), progressbar.OptionSetWidth(20),
			progressbar.OptionSetPredictTime(false), progressbar.OptionSetElapsedTime(false), progressbar.OptionShowDescriptionAtLineEnd())
	}
	p.next = now.Add(100 * time.Millisecond)
	p.bar.Describe(line)
	_ = p.bar.Set(int(share * steps)) // a bar that cannot be drawn is no reason to stop
}

// emulated shows how far a run has come, which may be past its duration.
func (p *progress) emulated(now, duration spw.Time) {
	p.update(float64(now)/float64(duration), func() string {
		if now > duration {
			return "of " + duration.Rough() + "; finishing what is under way, now at " + now.Rough()
		}
		return now.Rough() + " of " + duration.Rough()
	})
}

// saying gives a job's way to show its share, always with the same words.
func (p *progress) saying(words string) func(share float64) {
	return func(share float64) { p.update(share, func() string { return words }) }
}

func (p *progress) clear() {
	if p.bar != nil {
		_ = p.bar.Clear()
	}
}
