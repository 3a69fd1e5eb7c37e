package main

import (
	"cmp"
	"crypto/rand"
	"errors"
	"io/fs"
	"os"
	"path/filepath"
)

// checkWritable tries all that replaceFile will do, short of the replacing.
func checkWritable(path string) error {
	info, err := os.Stat(path)
	switch {
	case errors.Is(err, fs.ErrNotExist):
	case err != nil:
		return cause(err)
	case info.IsDir():
		return errors.New("it is a folder")
	case !info.Mode().IsRegular():
		return nil
	default:
		// A file that is read-only, or that a spreadsheet holds open on Windows, is not ours to replace.
		file, err := os.OpenFile(path, os.O_WRONLY, 0)
		if err != nil {
			return cause(err)
		}
		_ = file.Close()
	}
	draft, err := createDraft(followLinks(path))
	if errors.Is(err, fs.ErrNotExist) {
		return errors.New("its folder does not exist")
	} else if err != nil {
		return cause(err)
	}
	return cause(cmp.Or(draft.Close(), os.Remove(draft.Name())))
}

// replaceFile writes a file so that a reader, or a crash, finds either all of the old one or all of the new. A device
// or a pipe cannot be replaced, and is written in place.
func replaceFile(path string, content []byte) error {
	old, err := os.Stat(path)
	if err == nil && !old.Mode().IsRegular() {
		return cause(os.WriteFile(path, content, 0))
	}
	path = followLinks(path)
	draft, err := createDraft(path)
	if err != nil {
		return cause(err)
	}
	defer os.Remove(draft.Name())
	if old != nil {
		_ = draft.Chmod(old.Mode()) // some file systems have no modes
	}
	_, err = draft.Write(content)
	if err := cmp.Or(err, draft.Sync(), draft.Close()); err != nil {
		return cause(err)
	}
	return cause(os.Rename(draft.Name(), path))
}

// createDraft makes a hidden file beside the path. Unlike os.CreateTemp, it leaves the mode to the user's umask.
func createDraft(path string) (*os.File, error) {
	draft := filepath.Join(filepath.Dir(path), ".caravan-"+rand.Text())
	return os.OpenFile(draft, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
}

func followLinks(path string) string {
	if target, err := filepath.EvalSymlinks(path); err == nil {
		return target
	}
	return path
}

// cause strips an error of its path, which may be a draft's.
func cause(err error) error { return cmp.Or(errors.Unwrap(err), err) }

// sameFile reports whether two paths name one ordinary file, which need not exist yet.
func sameFile(a, b string) bool {
	infoA, errA := os.Stat(a)
	infoB, errB := os.Stat(b)
	if errA == nil && errB == nil {
		return os.SameFile(infoA, infoB) && infoA.Mode().IsRegular()
	}
	absoluteA, _ := filepath.Abs(a)
	absoluteB, _ := filepath.Abs(b)
	return absoluteA == absoluteB
}
