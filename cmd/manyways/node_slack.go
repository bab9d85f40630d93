//go:build ros2

package main

// A robot's process wakes for each message and calls C, after which Go's monitor thread polls every 20 µs until all is
// idle again. Letting the kernel end a sleep up to 1 ms late, which is as exact as Go's timers are anyway, spares most
// of that polling. A thread that waits for a message is still woken at once.
//
// A thread takes its slack from the one that starts it, so this has to run before Go does.

/*
#include <string.h>
#include <sys/prctl.h>

__attribute__((constructor)) static void slacken_timers(int count, char **arguments) {
	const unsigned long millisecond = 1000000;
	if (count > 1 && strcmp(arguments[1], "node") == 0) prctl(PR_SET_TIMERSLACK, millisecond);
}
*/
import "C"
