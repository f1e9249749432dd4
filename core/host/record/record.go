package record

import (
	"math"
	"slices"

	"baberuth/core/base/fault"
	"baberuth/core/base/work"
)

// Field is a named array: a []string, []float64, []int64, []int32, []uint8, []bool or Column.
type Field struct {
	Name  string
	Value any
}

// Column is a long array in a result, whose values are computed straight into the host's buffer so
// that the library need not keep a copy. Several goroutines may call At at once.
type Column struct {
	Length int
	At     func(i int) float64
}

// Write fills values with the column's first len(values) elements.
func (c Column) Write(t *work.Task, values []float64) {
	const cost = 20 // a rough estimate of the nanoseconds for one value
	t.Each(len(values), work.Grain(cost), func(t *work.Task, _, low, high int) {
		for i := low; i < high; i++ {
			values[i] = c.At(i)
		}
		t.Spend(cost * (high - low))
	})
}

// Record is a list of fields. Where a name is repeated, the last one counts.
//
// The numbers in a record from the host still lie in the host's memory, so copy any that must
// outlive the call.
type Record []Field

// Of returns a field with these values.
func Of[T string | float64 | int64 | int32 | bool](name string, values ...T) Field {
	return Field{Name: name, Value: values}
}

// Positions returns a field with the positions of some lines.
func Positions(t *work.Task, name string, lines []uint32) Field {
	return Of(name, convert[int32](t, lines)...)
}

// Raw returns the slice of the last field with that name, in the type that it came in, or nil.
func (r Record) Raw(name string) any {
	for _, field := range slices.Backward(r) {
		if field.Name == name {
			return field.Value
		}
	}
	return nil
}

// Without returns a copy of the record without the fields of that name.
func (r Record) Without(name string) Record {
	return slices.DeleteFunc(slices.Clone(r), func(field Field) bool { return field.Name == name })
}

// Only returns a copy of the record with just the fields that have those names.
func (r Record) Only(names ...string) Record {
	return slices.DeleteFunc(slices.Clone(r), func(field Field) bool { return !slices.Contains(names, field.Name) })
}

// Has reports whether there is such a field.
func (r Record) Has(name string) bool { return r.Raw(name) != nil }

// HasText reports whether there is such a field, and it holds text.
func (r Record) HasText(name string) bool {
	_, isText := r.Raw(name).([]string)
	return isText
}

// Allow fails the task if a field has any other name, since a misspelt option must not be ignored.
func (r Record) Allow(t *work.Task, names ...string) {
	for _, field := range r {
		t.Choose("name", field.Name, names)
	}
}

// Texts returns a field of text, or nil if there is none.
func (r Record) Texts(t *work.Task, name string) []string {
	texts, isText := r.Raw(name).([]string)
	if !isText && r.Has(name) {
		t.Fail(fault.Argument, "`%s` must be text, not numbers", name)
	}
	return texts
}

// Text returns a field of one string, or the fallback if there is none.
func (r Record) Text(t *work.Task, name, fallback string) string {
	if !r.Has(name) {
		return fallback
	}
	texts := r.Texts(t, name)
	if len(texts) != 1 {
		t.Fail(fault.Argument, "`%s` must be one string, not %d", name, len(texts))
	}
	return texts[0]
}

// Flag returns a field that holds a single true or false (or 1 or 0), or false if there is none.
func (r Record) Flag(t *work.Task, name string) bool {
	number := r.Number(t, name, 0)
	if number != 0 && number != 1 {
		t.Fail(fault.Argument, "`%s` must be true or false, not %g", name, number)
	}
	return number == 1
}

// Numbers returns a field of numbers, or nil if there is none.
func (r Record) Numbers(t *work.Task, name string) []float64 {
	switch values := r.Raw(name).(type) {
	case nil:
		return nil
	case []float64:
		return values
	case []int64:
		return convert[float64](t, values)
	case []int32:
		return convert[float64](t, values)
	case []uint8:
		return convert[float64](t, values)
	case []bool:
		numbers := work.Make[float64](t, len(values))
		for i, flag := range values {
			if flag {
				numbers[i] = 1
			}
		}
		return numbers
	}
	t.Fail(fault.Argument, "`%s` must be numbers, not text", name)
	return nil
}

// Number returns a field of one number, or the fallback if there is none.
func (r Record) Number(t *work.Task, name string, fallback float64) float64 {
	if !r.Has(name) {
		return fallback
	}
	r.requireOne(t, name)
	return r.Numbers(t, name)[0]
}

// maxExactWhole is the size up to which a float64 holds every whole number.
const maxExactWhole = 1 << 53

// Wholes returns a field of whole numbers, or nil if there is none.
func (r Record) Wholes(t *work.Task, name string) []int64 {
	if wholes, exact := r.Raw(name).([]int64); exact || !r.Has(name) {
		return wholes
	}
	numbers := r.Numbers(t, name)
	for _, number := range numbers {
		if number != math.Trunc(number) || math.Abs(number) > maxExactWhole {
			t.Fail(fault.Argument, "`%s` must hold whole numbers, not %g", name, number)
		}
	}
	return convert[int64](t, numbers)
}

// Column returns a field that is a Column, and fails the task if there is none.
func (r Record) Column(t *work.Task, name string) Column {
	column, found := r.Raw(name).(Column)
	if !found {
		t.Fail(fault.Argument, "the result has no long column %s", fault.Quote(name))
	}
	return column
}

// Words returns a field that must be present and hold 32-bit integers. They are not converted or
// copied, so they can also carry raw bits.
func (r Record) Words(t *work.Task, name string) []int32 {
	if bytes, narrow := r.Raw(name).([]uint8); narrow {
		return convert[int32](t, bytes)
	}
	words, exact := r.Raw(name).([]int32)
	if !exact {
		t.Fail(fault.Argument, "`%s` must be 32-bit integers", name)
	}
	return words
}

// Whole returns a field of one whole number, or the fallback if there is none.
func (r Record) Whole(t *work.Task, name string, fallback int) int {
	if !r.Has(name) {
		return fallback
	}
	r.requireOne(t, name)
	return int(r.Wholes(t, name)[0])
}

func (r Record) requireOne(t *work.Task, name string) {
	if r.HasText(name) {
		t.Fail(fault.Argument, "`%s` must be one number, not text", name)
	}
	if count := len(r.Numbers(t, name)); count != 1 {
		t.Fail(fault.Argument, "`%s` must be one number, not %d", name, count)
	}
}

func convert[To, From float64 | int64 | int32 | uint32 | uint8](t *work.Task, values []From) []To {
	converted := work.Make[To](t, len(values))
	for i, value := range values {
		converted[i] = To(value)
	}
	return converted
}
