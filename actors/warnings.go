package actors

import (
	"fmt"
	"slices"
	"sync"
)

// mostWarnings bounds what a result keeps of a long run on a bad network.
const mostWarnings = 100

// warnings passes on what goes wrong as it happens, one line at a time, and keeps it for the result.
type warnings struct {
	onWarning func(string)

	mu    sync.Mutex
	lines []string
	count int
}

func (w *warnings) add(line string) {
	w.mu.Lock()
	defer w.mu.Unlock()
	if w.count++; w.count > mostWarnings {
		w.lines = slices.Delete(w.lines, mostWarnings/2, mostWarnings/2+1)
	}
	if w.lines = append(w.lines, line); w.onWarning != nil {
		w.onWarning(line)
	}
}

func (w *warnings) addf(format string, args ...any) { w.add(fmt.Sprintf(format, args...)) }

// all returns the lines: of very many, the first and the last.
func (w *warnings) all() []string {
	w.mu.Lock()
	defer w.mu.Unlock()
	if skipped := w.count - len(w.lines); skipped > 0 {
		return slices.Insert(slices.Clone(w.lines), mostWarnings/2, fmt.Sprintf("%d warnings are left out here", skipped))
	}
	return slices.Clone(w.lines)
}
