package main

import (
	"context"

	"github.com/spf13/cobra"

	"github.com/caravan/caravan/internal/table"
	"github.com/caravan/caravan/solver/format"
)

func (a *app) checkCommand() *cobra.Command {
	var options format.Options
	command := &cobra.Command{
		Use:   "check FILE PLAN",
		Short: "List every rule that a plan breaks, or give its totals",
		Long: `List every rule that a plan breaks, or give its totals.

PLAN is any plan that Caravan writes but the page, even an edited route sheet, or a solution file of SINTEF's.
Give the same --capacity, --speed and so on as for solve.`,
		Example: `  caravan check stops.csv routes.xlsx --capacity 40
  caravan check C1_10_1.vrp C1_10_1.sol --round dimacs`,
		Args: takes("a FILE of stops", "a PLAN"),
		RunE: func(command *cobra.Command, args []string) error {
			return a.check(command.Context(), args[0], args[1], options)
		},
	}
	registerRules(command.Flags(), &options)
	registerTravel(command.Flags(), &options)
	return command
}

func (a *app) check(ctx context.Context, file, planFile string, options format.Options) error {
	if err := checkOneStandardInput(file, planFile); err != nil {
		return err
	}
	problem, err := a.readProblem(ctx, file, options)
	if err != nil {
		return err
	}
	plan, err := a.readPlan(ctx, planFile, problem)
	if err != nil {
		return err
	}
	score, faults := plan.Check()
	rounding := problem.Instance.Rounding
	if len(faults) == 0 {
		a.out.printf("%s %s, rounding %v\n", a.out.paint(bold, "Feasible:"), totals(score, problem), rounding)
		return nil
	}
	verdict := "Infeasible: " + table.Count(len(faults), "fault")
	a.out.printf("%s, rounding %v\n", a.out.paint(red, verdict), rounding)
	for _, fault := range faults {
		a.out.printf("  %s\n", fault)
	}
	return errIncomplete
}
