// Package additions has only tests. They add models and statistics to the catalogues, as docs/architecture.md
// says to, and check that a mistake in a declaration cannot give a wrong answer. They are kept apart because
// other tests go through the whole catalogues.
package additions
