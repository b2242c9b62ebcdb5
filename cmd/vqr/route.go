package main

import (
	"errors"

	"github.com/spf13/cobra"

	"github.com/vqr/vqr/cmd/vqr/internal/cli"
)

// addSolving gives the root command its flags and its job: to read the files
// and send them down the right route.
func addSolving(env *cli.Env, root *cobra.Command) {
	files := cli.AddFileFlags(root)
	env.AddSolveFlags(root, cli.Text, cli.JSON, cli.CSV)
	root.RunE = func(_ *cobra.Command, args []string) error {
		if _, err := files.Resolve(env, args); err != nil {
			return err
		}
		return errors.New("this build cannot read models")
	}
}
