package main

import (
	"github.com/spf13/cobra"

	"github.com/vqr/vqr/cmd/vqr/internal/choose"
	"github.com/vqr/vqr/cmd/vqr/internal/cli"
)

// addSolving gives the root command its flags and its job: to read the files
// and send them down the right route.
func addSolving(env *cli.Env, root *cobra.Command) {
	fileFlags := cli.AddFileFlags(root)
	selectionRoute := choose.NewRoute(env, root)
	env.AddSolveFlags(root, cli.Text, cli.JSON, cli.CSV)
	root.RunE = func(command *cobra.Command, args []string) error {
		files, err := fileFlags.Resolve(env, args)
		if err != nil {
			return err
		}
		input, err := choose.Open(command.Context(), env, files)
		if err != nil {
			return err
		}
		return selectionRoute.Run(command.Context(), input)
	}
}
