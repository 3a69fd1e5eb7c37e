package bench

import (
	"encoding/csv"
	"fmt"
	"io"
	"slices"
	"strconv"
	"strings"

	"github.com/caravan/caravan/internal/table"
)

var writers = map[string]func(*benchmark, io.Writer) error{
	"text":     func(b *benchmark, w io.Writer) error { return b.writeTables(w, table.Table.Text) },
	"markdown": func(b *benchmark, w io.Writer) error { return b.writeTables(w, table.Table.Markdown) },
	"csv":      (*benchmark).writeCSV,
}

func (b *benchmark) writeTables(w io.Writer, draw func(table.Table) string) error {
	var parts []string
	if b.EachInstance {
		parts = append(parts, "Each instance, as a mean of the seeds:\n", draw(b.sideBySide("Instance", b.instanceGroups())))
	}
	parts = append(parts,
		"Means of each class, and cumulative vehicles and distance:\n", draw(b.sideBySide("Class", b.classGroups())),
		b.caption(), draw(b.summary()))
	_, err := io.WriteString(w, strings.Join(parts, "\n"))
	return err
}

func (b *benchmark) caption() string {
	limits := []string{table.Count(len(b.instances), "instance"), table.Count(len(b.Seeds), "seed")}
	if b.Time > 0 {
		limits = append(limits, b.Time.String()+" a run")
	}
	if b.Iterations > 0 {
		limits = append(limits, fmt.Sprint(b.Iterations, " iterations a run"))
	}
	caption := strings.Join(append(limits, table.Count(b.Threads, "thread")), ", ")
	if len(b.Seeds) > 1 {
		caption += "; in brackets, the lowest and the highest seed"
	}
	return caption + ":\n"
}

// sideBySide has a row for each group, and columns for each configuration.
func (b *benchmark) sideBySide(title string, groups []group) table.Table {
	t := table.Table{{title}}
	for _, c := range b.configs {
		t[0] = append(t[0], c.name+" vehicles", "distance", "cost", "gap")
	}
	t[0] = append(t[0], "best-known vehicles", "distance", "cost")
	for _, g := range groups {
		row := []string{g.name}
		for _, c := range b.configs {
			f := b.figures(g, c)
			row = append(row, f.vehicles.print("%.2f"), f.distance.print("%.2f"), f.cost.print("%.2f"), f.gap.print("%.2f%%"))
		}
		vehicles, distance, cost := g.bestKnown()
		t = append(t, append(row, vehicles.print("%.2f"), distance.print("%.2f"), cost.print("%.2f")))
	}
	return t.WithoutEmptyColumns()
}

// summary has a row for each configuration.
func (b *benchmark) summary() table.Table {
	t := table.Table{{"Config", "Vehicles", "Distance", "Cost", "Unserved", "Extra vehicles", "Gap", "in runs",
		"Gap where all compare", "in runs", "Seconds a run"}}
	for _, c := range b.configs {
		f := b.figures(b.everything(), c)
		if f.unserved.most == 0 {
			f.unserved = mean{}
		}
		if len(b.configs) == 1 {
			f.sharedGap = mean{}
		}
		runs := func(m mean) string {
			if m.count == 0 {
				return ""
			}
			return fmt.Sprintf("%d of %d", m.count, f.seconds.count)
		}
		t = append(t, []string{
			c.name,
			f.vehicles.print("%.2f") + f.vehicles.spread("%.0f"),
			f.distance.print("%.2f") + f.distance.spread("%.0f"),
			f.cost.print("%.2f") + f.cost.spread("%.0f"),
			f.unserved.print("%.2f"),
			f.extra.print("%.2f"),
			f.gap.print("%.2f%%") + f.seedGap.spread("%.2f"), runs(f.gap),
			f.sharedGap.print("%.2f%%"), runs(f.sharedGap),
			f.seconds.print("%.1f"),
		})
	}
	return t.WithoutEmptyColumns()
}

// writeCSV writes a single table, with a row for each group and configuration. The columns of cost are there only if
// some instance is planned for it.
func (b *benchmark) writeCSV(w io.Writer) error {
	rows := [][]string{strings.Fields(`kind name config instances runs vehicles vehicles_min vehicles_max
		distance distance_min distance_max gap_percent gap_min gap_max gap_runs unserved extra_vehicles
		best_vehicles best_distance seconds cost best_cost`)}
	for _, g := range append(b.instanceGroups(), b.classGroups()...) {
		bestVehicles, bestDistance, bestCost := g.bestKnown()
		for _, c := range b.configs {
			f := b.figures(g, c)
			rows = append(rows, slices.Concat(
				[]string{g.kind, inert(g.name), inert(c.name), strconv.Itoa(len(g.instances)), strconv.Itoa(f.seconds.count)},
				[]string{f.vehicles.print("%.2f")}, f.vehicles.ends("%.2f"),
				[]string{f.distance.print("%.2f")}, f.distance.ends("%.2f"),
				[]string{f.gap.print("%.3f")}, f.seedGap.ends("%.3f"),
				[]string{strconv.Itoa(f.gap.count), f.unserved.print("%.2f"), f.extra.print("%.2f")},
				[]string{bestVehicles.print("%.2f"), bestDistance.print("%.2f"), f.seconds.print("%.2f")},
				[]string{f.cost.print("%.2f"), bestCost.print("%.2f")},
			))
		}
	}
	if !slices.ContainsFunc(b.instances, (*instance).byCost) {
		for i, row := range rows {
			rows[i] = row[:len(row)-2]
		}
	}
	return csv.NewWriter(w).WriteAll(rows)
}

// inert keeps a spreadsheet from taking a file's name for a formula.
func inert(name string) string {
	if strings.IndexAny(name, "=+-@\t\r") == 0 {
		return "'" + name
	}
	return name
}

// print returns nothing for a mean of nothing.
func (m mean) print(layout string) string {
	if m.count == 0 {
		return ""
	}
	text := fmt.Sprintf(layout, m.value())
	// Best-known values are rounded, so a plan that equals one can seem a hair shorter.
	if strings.Trim(text, "-0.%") == "" {
		return strings.TrimPrefix(text, "-")
	}
	return text
}

func (m mean) ends(layout string) []string {
	least, most := mean{count: min(m.count, 1), sum: m.least}, mean{count: min(m.count, 1), sum: m.most}
	return []string{least.print(layout), most.print(layout)}
}

func (m mean) spread(layout string) string {
	if m.count < 2 {
		return ""
	}
	return " [" + strings.Join(m.ends(layout), ", ") + "]"
}
