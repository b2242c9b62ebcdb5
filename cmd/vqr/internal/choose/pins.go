package choose

import (
	"cmp"
	"errors"
	"fmt"

	"github.com/spf13/pflag"

	"github.com/vqr/vqr/model/selection"
)

type pinFlags struct{ pinned, excluded []string }

func (f *pinFlags) register(flags *pflag.FlagSet) {
	flags.StringArrayVar(&f.pinned, "pin", nil, "fix the choice `AUTHOR=PAPER`; may be repeated")
	flags.StringArrayVar(&f.excluded, "exclude", nil, "forbid the choice `AUTHOR=PAPER`, or a PAPER to all; may be repeated")
}

// apply writes the flags over any pins in the data.
func (f *pinFlags) apply(in *selection.Instance) error {
	if in.Pins == nil && len(f.pinned)+len(f.excluded) > 0 {
		in.Pins = make([]selection.Pin, len(in.Pairs))
	}
	var errs []error
	pinnedBy := map[int32]string{}
	for _, text := range f.pinned {
		pairs, err := namedPairs(in, text)
		errs = append(errs, flagError("--pin", text, err))
		for _, i := range pairs {
			in.Pins[i], pinnedBy[i] = selection.Pinned, text
		}
	}
	for _, text := range f.excluded {
		pairs, err := excludedPairs(in, text)
		for _, i := range pairs {
			if in.Pins[i] = selection.Excluded; pinnedBy[i] != "" {
				err = fmt.Errorf("it contradicts --pin %s", pinnedBy[i])
			}
		}
		errs = append(errs, flagError("--exclude", text, err))
	}
	return errors.Join(errs...)
}

func flagError(flag, text string, err error) error {
	if err == nil {
		return nil
	}
	return fmt.Errorf("%s %s: %w", flag, text, err)
}

var errNotAPair = errors.New("it must be AUTHOR=PAPER")

func excludedPairs(in *selection.Instance, text string) ([]int32, error) {
	pairs, err := namedPairs(in, text)
	if err == nil {
		return pairs, nil
	}
	paper, paperErr := in.FindPaper(text)
	switch {
	case paperErr == nil:
		return pairsOf(in, selection.Unset, paper)
	case errors.Is(err, errNotAPair):
		return nil, paperErr
	}
	return nil, err
}

// namedPairs reads AUTHOR=PAPER, where either may itself hold an equals sign.
func namedPairs(in *selection.Instance, text string) ([]int32, error) {
	var first error
	for at := range len(text) {
		if text[at] != '=' {
			continue
		}
		author, authorErr := in.FindAuthor(text[:at])
		paper, paperErr := in.FindPaper(text[at+1:])
		if authorErr == nil && paperErr == nil {
			return pairsOf(in, author, paper)
		}
		first = cmp.Or(first, authorErr, paperErr)
	}
	return nil, cmp.Or(first, errNotAPair)
}

// pairsOf returns the pairs of an author, a paper or both; Unset matches any.
func pairsOf(in *selection.Instance, author, paper int32) ([]int32, error) {
	var pairs []int32
	for i, pair := range in.Pairs {
		if (author == selection.Unset || pair.Author == author) && (paper == selection.Unset || pair.Paper == paper) {
			pairs = append(pairs, int32(i))
		}
	}
	if pairs == nil && author != selection.Unset && paper != selection.Unset {
		return nil, fmt.Errorf("%s is not an author of %s", in.Authors.ID[author], in.Papers.ID[paper])
	}
	return pairs, nil
}
