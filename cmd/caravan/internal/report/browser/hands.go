package browser

import (
	"context"
	"fmt"
	"os"
	"path/filepath"
	"time"

	"github.com/chromedp/cdproto/browser"
	"github.com/chromedp/cdproto/cdp"
	"github.com/chromedp/cdproto/input"
	"github.com/chromedp/chromedp"
)

// A Point is a place on the screen.
type Point [2]float64

// Reload loads the page again, and waits until it is drawn.
func (tab *Tab) Reload() {
	tab.t.Helper()
	tab.Do(chromedp.Reload())
	tab.Await(ready)
}

// Press types keys, while it holds some others down.
func (tab *Tab) Press(keys string, held ...chromedp.Modifier) {
	tab.t.Helper()
	tab.Do(chromedp.KeyEvent(keys, chromedp.KeyModifiers(held...)))
}

// A Pointer is a mouse or a finger.
type Pointer interface {
	Down(Point)
	Move(Point)
	Up(Point)
}

// Mouse returns one that uses its left button.
func (tab *Tab) Mouse() Pointer { return mouse{tab} }

// Finger returns one for a tab that emulates touch.
func (tab *Tab) Finger() Pointer { return finger{tab} }

type mouse struct{ tab *Tab }

func (m mouse) Down(p Point) { m.send(input.DispatchMouseEventTypeMousePressed, p) }
func (m mouse) Move(p Point) { m.send(input.DispatchMouseEventTypeMouseMoved, p) }
func (m mouse) Up(p Point)   { m.send(input.DispatchMouseEventTypeMouseReleased, p) }

func (m mouse) send(kind input.DispatchMouseEventType, p Point) {
	m.tab.Do(chromedp.MouseEvent(kind, p[0], p[1], chromedp.ButtonLeft, chromedp.ClickCount(1)))
}

type finger struct{ tab *Tab }

func (f finger) Down(p Point) { f.send(input.DispatchTouchEventTypeTouchStart, p) }
func (f finger) Move(p Point) { f.send(input.DispatchTouchEventTypeTouchMove, p) }
func (f finger) Up(Point)     { f.send(input.DispatchTouchEventTypeTouchEnd) }

func (f finger) send(kind input.DispatchTouchEventType, points ...Point) {
	touch := input.DispatchTouchEventParams{Type: kind, TouchPoints: []*input.TouchPoint{}}
	for _, p := range points {
		touch.TouchPoints = append(touch.TouchPoints, &input.TouchPoint{X: p[0], Y: p[1]})
	}
	command(f.tab, input.DispatchTouchEvent, touch)
}

func command[P, R any](tab *Tab, c cdp.Command[P, R], parameters P) {
	tab.t.Helper()
	tab.Do(chromedp.Func(func(ctx context.Context, _ *chromedp.Target) error {
		_, err := chromedp.Call(ctx, c, parameters)
		return err
	}))
}

// Download clicks an element, and returns the name and the content of the file that the browser then saves.
func (tab *Tab) Download(selector string) (name string, content []byte) {
	tab.t.Helper()
	folder := tab.t.TempDir()
	command(tab, browser.SetDownloadBehavior, browser.SetDownloadBehaviorParams{
		Behavior: browser.SetDownloadBehaviorBehaviorAllow, DownloadPath: folder,
		BrowserContextID: chromedp.FromContext(tab.ctx).BrowserContextID,
	})
	tab.Click(selector)
	tab.until(fmt.Sprintf("%s gives a file", selector), func() bool {
		files, _ := os.ReadDir(folder) // if this fails, so does the wait
		if len(files) != 1 || filepath.Ext(files[0].Name()) == ".crdownload" {
			return false
		}
		name = files[0].Name()
		content, _ = os.ReadFile(filepath.Join(folder, name))
		return len(content) > 0
	})
	return name, content
}

func (tab *Tab) until(what string, holds func() bool) {
	tab.t.Helper()
	for deadline := time.Now().Add(patience); !holds(); time.Sleep(20 * time.Millisecond) {
		if time.Now().After(deadline) {
			tab.t.Fatalf("still false: %s", what)
		}
	}
}
