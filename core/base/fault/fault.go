// Package fault defines the errors and notices that reach the user, and helps to word them.
//
// An [Error] ends a call, and its [Code] becomes the status in the C ABI. A [Notice] comes with a
// call that succeeded, and R and Python show it as a warning or a message of its [Topic].
//
// A message refers to a line of the input (a row, a column or a vertex) by a mark such as "row #3",
// "column #0" or "vertex #1", counting from 0. The wrappers replace the mark with the line's name,
// or with its number as their language counts.
package fault

import "fmt"

// Code classifies an error. The values are the statuses of the C ABI.
type Code int32

// The classes of error.
const (
	Argument    Code = 1 + iota // an option or buffer is wrong
	Data                        // the matrix or margins are wrong
	Missing                     // cells are missing
	LongTable                   // a table with a row for each record was given in place of a matrix
	TooLarge                    // the request does not fit in memory
	Handle                      // a C handle is null, stale or of the wrong kind
	Interrupted                 // the caller asked to stop
	Version                     // saved state is damaged or from a later release
	Fork                        // the library was loaded before this process was forked
	Internal                    // a bug
)

// Error is a failure with a message for the user.
type Error struct {
	Code    Code
	Message string
}

func (e *Error) Error() string { return e.Message }

// New returns an error of the given class.
func New(code Code, format string, args ...any) error {
	return &Error{Code: code, Message: fmt.Sprintf(format, args...)}
}

// Topic classifies a notice, so that users can silence one kind.
type Topic int32

// The topics of notices. The values are those of the C ABI.
const (
	Counts      Topic = 1 + iota // counts were read as presences
	Totals                       // the last row or column looks like totals
	Blank                        // blank rows or columns were dropped
	Frozen                       // the model allows only the presences of the data
	Unmixed                      // the chain had not mixed when calibration reached its budget
	Biased                       // the method is known to be biased
	FewNulls                     // too few nulls for the adjustment of p-values
	Undefined                    // a statistic was missing on some nulls
	SlowLines                    // a few lines need a far longer chain than the rest
	Identifiers                  // a column of numbers was taken for the row names
	NotSpecies                   // some rows or columns look like neither species nor sites
	NoHeader                     // the column names look like a first row of data
	Attributes                   // the edges of a graph had attributes that its nulls lack
	Question                     // the test answers another question than its user is likely to mean
	Traits                       // a column of traits may not be read as it was meant
)

// TopicNames has the name of each topic, starting with Counts. The wrappers make their classes of
// warning from these.
var TopicNames = []string{
	"counts", "totals", "blank", "frozen", "mixing", "bias", "few_nulls", "undefined", "slow_lines",
	"identifiers", "not_species", "no_header", "attributes", "question", "traits",
}

// IsRoutine reports whether a topic only tells what was done, and casts no doubt on the result.
func (t Topic) IsRoutine() bool { return t == Blank || t == Identifiers || t == Attributes }

// Notice is something that the user should know about a call that succeeded.
type Notice struct {
	Topic   Topic
	Message string
}
