package selection

import (
	"fmt"
	"strings"

	"github.com/vqr/vqr/model/internal/suggest"
)

// FindAuthor returns the author with the given ID or, failing that, name.
func (in *Instance) FindAuthor(text string) (int32, error) {
	return find("author", text, in.Authors.ID, in.Authors.Name)
}

// FindPaper returns the paper with the given ID or, failing that, title.
func (in *Instance) FindPaper(text string) (int32, error) {
	return find("paper", text, in.Papers.ID, in.Papers.Title)
}

func find(noun, text string, ids, names []string) (int32, error) {
	var found []int
	for i, id := range ids {
		if id == text {
			found = append(found, i)
		}
	}
	if found == nil && text != "" {
		for i, name := range names {
			if strings.EqualFold(name, text) {
				found = append(found, i)
			}
		}
	}
	switch {
	case len(found) == 1:
		return int32(found[0]), nil
	case len(found) > 1:
		return Unset, fmt.Errorf("%q names more than one %s, such as those with the IDs %s and %s", text, noun, ids[found[0]], ids[found[1]])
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
