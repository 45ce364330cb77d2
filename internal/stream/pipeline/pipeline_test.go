package pipeline

import (
	"errors"
	"slices"
	"sync/atomic"
	"testing"
)

func count(yield func(int) bool) {
	for i := range 1000 {
		if !yield(i) {
			return
		}
	}
}

func TestResultsComeInOrderThoughWorkEndsOutOfIt(t *testing.T) {
	second := make(chan struct{})
	work := func(i int) int {
		switch i {
		case 0:
			<-second
		case 1:
			close(second)
		}
		return i
	}
	var got []int
	err := Run(t.Context(), 2, count, work, func(batch []int) error { got = append(got, batch...); return nil })
	if err != nil || !slices.Equal(got, slices.Collect(count)) {
		t.Errorf("%v, %v", got, err)
	}
}

func TestAllThatWasStartedIsDeliveredAfterAFailure(t *testing.T) {
	var started atomic.Int64
	delivered, failure := 0, errors.New("failure")
	err := Run(t.Context(), 4, count, func(int) int64 { return started.Add(1) }, func(batch []int64) error { delivered += len(batch); return failure })
	if !errors.Is(err, failure) || int64(delivered) != started.Load() || delivered == 1000 {
		t.Errorf("%d started, %d delivered, %v", started.Load(), delivered, err)
	}
}

func TestBuffersAreBoundedAndReused(t *testing.T) {
	buffers := NewBuffers(100, 2)
	first, second, third := buffers.Borrow(), buffers.Borrow(), buffers.Borrow()
	if len(first) != 100 || len(second) != 100 || &first[0] == &second[0] || third != nil {
		t.Fatalf("it lent %d, %d and %d bytes", len(first), len(second), len(third))
	}
	buffers.Return(first)
	if again := buffers.Borrow(); len(again) != 100 || &again[0] != &first[0] || buffers.Borrow() != nil {
		t.Error("one came back, and it did not lend that and no other")
	}
}
