//go:build unix

package main

import (
	"net/http"
	"os"
	"path/filepath"
	"strings"
	"syscall"
	"testing"
)

func (p *process) signal(signal os.Signal) *process {
	p.t.Helper()
	if err := p.Process.Signal(signal); err != nil {
		p.t.Fatal(err)
	}
	return p
}

func TestASignalEndsTheSearchAndWritesTheBestPlan(t *testing.T) {
	t.Parallel()
	for _, signal := range []os.Signal{os.Interrupt, syscall.SIGTERM} {
		t.Run(signal.String(), func(t *testing.T) {
			folder := workFolder(t)
			solve := caravan(t, folder, "solve day.txt --time 1h --threads 1 -o plan.sol")
			solve.says(totalsPattern)
			solve.signal(signal)
			_ = solve.Process.Signal(signal) // as timeout(1) sends it again, to the whole group
			solve.exits(exitOK).says("Interrupted")
			requireNoWorse(t, folder, "plan.sol", solve.output())
		})
	}
}

// blockedInput returns a folder in which day.txt is a pipe.
func blockedInput(t *testing.T) string {
	folder := t.TempDir()
	if err := syscall.Mkfifo(filepath.Join(folder, "day.txt"), 0o600); err != nil {
		t.Fatal(err)
	}
	return folder
}

func TestASignalEndsAReadThatBlocks(t *testing.T) {
	t.Parallel()
	folder := blockedInput(t)
	solve := caravan(t, folder, "solve day.txt")
	pipe, err := os.OpenFile(filepath.Join(folder, "day.txt"), os.O_WRONLY, 0) // returns once solve is reading
	if err != nil {
		t.Fatal(err)
	}
	defer pipe.Close()
	solve.signal(os.Interrupt).exits(exitFailed).says("interrupt")
}

func TestTimeCoversReading(t *testing.T) {
	t.Parallel()
	caravan(t, blockedInput(t), "solve day.txt --time 10ms").exits(exitFailed).says("reading took all of --time")
}

func TestAnInterruptedBenchmarkRepeatsNoFinishedRun(t *testing.T) {
	t.Parallel()
	folder := workFolder(t)
	line := append([]string{"HOME=" + folder, "XDG_CACHE_HOME=" + folder},
		strings.Fields("caravan bench day.txt --seeds 4 --time 400ms --threads 1")...)
	first := start(t, folder, line...)
	first.says(`\[1/4`)
	first.signal(os.Interrupt).exits(exitFailed).says("the same command goes on")

	second := start(t, folder, line...).exits(exitOK)
	second.says(`Resuming: \d of 4 runs`)
	for _, seed := range []string{"seed 1:", "seed 2:", "seed 3:", "seed 4:"} {
		if runs := strings.Count(first.output()+second.output(), seed); runs != 1 {
			t.Errorf("%s was run %d times", seed, runs)
		}
	}
	if left, _ := filepath.Glob(filepath.Join(folder, "caravan/*")); left != nil {
		t.Errorf("a finished benchmark left %q", left)
	}
}

func TestTheLivePageOfAReplayStaysUntilASignal(t *testing.T) {
	t.Parallel()
	folder := workFolder(t)
	caravan(t, folder, "solve day.txt --iterations 5000 --record run.rec --ui 127.0.0.1:0").exits(exitOK)
	replay := caravan(t, folder, "replay run.rec --ui 127.0.0.1:0")
	url := replay.says(`page is at (\S+)`)[1]
	replay.says("stays open")
	response, err := http.Get(url)
	if err != nil {
		t.Fatal(err)
	}
	defer response.Body.Close()
	if response.StatusCode != http.StatusOK {
		t.Errorf("%s answers %s", url, response.Status)
	}
	replay.signal(os.Interrupt).exits(exitOK)
}
