package work

import (
	"slices"
	"strings"

	"baberuth/core/base/fault"
)

// Choose returns the position of name among the choices for an argument, or fails with a list of them.
func (t *Task) Choose(argument, name string, choices []string) int {
	position := slices.Index(choices, name)
	if position < 0 {
		t.Fail(fault.Argument, "%s", fault.NotAChoice(argument, name, choices))
	}
	return position
}

// ChooseByPrefix is like Choose, but also accepts a prefix of exactly one choice, as R's match.arg
// does.
func (t *Task) ChooseByPrefix(argument, name string, choices []string) int {
	fitting := slices.DeleteFunc(slices.Clone(choices), func(choice string) bool {
		return !strings.HasPrefix(choice, name)
	})
	if len(fitting) == 1 {
		name = fitting[0]
	}
	return t.Choose(argument, name, choices)
}

// Find is Choose for items that have names. It returns the item.
func Find[T any](t *Task, argument, name string, items []T, nameOf func(T) string) T {
	names := make([]string, len(items))
	for i, item := range items {
		names[i] = nameOf(item)
	}
	return items[t.Choose(argument, name, names)]
}
