package geocode

import (
	"cmp"
	"crypto/sha256"
	"encoding/json"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"time"
)

const (
	cacheVersion = 1
	// shelfLife lets the map's corrections through in the end.
	shelfLife = 90 * 24 * time.Hour
)

// A cache has a file for each answer, which appears whole or not at all, so that processes can share it. Without a
// folder it keeps nothing.
type cache struct {
	folder, server string
	now            func() time.Time
}

type entry struct {
	Version int       `json:"version"`
	Address string    `json:"address"` // its key
	Asked   time.Time `json:"asked"`
	answer
}

func (c cache) path(key string) string {
	sum := sha256.Sum256([]byte(c.server + "\n" + key))
	return filepath.Join(c.folder, fmt.Sprintf("%x.json", sum[:16]))
}

// load finds nothing in a file that is damaged, stale or of another version. The next answer replaces it.
func (c cache) load(key string) (answer, bool) {
	if c.folder == "" {
		return answer{}, false
	}
	data, err := os.ReadFile(c.path(key))
	if err != nil {
		return answer{}, false
	}
	return c.decode(key, data)
}

func (c cache) decode(key string, data []byte) (answer, bool) {
	var e entry
	if json.Unmarshal(data, &e) != nil || e.Version != cacheVersion || e.Address != key ||
		c.now().Sub(e.Asked) > shelfLife || slices.ContainsFunc(e.Places, func(p Place) bool { return !p.sound() }) {
		return answer{}, false
	}
	return e.answer, true
}

// store keeps an answer where only this user can read it: it tells who the customers are.
func (c cache) store(key string, a answer) error {
	if c.folder == "" {
		return nil
	}
	data, err := json.Marshal(entry{cacheVersion, key, c.now().UTC().Truncate(time.Second), a})
	if err := cmp.Or(err, os.MkdirAll(c.folder, 0o700)); err != nil {
		return err
	}
	draft, err := os.CreateTemp(c.folder, ".draft-")
	if err != nil {
		return err
	}
	defer os.Remove(draft.Name())
	_, err = draft.Write(append(data, '\n'))
	if err := cmp.Or(err, draft.Close()); err != nil {
		return err
	}
	return os.Rename(draft.Name(), c.path(key))
}
