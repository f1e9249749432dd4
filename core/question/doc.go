// Package question decides whether a model and some statistics make sense together.
//
// The arithmetic of a test can be right, and still answer a question that its user did not mean to ask.
// The rules here find such tests from what models and statistics declare, and not from their names.
// They refuse nothing. Each gives a caution, which is a warning that the result also keeps and prints.
//
// The same declarations choose the model of a call that names none; see [Purpose].
package question
