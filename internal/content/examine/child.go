package examine

import (
	"context"
	"encoding/gob"
	"io"
	"os"
	"runtime/debug"
	"runtime/metrics"
	"sync"
	"time"

	lru "github.com/hashicorp/golang-lru/v2"

	"archivefs/internal/content"
	"archivefs/internal/content/identify"
	"archivefs/internal/content/text"
)

const (
	cachedBlocks = 8
	// watchInterval is how often the child looks at its own time and memory.
	watchInterval = 10 * time.Millisecond
)

// A child is a process of whatever program has this package in it, so it is caught before that program's main.
func init() {
	if os.Getenv(childVariable) != "" {
		serve(gob.NewDecoder(os.Stdin), gob.NewEncoder(os.Stdout))
		os.Exit(0)
	}
}

// serve examines documents until the parent has gone.
func serve(from *gob.Decoder, to *gob.Encoder) {
	debug.SetMemoryLimit(MemoryLimit * 3 / 4)
	debug.SetMaxStack(MemoryLimit / 4)
	for {
		var j job
		if from.Decode(&j) != nil {
			return
		}
		stop := watch(j.Limits)
		data := newRemote(j, from, to)
		identity := identify.Of(j.Name, data, j.Size)
		data.send(message{Identity: &identity})
		found := textOf(identity, data, j)
		stop()
		data.send(message{Text: &found})
	}
}

func textOf(identity content.Identity, data io.ReaderAt, j job) content.Text {
	switch {
	case text.Reads(identity.Format):
		// An outside program's time is not this process's, so the clock bounds it.
		ctx, cancel := context.WithTimeout(context.Background(), patience/2*j.Limits.Time)
		defer cancel()
		return text.Extract(ctx, identity.Format, data, j.Size)
	case identity.Encrypted:
		return content.Text{State: content.Encrypted}
	case identity.Broken != "":
		return content.Text{State: content.Damaged, Detail: identity.Broken}
	case j.Size == 0:
		return content.Text{State: content.Empty}
	}
	return content.Text{State: content.Unsupported}
}

// watch ends the process if it passes a limit before stop is called.
func watch(most limits) (stop func()) {
	done, start := make(chan struct{}), processorTime()
	go func() {
		ticker := time.NewTicker(watchInterval)
		defer ticker.Stop()
		for {
			select {
			case <-done:
				return
			case <-ticker.C:
			}
			if memoryInUse() > most.Memory {
				os.Exit(exitMemory)
			}
			if processorTime()-start > most.Time {
				os.Exit(exitTimeUp)
			}
		}
	}()
	return func() { close(done) }
}

func memoryInUse() uint64 {
	samples := []metrics.Sample{{Name: "/memory/classes/total:bytes"}, {Name: "/memory/classes/heap/released:bytes"}}
	metrics.Read(samples)
	return samples[0].Value.Uint64() - samples[1].Value.Uint64()
}

// remote is a document whose blocks the parent gives when they are asked for.
type remote struct {
	size   int64
	mu     sync.Mutex
	from   *gob.Decoder
	to     *gob.Encoder
	blocks *lru.Cache[int64, []byte]
}

func newRemote(j job, from *gob.Decoder, to *gob.Encoder) *remote {
	r := &remote{size: j.Size, from: from, to: to}
	r.blocks, _ = lru.New[int64, []byte](cachedBlocks) // fails only for a size below 1
	r.blocks.Add(0, j.Block)
	return r
}

// send ends the process if the parent has gone.
func (r *remote) send(m message) {
	if r.to.Encode(m) != nil {
		os.Exit(0)
	}
}

func (r *remote) ReadAt(p []byte, offset int64) (done int, err error) {
	r.mu.Lock()
	defer r.mu.Unlock()
	for done < len(p) {
		at := offset + int64(done)
		if at < 0 || at >= r.size {
			return done, io.EOF
		}
		done += copy(p[done:], r.block(at / blockSize)[at%blockSize:])
	}
	return done, nil
}

func (r *remote) block(n int64) []byte {
	block, ok := r.blocks.Get(n)
	if !ok {
		r.send(message{Wants: true, Block: n})
		if r.from.Decode(&block) != nil {
			os.Exit(0)
		}
		r.blocks.Add(n, block)
	}
	return block
}
