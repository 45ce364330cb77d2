package main

import (
	"time"

	"github.com/schollz/progressbar/v3"

	"archivefs/internal/lang"
)

// redrawEvery is how often the bar is drawn, and its time left worked out.
const redrawEvery = 100 * time.Millisecond

// progressBar counts bytes on a terminal.
type progressBar struct {
	bar         *progressbar.ProgressBar
	language    lang.Language
	doing       lang.Text
	done, total int64
	began       time.Time
	described   time.Time
}

// progress shows a bar of bytes if standard error is a terminal; only then is total asked for.
// The results add to the bar, and take it away.
func (o *output) progress(doing lang.Text, total func() int64) (add func(int64), done func()) {
	reader := readerOf(o.stderr)
	if o.quiet || !reader.isTerminal {
		return func(int64) {}, func() {}
	}
	p := &progressBar{language: reader.language, doing: doing, total: max(1, total()), began: time.Now()}
	p.bar = progressbar.NewOptions64(p.total, progressbar.OptionSetWriter(o.stderr), progressbar.OptionSetDescription(doing.In(p.language)),
		progressbar.OptionShowBytes(true), progressbar.OptionUseIECUnits(true), progressbar.OptionThrottle(redrawEvery),
		progressbar.OptionSetPredictTime(false), progressbar.OptionSetElapsedTime(false),
		progressbar.OptionSetWidth(20), progressbar.OptionClearOnFinish(), progressbar.OptionSetRenderBlankState(true))
	o.bar = p
	add = func(n int64) {
		o.mu.Lock()
		defer o.mu.Unlock()
		p.add(n)
	}
	return add, func() { o.write(func() error { o.bar = nil; return nil }) }
}

func (p *progressBar) add(n int64) {
	p.done += n
	now := time.Now()
	if now.Sub(p.described) >= redrawEvery {
		p.described = now
		p.bar.Describe(describeProgress(p.doing, p.done, p.total, now.Sub(p.began)).In(p.language))
	}
	_ = p.bar.Add64(n) // the total is an estimate, and may be passed
}

func (p *progressBar) clear() { _ = p.bar.Clear() }

// describeProgress gives no time left in the first second, which says little of the rest.
func describeProgress(doing lang.Text, done, total int64, spent time.Duration) lang.Phrase {
	if spent < time.Second || done <= 0 || done >= total {
		return lang.Phrasef("%s", doing)
	}
	left := int64(spent.Seconds()*float64(total-done)/float64(done)) + 1
	switch {
	case left < 60:
		return lang.Phrasef("%s, %d s left", doing, left)
	case left < 60*60:
		return lang.Phrasef("%s, %d min left", doing, left/60)
	}
	return lang.Phrasef("%s, %d h %d min left", doing, left/(60*60), left/60%60)
}
