package sheet

import (
	"fmt"

	"github.com/vqr/vqr/model/selection"
)

// A fact is a value with the spot that first gave it.
type fact[T comparable] struct {
	value T
	at    spot
}

func (f fact[T]) given() bool { return f.at.set }

// or returns the value, or a fallback if none is given.
func (f fact[T]) or(fallback T) T {
	if f.given() {
		return f.value
	}
	return fallback
}

func (f fact[T]) String() string {
	switch value := any(f.value).(type) {
	case string:
		return quote(value)
	case bool:
		return map[bool]string{true: "yes", false: "no"}[value]
	case selection.Pin:
		return map[selection.Pin]string{selection.Pinned: "yes", selection.Excluded: "exclude"}[value]
	}
	return fmt.Sprint(f.value)
}

// read returns what a cell gives, which is nothing if it is empty or at fault.
func read[T comparable](found *findings, c *cell, parse func(*cell) (T, error)) fact[T] {
	if c.text == "" {
		return fact[T]{}
	}
	value, err := parse(c)
	if isFormulaError(c.text) {
		err = errFormula
	}
	if err != nil {
		found.reject(c, err)
		return fact[T]{}
	}
	return fact[T]{value, c.spot()}
}

// A subject says which fact is meant: a field of someone or something, and perhaps for whom.
type subject struct {
	field      field
	of, author string
}

func (s subject) String() string {
	what := s.field.String()
	switch s.field {
	case double:
		what = "double weight"
	case fte:
		what = "FTE"
	}
	if s.author != "" {
		return fmt.Sprintf("the %s of %s for %s", what, s.of, s.author)
	}
	return fmt.Sprintf("the %s of %s", what, s.of)
}

// settle adds a fact to what is known, unless it contradicts that.
func settle[T comparable](found *findings, known *fact[T], next fact[T], what subject) {
	switch {
	case !next.given():
	case !known.given():
		*known = next
	case known.value != next.value:
		found.fail(next.at, "%s is %s here, but %s in %s", what, next, *known, found.rowOf(known.at, next.at))
	}
}

// record settles what a cell says of a person.
func record[T comparable](found *findings, known *fact[T], c *cell, parse func(*cell) (T, error), what field, id string) {
	if c.text != "" {
		settle(found, known, read(found, c, parse), subject{field: what, of: id})
	}
}

// A factList has a fact for each index, and takes no room while none is given.
type factList[T comparable] []fact[T]

func (list factList[T]) get(index int32) fact[T] {
	if int(index) < len(list) {
		return list[index]
	}
	return fact[T]{}
}

func (list *factList[T]) settle(found *findings, index int32, next fact[T], what subject) {
	if !next.given() {
		return
	}
	for len(*list) <= int(index) {
		*list = append(*list, fact[T]{})
	}
	settle(found, &(*list)[index], next, what)
}
