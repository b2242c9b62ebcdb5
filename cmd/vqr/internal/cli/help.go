package cli

import (
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"
)

const (
	sectionKey   = "section"
	otherSection = "Other flags"
	helpWidth    = 100
	flagWidth    = 28
)

// Section adds flags to a command under a heading of its help. Headings and
// flags are listed in the order in which they are added.
func Section(command *cobra.Command, title string, add func(*pflag.FlagSet)) {
	flags := pflag.NewFlagSet("", pflag.ContinueOnError)
	flags.SortFlags = false
	add(flags)
	command.Flags().SortFlags = false
	flags.VisitAll(func(flag *pflag.Flag) {
		if flag.Annotations == nil {
			flag.Annotations = map[string][]string{}
		}
		flag.Annotations[sectionKey] = []string{title}
		command.Flags().AddFlag(flag)
	})
}

// Given returns the flags of the titled sections that the user gave, as "--name".
func Given(command *cobra.Command, titles ...string) (names []string) {
	command.Flags().Visit(func(flag *pflag.Flag) {
		if slices.Contains(titles, sectionOf(flag)) {
			names = append(names, "--"+flag.Name)
		}
	})
	return names
}

// flagSection is a heading of a command's help, with its flags.
type flagSection struct {
	title string
	flags []flagHelp
}

// flagHelp is a flag as it is typed, such as "-m, --model FILE", and what it does.
type flagHelp struct{ synopsis, usage string }

func describe(flag *pflag.Flag) flagHelp {
	argument, usage := pflag.UnquoteUsage(flag)
	help := flagHelp{"--" + flag.Name, usage}
	if flag.Shorthand != "" {
		help.synopsis = "-" + flag.Shorthand + ", " + help.synopsis
	}
	if flag.NoOptDefVal == "" {
		help.synopsis += " " + argument
	}
	if !slices.Contains([]string{"", "0", "false", "[]"}, flag.DefValue) {
		help.usage += " (default " + flag.DefValue + ")"
	}
	return help
}

func writeFlag(text *strings.Builder, flag flagHelp) {
	line := fmt.Sprintf("  %-*s", flagWidth-2, flag.synopsis+" ")
	for word := range strings.FieldsSeq(flag.usage) {
		if len(line)+1+len(word) > helpWidth {
			text.WriteString(line + "\n")
			line = strings.Repeat(" ", flagWidth)
		}
		line += " " + word
	}
	text.WriteString(line + "\n")
}

// sectionsOf returns a command's visible flags by heading.
func sectionsOf(command *cobra.Command) (sections []flagSection) {
	command.Flags().VisitAll(func(flag *pflag.Flag) {
		if flag.Hidden {
			return
		}
		i := slices.IndexFunc(sections, func(s flagSection) bool { return s.title == sectionOf(flag) })
		if i < 0 {
			i, sections = len(sections), append(sections, flagSection{title: sectionOf(flag)})
		}
		sections[i].flags = append(sections[i].flags, describe(flag))
	})
	return sections
}

func sectionOf(flag *pflag.Flag) string {
	if title := flag.Annotations[sectionKey]; title != nil {
		return title[0]
	}
	return otherSection
}

func writeUsage(command *cobra.Command) error {
	var text strings.Builder
	fmt.Fprintf(&text, "Usage:\n  %s\n", command.UseLine())
	if command.HasExample() {
		fmt.Fprintf(&text, "\nExamples:\n%s\n", command.Example)
	}
	if command.HasAvailableSubCommands() {
		text.WriteString("\nCommands:\n")
		for _, child := range command.Commands() {
			if child.IsAvailableCommand() {
				fmt.Fprintf(&text, "  %-11s  %s\n", child.Name(), child.Short)
			}
		}
	}
	for _, section := range sectionsOf(command) {
		fmt.Fprintf(&text, "\n%s:\n", section.title)
		for _, flag := range section.flags {
			writeFlag(&text, flag)
		}
	}
	if !command.HasParent() {
		text.WriteString(exitCodes)
	}
	_, err := io.WriteString(command.OutOrStderr(), text.String())
	return err
}

const exitCodes = `
Exit codes:
  0    an optimum, a feasible answer at a limit that you set, or --check passed
  1    bad input or usage, a failed write, or HiGHS needed and absent
  3    infeasible, unbounded, or stopped before a solution was found
  4    the solvers disagree, or an answer fails its check
  130  interrupted
`

// Refusal is an error from a flag's value that is shown just as it is.
type Refusal string

func (r Refusal) Error() string { return string(r) }

func explainFlagError(command *cobra.Command, err error) error {
	if refusal := Refusal(""); errors.As(err, &refusal) {
		return refusal
	}
	if unknown := new(pflag.NotExistError); errors.As(err, &unknown) {
		typed := unknown.GetSpecifiedName() + unknown.GetSpecifiedShortnames()[min(1, len(unknown.GetSpecifiedShortnames())):]
		if near := nearestFlag(command, typed); near != "" {
			return fmt.Errorf("%w; did you mean --%s?", err, near)
		}
	}
	return fmt.Errorf("%w; see `%s --help`", err, command.CommandPath())
}

// nearestFlag borrows cobra's suggestions, which it makes for commands only.
func nearestFlag(command *cobra.Command, typed string) string {
	names := &cobra.Command{}
	command.Flags().VisitAll(func(flag *pflag.Flag) {
		if !flag.Hidden {
			names.AddCommand(&cobra.Command{Use: flag.Name, Run: func(*cobra.Command, []string) {}})
		}
	})
	for names.SuggestionsMinimumDistance = 0; names.SuggestionsMinimumDistance <= min(2, len(typed)/2); names.SuggestionsMinimumDistance++ {
		if near := names.SuggestionsFor(typed); len(near) > 0 && len(typed) > 1 {
			return near[0]
		}
	}
	return ""
}
