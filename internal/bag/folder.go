package bag

import (
	"cmp"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
)

var (
	storageName = regexp.MustCompile(`(?i)^[^.].*\.(mcap|db3|bag)(\.zstd?)?$`)
	splitSuffix = regexp.MustCompile(`_\d+(\.[A-Za-z0-9]+)$`)
)

// open adds the file at b.Path, or the files of that folder.
func (b *Bag) open() error {
	info, err := os.Stat(b.Path)
	switch {
	case err != nil:
		return fmt.Errorf("%s: %w: give a rosbag2 folder, or its .mcap or .db3 file", b.Path, withoutPath(err))
	case info.IsDir():
		return b.addFolder(b.Path)
	case info.Name() == metadataName:
		return b.addFolder(filepath.Dir(b.Path))
	}
	if err := b.add(b.Path, b.Path); err != nil {
		return fmt.Errorf("%s: %w", b.Path, err)
	}
	return nil
}

// addFolder fails only if none of the files can be read: a recorder that is killed may leave its last one empty.
func (b *Bag) addFolder(folder string) error {
	names, err := storageFiles(folder)
	if err != nil {
		return err
	}
	var failures []error
	names = b.reconcile(folder, names)
	for _, name := range names {
		path := filepath.Join(folder, name)
		if err := b.add(path, path); errors.Is(err, errScratch) {
			return fmt.Errorf("%s: %w", path, err)
		} else if err != nil {
			failures = append(failures, fmt.Errorf("%s: %w", path, err))
		}
	}
	if len(failures) == len(names) {
		return failures[0]
	}
	for _, failure := range failures {
		b.warn("%v; it was left out", failure)
	}
	return nil
}

// storageFiles lists a folder's storage files, with x_9 before x_10. Of a file and its compressed twin it takes the former.
func storageFiles(folder string) ([]string, error) {
	entries, err := os.ReadDir(folder)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", folder, withoutPath(err))
	}
	var names []string
	for _, entry := range entries {
		if name := entry.Name(); storageName.MatchString(name) && !entry.IsDir() && !slices.Contains(names, unpackedName(name)) {
			names = append(names, name)
		}
	}
	if len(names) == 0 {
		if inner, _ := fs.Glob(os.DirFS(folder), "*/"+metadataName); len(inner) > 0 { // the pattern is valid
			return nil, fmt.Errorf("%s is not a bag, but holds one: give %s", folder, filepath.Join(folder, filepath.Dir(inner[0])))
		}
		return nil, fmt.Errorf("%s holds no .mcap or .db3 file: give the folder that `ros2 bag record` made", folder)
	}
	slices.SortStableFunc(names, func(a, b string) int { return cmp.Compare(len(unpackedName(a)), len(unpackedName(b))) })
	return names, nil
}

// reconcile picks, from the files that are there, those of the recording that the metadata describes. All else that the
// metadata says is in the files too, and more reliably.
func (b *Bag) reconcile(folder string, present []string) []string {
	metadata := filepath.Join(folder, metadataName)
	listed, err := listedFiles(metadata)
	if err != nil {
		b.warn("%s: %v; the folder's files were read without it", metadata, withoutPath(err))
		return present
	}
	var members, strangers []string
	for _, name := range present {
		if slices.ContainsFunc(listed, func(other string) bool { return series(other) == series(name) }) {
			members = append(members, name)
		} else {
			strangers = append(strangers, name)
		}
	}
	if len(members) == 0 {
		b.warn("%s lists none of the folder's files; they were read without it", metadata)
		return present
	}
	for _, name := range listed {
		if !slices.ContainsFunc(members, func(member string) bool { return unpackedName(member) == unpackedName(name) }) {
			b.warn("%s lists %s, which is missing", metadata, name)
		}
	}
	if len(strangers) > 0 {
		b.warn("%s does not list %s, which was left out", metadata, strings.Join(strangers, ", "))
	}
	return members
}

func unpackedName(name string) string {
	return strings.TrimSuffix(strings.TrimSuffix(name, ".zstd"), ".zst")
}

// series returns what the files of one split recording have in common.
func series(name string) string { return splitSuffix.ReplaceAllString(unpackedName(name), "$1") }
