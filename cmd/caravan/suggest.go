package main

import (
	"errors"
	"fmt"
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/caravan/caravan/configs"
	"github.com/caravan/caravan/internal/spell"
)

// suggestFlag adds the nearest flag to the error for an unknown one.
func suggestFlag(command *cobra.Command, err error) error {
	if discreet, ok := errors.AsType[discreetError](err); ok {
		return discreet.error
	}
	unknown, ok := errors.AsType[*pflag.NotExistError](err)
	if !ok {
		return err
	}
	var names []string
	command.Flags().VisitAll(func(flag *pflag.Flag) { names = append(names, flag.Name) })
	typed := unknown.GetSpecifiedName()
	if group := unknown.GetSpecifiedShortnames(); group != "" {
		// A long flag with one dash. What follows an equals sign may be a secret.
		typed, _, _ = strings.Cut(group, "=")
		err = fmt.Errorf("unknown flag: -%s", typed)
	}
	if name, ok := spell.Nearest(typed, names); ok {
		return fmt.Errorf("%w; did you mean --%s?", err, name)
	}
	return err
}

// loadConfig returns a preset or a file's configuration, or else an error that suggests the nearest preset.
func loadConfig(name string) (*configs.Config, error) {
	config, err := configs.Load(name)
	if err == nil {
		return config, nil
	}
	if preset, ok := spell.Nearest(name, configs.Names()); ok && errors.Is(err, configs.ErrNotFound) {
		return nil, usagef("%w; did you mean %s?", err, preset)
	}
	return nil, usageError{err}
}

// completeFlags lets a shell complete the values of those flags that have few.
func completeFlags(command *cobra.Command) {
	for name, values := range map[string][]string{
		"objective": {"fleet", "distance"},
		"round":     {"exact", "dimacs", "nearest"},
	} {
		// The error is for a flag that this command lacks.
		_ = command.RegisterFlagCompletionFunc(name, cobra.FixedCompletions(values, cobra.ShellCompDirectiveNoFileComp))
	}
	_ = command.RegisterFlagCompletionFunc("config", cobra.FixedCompletions(configs.Names(), 0))
}

func presets() string { return strings.Join(configs.Names(), ", ") }
