package main

import (
	"cmp"
	"context"
	"strings"

	"github.com/spf13/cobra"

	"github.com/caravan/caravan/actors"
	"github.com/caravan/caravan/cmd/caravan/internal/day"
	"github.com/caravan/caravan/internal/table"
	"github.com/caravan/caravan/solver/format"
	"github.com/caravan/caravan/solver/vrp"
)

func (a *app) checkCommand() *cobra.Command {
	var options format.Options
	var output outputFlags
	var wishes day.Wishes
	command := &cobra.Command{
		Use:   "check FILE PLAN",
		Short: "List every rule that a plan breaks, or give its totals",
		Long: `List every rule that a plan breaks, or give its totals.

PLAN is any plan that Caravan writes but the page, even an edited route sheet, or a solution file of SINTEF's.
Give the same --fleet, --capacity, --speed and so on as for solve. With -o the plan is written as it is, with fresh
times, even if it breaks a rule.`,
		Example: `  caravan check stops.csv routes.xlsx --capacity 40
  caravan check stops.csv edited.xlsx --fleet vans.csv -o routes.xlsx
  caravan check C1_10_1.vrp C1_10_1.sol --round dimacs`,
		Args: takes("a FILE of stops", "a PLAN"),
		RunE: func(command *cobra.Command, args []string) error {
			return a.check(command.Context(), args[0], args[1], options, wishes, output)
		},
	}
	output.registerTargets(command)
	a.registerJSONLines(command, &output)
	registerTables(command.Flags(), &options)
	day.RegisterRules(command.Flags(), &options)
	wishes.Register(command.Flags())
	registerTravel(command.Flags(), &options)
	return command
}

func (a *app) check(
	ctx context.Context, file, planFile string, options format.Options, w day.Wishes, output outputFlags,
) error {
	if err := checkOneStandardInput(file, planFile); err != nil {
		return err
	}
	all, err := output.resolve(append(inputFiles(options), file)...)
	if err != nil {
		return err
	}
	if err := a.locate(ctx, file, options, all); err != nil {
		return err
	}
	problem, err := a.readProblem(ctx, file, options)
	if err != nil {
		return err
	}
	if err := cmp.Or(w.Apply(problem, options.Objective, false), all.suit(problem)); err != nil {
		return err
	}
	plan, err := a.readPlan(ctx, planFile, problem)
	if err != nil {
		return err
	}
	out := a.out
	if all.takeStandardOutput() {
		out = a.log
	}
	score, faults := plan.Check()
	a.lines.send("verdict", fields{"faults": append([]string{}, faults...)})
	out.verdict(chargesOf(plan, problem), score, faults)
	if err := a.rewrite(ctx, options.Roads, all, plan, score, out); err != nil || len(faults) == 0 {
		return err
	}
	return errIncomplete
}

// chargesOf finds none on a day without prices, or in a plan that has no timetable, which is among its faults.
func chargesOf(plan *format.Plan, problem *format.Problem) charges {
	if problem.Instance.Objective == vrp.Cost {
		if named, solution, err := plan.AsItIs(); err == nil {
			return newCharges(named, solution)
		}
	}
	return charges{problem: problem}
}

func (c *console) verdict(charged charges, score vrp.Score, faults []string) {
	defer charged.print(c, true)
	rounding := charged.problem.Instance.Rounding
	if len(faults) == 0 {
		c.printf("%s %s, rounding %v\n", c.paint(bold, "Feasible:"), charged.totals(score), rounding)
		for _, remark := range charged.remarks() {
			c.printf("  %s\n", remark)
		}
		return
	}
	c.printf("%s, rounding %v\n", c.paint(red, "Infeasible: "+table.Count(len(faults), "fault")), rounding)
	for _, fault := range faults {
		c.printf("  %s\n", fault)
	}
}

// rewrite writes a plan as it is, with fresh times.
func (a *app) rewrite(
	ctx context.Context, roads *format.Roads, all outputs, plan *format.Plan, score vrp.Score, out *console,
) error {
	if len(all) == 0 && a.lines == nil {
		return nil
	}
	problem, solution, err := plan.AsItIs()
	if err != nil && len(all) == 0 {
		return nil // it is among the plan's faults
	} else if err != nil {
		return usagef("nothing is written, since %w", err)
	}
	problem = a.drawRoads(ctx, roads, all, problem, solution)
	result := actors.Result{Solution: solution, Score: score}
	a.lines.plan(problem, result)
	files, err := all.write(problem, result)
	if files != nil && !a.quiet {
		out.printf("Written to %s.\n", strings.Join(files, ", "))
	}
	return err
}
