package summary

import "sync"

// Largest is the largest value that its receivers have passed on, or 0. Goroutines may share it.
type Largest struct {
	lock  sync.Mutex
	value float64
}

// Raise notes one more value.
func (l *Largest) Raise(value float64) {
	l.lock.Lock()
	defer l.lock.Unlock()
	l.value = max(l.value, value)
}

// Watch returns a receiver that passes every value on to another.
func (l *Largest) Watch(to Receiver) Receiver { return &watcher{Receiver: to, of: l} }

type watcher struct {
	Receiver
	of   *Largest
	seen float64 // its own largest, so that it seldom needs the lock
}

func (w *watcher) Put(offset int, indices []uint32, values []float64) {
	for _, value := range values {
		if value > w.seen {
			w.seen = value
			w.of.Raise(value)
		}
	}
	w.Receiver.Put(offset, indices, values)
}
