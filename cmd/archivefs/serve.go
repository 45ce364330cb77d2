package main

import (
	"cmp"
	"context"
	"errors"
	"os"
	"sync"

	"archivefs/cmd/internal/cli"
	"archivefs/internal/advice"
	"archivefs/internal/analysis"
	"archivefs/internal/archive"
	"archivefs/internal/disk"
	"archivefs/internal/doctor"
	"archivefs/internal/fixity"
	"archivefs/internal/fsview"
	"archivefs/internal/fsview/mount"
	"archivefs/internal/index"
	"archivefs/internal/lang"
)

// serve mounts a store until ctx ends. parent is nil in the foreground.
func (o *options) serve(ctx context.Context, storeDir, mountPoint string, parent *os.File) error {
	// This comes first: a server that is stuck on its own mount may hold the index, and a look at the mount point would wait for it.
	mountPoint, err := mount.ClearDead(mountPoint)
	if err != nil {
		return err
	}
	fsys, err := cli.StoreAt(disk.Resolve(storeDir))
	if err != nil {
		return err
	}
	indexDir := cmp.Or(o.index, os.Getenv("ARCHIVEFS_INDEX"))
	a, err := archive.Open(archive.Config{Store: fsys, Index: indexDir, Warn: warnOf})
	if err != nil {
		return err
	}
	defer a.Close()
	if err := o.checkPaths(a, mountPoint); err != nil {
		return err
	}
	mountOptions, err := o.mountAccess()
	if err != nil {
		return err
	}
	var log *os.File
	if o.log != "" {
		if log, err = os.OpenFile(o.log, os.O_WRONLY|os.O_CREATE|os.O_APPEND, 0o600); err != nil {
			return err
		}
		defer log.Close()
	}
	if err := mount.CheckFree(mountPoint); err != nil {
		return err
	}
	totals, err := a.Totals()
	if err != nil {
		return err
	}
	ctx, stop := context.WithCancel(ctx)
	var background sync.WaitGroup
	defer background.Wait()
	defer stop()

	w := newWatcher(o, a)
	defer w.alerter.Wait()
	if err := w.startMetrics(ctx, &background); err != nil {
		return err
	}
	scrubber := &fixity.Scrubber{Archive: a, Every: o.scanEvery.Duration, Rate: int64(o.scanRate), Report: w.report}
	if len(o.replicas) > 0 {
		scrubber.Replicas = w.openReplicas
		w.openReplicas() // to warn now of a wrong path
	}
	view := fsview.New(a.Lagging(fsview.LogLag), mountOptions.Audience())
	view.PortableNames = o.portableNames
	analyser := &analysis.Background{Archive: a, OnlySweeps: !o.analyze}
	view.OnUse = analyser.NoteUse
	view.OnRead = func() {
		scrubber.NoteRead()
		analyser.NoteUse()
	}
	view.OnDamage = func(o index.Object, read func() error) error { return scrubber.Recover(ctx, o, read) }
	mounted, err := mount.New(view, a.Path(), mountPoint, mountOptions)
	if err != nil {
		if obstacle := doctor.MountObstacle(mountPoint, o.allowOther); obstacle != nil {
			return lang.Errorf("cannot mount on %s: %s. To mend it: %s", mountPoint, obstacle.Message, obstacle.Fix)
		}
		return advice.Wrap(err, advice.RunDoctor)
	} else if err := announce(parent, log); err != nil {
		return errors.Join(err, mounted.Close())
	}
	o.sayMounted(totals.Packages, mountPoint)
	go func() {
		mounted.Wait()
		stop()
	}()
	if scrubber.Every > 0 {
		background.Go(func() { scrubber.Scan(ctx) })
	}
	background.Go(func() { analyser.Run(ctx) })
	<-ctx.Done()
	err = mounted.Close()
	background.Wait()
	return err
}

// sayMounted keeps the plural for a script, which may be waiting for those very words.
func (o *options) sayMounted(packages uint64, mountPoint string) {
	switch {
	case o.public:
		warnf("the open ones of %d packages are mounted on %s", packages, mountPoint)
	case packages == 1 && cli.IsTerminal(os.Stderr):
		warnf("1 package is mounted on %s", mountPoint)
	default:
		warnf("%d packages are mounted on %s", packages, mountPoint)
	}
}

// checkPaths refuses a mount that would hide, or wait for, its own files.
func (o *options) checkPaths(a *archive.Archive, mountPoint string) error {
	if disk.Contains(a.Path(), mountPoint) || disk.Contains(mountPoint, a.Path()) {
		return cli.Usagef("the mount point %s is in, on or above the store %s: choose a folder beside it", mountPoint, a.Path())
	}
	for _, name := range append([]string{a.IndexDir(), o.metricsFile, o.accessLog, o.log}, o.replicas...) {
		if name != "" && disk.Contains(mountPoint, name) {
			return cli.Usagef("the mount point %s is above %s, which the mount needs: choose another folder for one of them", mountPoint, name)
		}
	}
	for _, replica := range o.replicas {
		if _, err := cli.OtherStore(a, replica); err != nil {
			return err
		}
	}
	return a.Outside(o.metricsFile, o.accessLog, o.log)
}
