package jobs

import (
	"encoding/json"
	"sync"
	"time"

	"github.com/caravan/caravan/actors/internal/bus"
)

// A card is what a process knows of a job that has not ended. It may be out of date: only the store decides.
type card struct {
	label
	id       string
	revision uint64
	heard    time.Time // by this process's clock, so that no two clocks need agree
}

// isSuspect reports whether a job may be what kills its process. Two such never run side by side, so that the guilty
// one cannot take the other with it.
func (c *card) isSuspect() bool { return c.Restarts >= 2 || c.Restarts == 1 && c.State == Running }

// A board has a card for each job that has not ended, and tells of changes.
type board struct {
	lease time.Duration // the silence after which a running job has lost its process

	mu       sync.Mutex
	cards    map[string]*card
	held     map[string]card // by this process, as they were when it took them
	resting  time.Time       // none is taken before this
	watchers map[string]map[chan struct{}]bool
}

// anyJob is the id under which to watch them all.
const anyJob = ""

func newBoard(lease time.Duration) *board {
	return &board{
		lease: lease, cards: map[string]*card{}, held: map[string]card{}, watchers: map[string]map[chan struct{}]bool{},
	}
}

// hear takes the entry of a record. It leaves one of a later version to the processes that can read it.
func (b *board) hear(entry bus.Entry) {
	news := &card{id: idOf(entry.Key), revision: entry.Revision, heard: time.Now()}
	readable := json.Unmarshal([]byte(entry.Label), &news.label) == nil && news.Version <= version
	b.mu.Lock()
	defer b.mu.Unlock()
	old := b.cards[news.id]
	switch {
	case old != nil && old.revision >= news.revision:
		return
	case readable && !news.State.Ended():
		b.cards[news.id] = news
	default:
		delete(b.cards, news.id)
	}
	if b.tell(news.id); news.State == Queued {
		b.tell(anyJob)
	}
}

func (b *board) tell(id string) {
	for watcher := range b.watchers[id] {
		select {
		case watcher <- struct{}{}:
		default:
		}
	}
}

// watch returns a channel that is told when a job may have changed.
func (b *board) watch(id string) (changed <-chan struct{}, stop func()) {
	watcher := make(chan struct{}, 1)
	b.mu.Lock()
	defer b.mu.Unlock()
	if b.watchers[id] == nil {
		b.watchers[id] = map[chan struct{}]bool{}
	}
	b.watchers[id][watcher] = true
	return watcher, func() {
		b.mu.Lock()
		defer b.mu.Unlock()
		if delete(b.watchers[id], watcher); len(b.watchers[id]) == 0 {
			delete(b.watchers, id)
		}
	}
}

func (b *board) has(id string) bool {
	b.mu.Lock()
	defer b.mu.Unlock()
	return b.cards[id] != nil
}

func (b *board) drop(id string) {
	b.mu.Lock()
	defer b.mu.Unlock()
	delete(b.cards, id)
}

// queued counts the jobs that wait, in each lane.
func (b *board) queued() (counts [lanes]int) {
	b.mu.Lock()
	defer b.mu.Unlock()
	for id, c := range b.cards {
		if _, held := b.held[id]; c.State == Queued && !held {
			counts[laneOf(c.Length)]++
		}
	}
	return counts
}

func (b *board) offers(l lane) bool {
	b.mu.Lock()
	defer b.mu.Unlock()
	return b.oldest(l) != nil
}

// take holds the oldest job of a lane that is to be had, until it is released.
func (b *board) take(l lane) (card, bool) {
	b.mu.Lock()
	defer b.mu.Unlock()
	c := b.oldest(l)
	if c == nil {
		return card{}, false
	}
	b.held[c.id] = *c
	return *c, true
}

func (b *board) release(id string) {
	b.mu.Lock()
	defer b.mu.Unlock()
	delete(b.held, id)
}

func (b *board) oldest(l lane) (first *card) {
	now, hasSuspect := time.Now(), false
	if now.Before(b.resting) {
		return nil
	}
	for _, c := range b.held {
		hasSuspect = hasSuspect || c.isSuspect()
	}
	for id, c := range b.cards {
		_, held := b.held[id]
		free := !held && (c.State == Queued || now.Sub(c.heard) >= b.lease) && (!hasSuspect || !c.isSuspect())
		if free && laneOf(c.Length) == l && (first == nil || c.Created.Before(first.Created)) {
			first = c
		}
	}
	return first
}

// forgive follows a time in which the store did not answer, and so no process could show that it was alive.
func (b *board) forgive() {
	b.mu.Lock()
	defer b.mu.Unlock()
	now := time.Now()
	b.resting = now.Add(beat)
	for _, c := range b.cards {
		c.heard = now
	}
}
