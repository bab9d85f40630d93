//go:build ros2

package rosbus

import "time"

type clock interface {
	now() time.Time
	every(period time.Duration, tick func())
}

// realClock is the computer's. Its timers keep their pace when the date is set.
type realClock struct{ stop <-chan struct{} }

// now has no monotonic reading, so that it compares with stamps and with itself alike.
func (realClock) now() time.Time { return time.Now().Round(0) }

func (c realClock) every(period time.Duration, tick func()) {
	go func() {
		ticker := time.NewTicker(period)
		defer ticker.Stop()
		for {
			select {
			case <-ticker.C:
				tick()
			case <-c.stop:
				return
			}
		}
	}()
}
