package browser

import (
	"os"
	"path/filepath"

	"github.com/chromedp/cdproto/emulation"
	"github.com/chromedp/chromedp"
)

// Inspecting reports whether [Tab.Inspect] has anything to do.
func Inspecting() bool { return os.Getenv("AXE") != "" || os.Getenv("SCREENSHOTS") != "" }

// Darken makes the browser prefer dark colours.
func (tab *Tab) Darken() {
	tab.t.Helper()
	dark := []*emulation.MediaFeature{{Name: "prefers-color-scheme", Value: "dark"}}
	command(tab, emulation.SetEmulatedMedia, emulation.SetEmulatedMediaParams{Features: dark})
}

// Inspect fails the test for all that axe-core finds serious, if AXE names its script. If SCREENSHOTS names a folder,
// it saves a picture of the screen there.
func (tab *Tab) Inspect(name string) {
	tab.t.Helper()
	if folder := os.Getenv("SCREENSHOTS"); folder != "" {
		png := Run(tab, chromedp.CaptureScreenshot())
		if err := os.WriteFile(filepath.Join(folder, name+".png"), png, 0o600); err != nil {
			tab.t.Fatal(err)
		}
	}
	if script := os.Getenv("AXE"); script != "" {
		for _, fault := range tab.audit(script) {
			tab.t.Errorf("%s: %s", name, fault)
		}
	}
}

func (tab *Tab) audit(script string) []string {
	tab.t.Helper()
	if !Eval[bool](tab, `"axe" in window`) {
		source, err := os.ReadFile(script)
		if err != nil {
			tab.t.Fatal(err)
		}
		tab.Do(chromedp.Evaluate[chromedp.Void](string(source)))
	}
	return Eval[[]string](tab, `(await axe.run({preload: false, resultTypes: ["violations"]})).violations
		.filter(({ impact }) => impact === "serious" || impact === "critical")
		.map(({ id, nodes }) => id + " at " + nodes.length + " places, as " + nodes[0].html + nodes[0].failureSummary)`)
}
