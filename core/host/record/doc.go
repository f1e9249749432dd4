// Package record holds lists of named arrays, like R's named lists or a Python dict of arrays.
// Options reach the library as a record and results leave it as one, so a new option or result
// column needs no change to the C ABI.
//
// A [Record] is a list of fields, and a [Field] is a name and an array. There are no scalars: a
// single value is an array of length 1. [Of] makes a field.
//
// The methods that read a field come in pairs, for an array and for a single value: Texts and Text,
// Numbers and Number, Wholes and Whole. They convert between the numeric types, since a host may
// pass 3 as an integer or as a double. If a field has the wrong type or length, they fail the task
// with a message for the user, so callers have no errors to check.
package record
