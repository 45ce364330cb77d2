package main

import (
	"context"
	"fmt"
	"sync"
	"time"

	"archivefs/cmd/internal/cli"
	"archivefs/internal/archive"
	"archivefs/internal/fixity"
	"archivefs/internal/fixity/monitor"
	"archivefs/internal/lang"
)

// metricsInterval is how often the metrics file is written.
const metricsInterval = 15 * time.Second

// watcher passes verdicts on: to standard error, to the metrics, and to the user's command.
type watcher struct {
	*options
	archive *archive.Archive
	metrics *monitor.Metrics
	alerter *monitor.Alerter
	changed chan struct{}
}

func newWatcher(o *options, a *archive.Archive) *watcher {
	alerter := &monitor.Alerter{Command: o.onDamage, Store: a.Path(), Warn: warnOf}
	return &watcher{options: o, archive: a, metrics: monitor.NewMetrics(a), alerter: alerter, changed: make(chan struct{}, 1)}
}

func (w *watcher) report(v fixity.Verdict) {
	w.metrics.Count(v)
	if !w.alerter.Tell(v) {
		return
	}
	select {
	case w.changed <- struct{}{}:
	default:
	}
	subject := lang.Verbatim(v.ID)
	if subject.IsZero() {
		subject = lang.Phrasef("the store")
	}
	for _, f := range v.Findings {
		if !f.Waived {
			warnf("%s is %s: [%s] %s", subject, lang.Word(v.Status), f.Code, f)
		}
	}
}

// startMetrics publishes the metrics in the ways asked for, until ctx ends.
func (w *watcher) startMetrics(ctx context.Context, background *sync.WaitGroup) error {
	if w.metricsFile != "" {
		if err := w.metrics.WriteFile(w.metricsFile); err != nil {
			return err
		}
		background.Go(func() { w.writeMetrics(ctx) })
	}
	if w.metricsListen == "" {
		return nil
	}
	address, stop, err := w.metrics.Listen(w.metricsListen)
	if err == nil {
		context.AfterFunc(ctx, stop)
		warnf("metrics are at http://%s/metrics", address)
	}
	return err
}

// writeMetrics keeps the metrics file fresh until ctx ends.
func (w *watcher) writeMetrics(ctx context.Context) {
	for failing := false; ; {
		select {
		case <-ctx.Done():
			return
		case <-w.changed:
		case <-time.After(metricsInterval):
		}
		err := w.metrics.WriteFile(w.metricsFile)
		if err != nil && !failing {
			warnf("writing the metrics: %v", err)
		}
		failing = err != nil
	}
}

// openReplicas opens those that can be opened now: a replica's disk may come and go.
func (w *watcher) openReplicas() (sources []archive.Source) {
	for _, dir := range w.replicas {
		source, err := cli.OpenSource(w.archive, dir)
		if err != nil {
			warnOf(fmt.Errorf("--replica: %w", err))
		} else {
			sources = append(sources, source)
		}
	}
	return sources
}
