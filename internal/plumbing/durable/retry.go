package durable

import (
	"errors"
	"os"
	"runtime"
	"syscall"
	"time"
)

// heldFor is how long to wait for another program to let go of a file.
const heldFor = 5 * time.Second

// Remove is [os.Remove] that waits for a file that is briefly held open.
func Remove(path string) error {
	return whileHeld(runtime.GOOS, time.Sleep, func() error { return os.Remove(path) })
}

func rename(from, to string) error {
	return whileHeld(runtime.GOOS, time.Sleep, func() error { return os.Rename(from, to) })
}

// whileHeld repeats an operation that Windows refuses while a virus scanner or an indexer has the file open.
func whileHeld(system string, sleep func(time.Duration), operation func() error) error {
	var waited time.Duration
	for pause := time.Millisecond; ; pause = min(2*pause, time.Second/2) {
		err := operation()
		if system != "windows" || !isHeld(err) || waited >= heldFor {
			return err
		}
		sleep(pause)
		waited += pause
	}
}

// Windows's numbers for the errors of a file that is open elsewhere.
const (
	accessDenied     syscall.Errno = 5
	sharingViolation syscall.Errno = 32
	lockViolation    syscall.Errno = 33
)

func isHeld(err error) bool {
	return errors.Is(err, accessDenied) || errors.Is(err, sharingViolation) || errors.Is(err, lockViolation)
}
