package main

import (
	"io"
	"os"
	"time"

	"github.com/schollz/progressbar/v3"
	"golang.org/x/term"
)

// progress draws a bar on a terminal, and elsewhere writes a line a minute.
type progress struct {
	out     io.Writer
	units   int
	whole   bool // all units are this run's, so those not to do are stored
	started bool
	bar     *progressbar.ProgressBar
	told    time.Time
}

func newProgress(out io.Writer, units int, whole bool) *progress {
	return &progress{out: out, units: units, whole: whole, told: time.Now()}
}

func (p *progress) update(done, total int) {
	if !p.started {
		p.start(total)
	}
	if os.Getenv("LASTMILE_PROGRESS") == "lines" { // the Python package draws its own bar
		say(p.out, "progress: %d of %d", done, total)
	} else if p.bar != nil {
		if total != p.bar.GetMax() { // another round has begun, and a bar that was full draws no more
			p.bar.Reset()
			p.bar.ChangeMax(total)
		}
		_ = p.bar.Set(done) // a bar that cannot be drawn harms nothing
	} else if time.Since(p.told) > time.Minute {
		p.told = time.Now()
		say(p.out, "%d of %d units done", done, total)
	}
}

func (p *progress) start(total int) {
	p.started = true
	if p.whole && total < p.units {
		say(p.out, "%d of %d units are already stored", p.units-total, p.units)
	}
	if file, ok := p.out.(*os.File); ok && total > 0 && term.IsTerminal(int(file.Fd())) {
		p.bar = progressbar.NewOptions(total,
			progressbar.OptionSetWriter(p.out),
			progressbar.OptionSetDescription("simulating"),
			progressbar.OptionShowCount(),
			progressbar.OptionSetPredictTime(true),
			progressbar.OptionSetRenderBlankState(true),
			progressbar.OptionThrottle(100*time.Millisecond),
			progressbar.OptionClearOnFinish(),
		)
	}
}

func (p *progress) finish() {
	if p.bar != nil {
		_ = p.bar.Clear()
	}
}
