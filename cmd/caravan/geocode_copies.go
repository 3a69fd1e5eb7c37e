package main

import (
	"cmp"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"time"
)

// The copies of stops.csv that have its positions are stops.located.csv, then stops.located-2.csv, and so on. None is
// ever replaced, since any may hold corrections.
type copies struct {
	later []string // than the file itself, which may be a copy; the last to be changed is first
	next  string   // empty where there is no place for one
}

var copyMark = regexp.MustCompile(`\.located(?:-(\d{1,6}))?(\.[^.]*)?$`)

// originOf returns the name of the file that another is a copy of, and the copy's number; or the same name, and 0.
func originOf(name string) (origin string, number int) {
	match := copyMark.FindStringSubmatch(name)
	if match == nil {
		return name, 0
	}
	number, _ = strconv.Atoi(match[1]) // the first has none
	return strings.TrimSuffix(name, match[0]) + match[2], max(number, 1)
}

func copyName(origin string, number int) string {
	extension, mark := filepath.Ext(origin), ".located"
	if number > 1 {
		mark += fmt.Sprint("-", number)
	}
	return strings.TrimSuffix(origin, extension) + mark + extension
}

// findCopies refuses an output that would take the place of one.
func findCopies(file string, all outputs) (found copies, err error) {
	if info, err := os.Stat(file); file == standardStream || err != nil || !info.Mode().IsRegular() {
		return found, nil //nolint:nilerr // reading the file will tell
	}
	folder := filepath.Dir(file)
	entries, err := os.ReadDir(folder)
	if err != nil {
		return found, fmt.Errorf("looking for the positions that were kept beside %s: %w", file, err)
	}
	origin, own := originOf(filepath.Base(file))
	last, changed := own, map[string]time.Time{}
	for _, entry := range entries {
		if other, number := originOf(entry.Name()); other == origin && number > own {
			path := filepath.Join(folder, entry.Name())
			info, err := os.Stat(path)
			if err != nil {
				return found, usageError{err}
			}
			found.later, changed[path], last = append(found.later, path), info.ModTime(), max(last, number)
		}
	}
	slices.SortStableFunc(found.later, func(a, b string) int { return changed[b].Compare(changed[a]) })
	found.next = filepath.Join(folder, copyName(origin, last+1))
	for _, o := range all {
		if slices.ContainsFunc(append(found.later, found.next), func(path string) bool { return sameFile(path, o.path) }) {
			return found, usagef("cannot write %s: --geocode keeps the positions there", o.path)
		}
	}
	return found, nil
}

// createFile is replaceFile for a path that must be free.
func createFile(path string, content []byte) error {
	file, err := os.OpenFile(path, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
	if errors.Is(err, fs.ErrExist) {
		return errors.New("another program has just made it")
	} else if err != nil {
		return cause(err)
	}
	if err := cmp.Or(file.Close(), replaceFile(path, content)); err != nil {
		return errors.Join(err, os.Remove(path))
	}
	return nil
}
