package selection

import (
	"fmt"
	"slices"
	"strings"
	"unicode"

	"github.com/vqr/vqr/model/internal/suggest"
)

// FindAuthor returns the author with the given ID or, failing that, the only one
// whose name has all the given words, in any order and case.
func (in *Instance) FindAuthor(text string) (int32, error) {
	wanted := words(text)
	return find("author", text, in.Authors.ID, in.Authors.Name, func(name string) bool {
		have := words(name)
		return len(wanted) > 0 && !slices.ContainsFunc(wanted, func(word string) bool { return !slices.Contains(have, word) })
	})
}

// FindPaper returns the paper with the given ID or, failing that, title.
func (in *Instance) FindPaper(text string) (int32, error) {
	return find("paper", text, in.Papers.ID, in.Papers.Title, func(string) bool { return false })
}

func words(name string) []string {
	return strings.FieldsFunc(strings.ToLower(name), func(r rune) bool { return r == ',' || unicode.IsSpace(r) })
}

func where(list []string, test func(string) bool) (found []int) {
	for i, item := range list {
		if item != "" && test(item) {
			found = append(found, i)
		}
	}
	return found
}

func find(noun, text string, ids, names []string, resembles func(name string) bool) (int32, error) {
	found := where(ids, func(id string) bool { return id == text })
	if found == nil {
		found = where(names, func(name string) bool { return strings.EqualFold(name, text) })
	}
	if found == nil {
		found = where(names, resembles)
	}
	if len(found) == 1 {
		return int32(found[0]), nil
	}
	if len(found) > 1 {
		choices := make([]string, len(found))
		for k, i := range found {
			if choices[k] = ids[i]; names != nil {
				choices[k] += " (" + names[i] + ")"
			}
		}
		return Unset, fmt.Errorf("%q fits more than one %s: %s", text, noun, listed(choices))
	}
	for _, candidates := range [][]string{ids, names} {
		if near := suggest.Among(text, candidates); near != "" {
			return Unset, fmt.Errorf("there is no %s %q; did you mean %q?", noun, text, near)
		}
	}
	return Unset, fmt.Errorf("there is no %s %q", noun, text)
}

func unknownDepartment(in *Instance, name string) error {
	hint := ""
	if near := suggest.Among(name, in.Departments); near != "" {
		hint = fmt.Sprintf("; did you mean %q?", near)
	}
	return fmt.Errorf("a total is given for %q, but the data has no such department%s", name, hint)
}
