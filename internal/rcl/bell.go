//go:build ros2

package rcl

/*
#include <unistd.h>
#include <rcl/rcl.h>

// A full pipe has rung already, so a failed write loses nothing.
static void ring(const void *pipe, size_t count) { ssize_t written = write(*(const int *)pipe, "", 1); (void)written; }
static rcl_event_callback_t ringer(void) { return ring; }
*/
import "C"

import (
	"fmt"
	"os"
	"sync"
	"sync/atomic"
	"syscall"
	"time"
	"unsafe"
)

// bell is how the middleware says that something has arrived. It is a pipe, so that the middleware's threads never
// enter Go and no thread of ours sits in a wait set.
type bell struct {
	rung      *os.File
	rope      *C.int
	closing   atomic.Bool
	answering sync.WaitGroup
}

func newBell() (*bell, error) {
	var ends [2]int
	if err := syscall.Pipe2(ends[:], syscall.O_NONBLOCK|syscall.O_CLOEXEC); err != nil {
		return nil, fmt.Errorf("making a pipe: %w", err)
	}
	b := &bell{rung: os.NewFile(uintptr(ends[0]), "bell"), rope: allocate[C.int]()}
	*b.rope = C.int(ends[1])
	return b, nil
}

// attach hands the bell to one of rcl's set_on_new_..._callback functions.
func (b *bell) attach(set func(C.rcl_event_callback_t, unsafe.Pointer) C.rcl_ret_t) C.rcl_ret_t {
	return set(C.ringer(), unsafe.Pointer(b.rope))
}

// answer calls take after each ring, until it finds nothing more.
func (b *bell) answer(take func() bool) {
	b.answering.Go(func() {
		var rings [64]byte
		for err := error(nil); err == nil; _, err = b.rung.Read(rings[:]) {
			for more := true; more && !b.closing.Load(); {
				more = take()
			}
		}
	})
}

// close waits for the answering to end, and then calls detach, after which the middleware must not ring.
func (b *bell) close(detach func() error) error {
	if b.closing.Swap(true) {
		return nil
	}
	_ = b.rung.SetReadDeadline(time.Now()) // pipes support deadlines
	b.answering.Wait()
	err := detach()
	_ = syscall.Close(int(*b.rope))
	release(b.rope)
	_ = b.rung.Close()
	return err
}
