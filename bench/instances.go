package bench

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"github.com/caravan/caravan/solver/format"
	"github.com/caravan/caravan/solver/vrp"
	"github.com/caravan/caravan/subjects"
)

// An instance is what the tables need to know of a file. Its name and best-known score never reach the solver.
type instance struct {
	path, name, digest string
	class              string
	set                int // the number of customers in Solomon's and in Gehring and Homberger's sets, and otherwise 0
	objective          vrp.Objective
	best               *vrp.Score
}

func (b *benchmark) loadInstances(ctx context.Context) error {
	paths, err := findFiles(b.Paths)
	if err != nil {
		return err
	}
	listed, err := loadBestKnown(b.BestKnown)
	if err != nil {
		return err
	}
	for _, path := range paths {
		problem, err := format.ReadFile(ctx, path, b.Read)
		if err != nil {
			return err
		}
		in := newInstance(path, problem.Instance)
		if best, ok := listed[strings.ToLower(in.name)]; ok && (best.Cost > 0 || !in.byCost()) {
			in.best = &best
		} else if in.best, err = solutionBeside(ctx, path, problem); err != nil {
			b.Log(fmt.Sprintf("%s has no best-known value: %v", in.name, err))
		} else if in.best == nil && b.BestKnown != "" {
			b.Log(fmt.Sprintf("%s has no best-known value: %s gives none for the objective %v",
				in.name, b.BestKnown, in.objective))
		}
		b.instances = append(b.instances, in)
	}
	return nil
}

var (
	solomonName = regexp.MustCompile(`^(?i)((?:rc|r|c)[12])(?:\d\d|_\d+_\d+)$`) // such as rc105 and c1_10_4
	namePrefix  = regexp.MustCompile(`^\pL+`)
)

func newInstance(path string, of *vrp.Instance) *instance {
	in := &instance{
		path:      path,
		name:      withoutExtension(filepath.Base(path)),
		digest:    digest(subjects.PackInstance(of)),
		objective: of.Objective,
	}
	if match := solomonName.FindStringSubmatch(in.name); match != nil {
		in.class, in.set = strings.ToUpper(match[1]), of.Customers()
	} else {
		in.class = cmp.Or(namePrefix.FindString(in.name), "other")
	}
	return in
}

// solutionBeside scores the .sol file beside an instance under our rounding, or returns nil if there is none.
func solutionBeside(ctx context.Context, path string, problem *format.Problem) (*vrp.Score, error) {
	path = withoutExtension(path) + ".sol"
	plan, err := format.ReadPlanFile(ctx, path, problem)
	if errors.Is(err, fs.ErrNotExist) {
		return nil, nil
	} else if err != nil {
		return nil, err
	}
	score, faults := plan.Check()
	if len(faults) > 0 {
		return nil, fmt.Errorf("%s, with %v rounding: %s", path, problem.Instance.Rounding, faults[0])
	}
	return &score, nil
}

// findFiles lists each file once, in the order given.
func findFiles(paths []string) (files []string, err error) {
	if len(paths) == 0 {
		return nil, errors.New("there is no instance to run")
	}
	for _, path := range paths {
		found, err := filesAt(path)
		if err != nil {
			return nil, err
		}
		for _, file := range found {
			if !slices.Contains(files, file) {
				files = append(files, file)
			}
		}
	}
	return files, nil
}

func filesAt(path string) (files []string, err error) {
	if info, err := os.Stat(path); err != nil || !info.IsDir() {
		return []string{filepath.Clean(path)}, err
	}
	entries, err := os.ReadDir(path)
	if err != nil {
		return nil, err
	}
	for _, entry := range entries {
		name := entry.Name()
		if extension := strings.ToLower(filepath.Ext(name)); name[0] != '.' && (extension == ".txt" || extension == ".vrp") {
			files = append(files, filepath.Join(path, name))
		}
	}
	if files == nil {
		return nil, fmt.Errorf("%s holds no .txt or .vrp file; name any other kind of instance itself", path)
	}
	return files, nil
}

func withoutExtension(path string) string { return strings.TrimSuffix(path, filepath.Ext(path)) }
