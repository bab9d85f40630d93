// Package atomicfile writes results so that an interruption or a full disk leaves the earlier ones whole.
package atomicfile

import (
	"bufio"
	"cmp"
	"crypto/rand"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
)

// Permissions before the user's umask.
const (
	fileMode   = 0o666
	folderMode = 0o777
)

// Write makes or replaces a file with what fill writes, and makes the folders above it. On an error nothing is replaced.
// An error of fill's own is returned as it is. What is not a plain file, such as /dev/stdout,
// is written to directly.
func Write(path string, fill func(io.Writer) error) error {
	if info, err := os.Stat(path); err == nil && !info.Mode().IsRegular() {
		return create(path, path, fill)
	}
	if target, err := filepath.EvalSymlinks(path); err == nil {
		path = target
	}
	if err := os.MkdirAll(filepath.Dir(path), folderMode); err != nil {
		return failed(path, err)
	}
	draft := draftIn(filepath.Dir(path))
	defer os.Remove(draft)
	if err := create(draft, path, fill); err != nil {
		return err
	}
	return failed(path, os.Rename(draft, path))
}

func draftIn(folder string) string { return filepath.Join(folder, ".partial-"+rand.Text()) }

// create returns once the bytes are on the disk, since a full one may only say so then.
func create(draft, path string, fill func(io.Writer) error) error {
	file, err := os.OpenFile(draft, os.O_WRONLY|os.O_CREATE|os.O_TRUNC, fileMode)
	if err != nil {
		return failed(path, err)
	}
	defer file.Close()
	buffered := bufio.NewWriter(file)
	err = fill(buffered)
	if err = cmp.Or(failed(path, buffered.Flush()), err); err != nil { // Flush repeats any failure that fill met in writing
		return err
	}
	if info, err := file.Stat(); err == nil && info.Mode().IsRegular() {
		if err := file.Sync(); err != nil {
			return failed(path, err)
		}
	}
	return failed(path, file.Close())
}

// failed names the file that the user asked for, in place of its draft.
func failed(path string, err error) error {
	if err == nil {
		return nil
	}
	if refusal, ok := errors.AsType[*fs.PathError](err); ok {
		return fmt.Errorf("cannot write %s: %w: choose another place, or make room", path, refusal.Err)
	}
	return fmt.Errorf("cannot write %s: %w", path, err)
}
