// Package work runs long computations inside another program's process. It lets that program
// interrupt them, follow their progress, limit their threads and refuse them memory, and it lets no
// panic escape.
//
// The host is the program that called the library, such as R or Python, and a [Host] holds what it
// provides. [Run] starts a computation and hands it a [Task], which is then passed to every
// function that can run long or allocate much. Each goroutine has a Task of its own.
//
// # Stopping
//
// Loops report their work to [Task.Spend]. The unit of cost is about a nanosecond, but the numbers
// that callers pass are only rough estimates: they decide how often a task checks whether it should
// stop, and never change a result. When the host interrupts or any goroutine calls [Task.Fail], the
// other goroutines panic at their next check, and Run returns the first error. So a function
// that has a Task never returns an error: it fails the task.
//
// # Threads
//
// [Task.Each] is a parallel for loop. Its workers are the calling goroutine and some helpers, which
// are goroutines that Run starts on demand and reuses from one loop to the next. The grain is the
// number of items that a worker takes at a time.
//
// # Memory
//
// Go ends the process when an allocation fails. So code claims memory before it allocates:
// [Task.Claim] fails the computation with an ordinary error unless the bytes are free. A claim is
// only a check. It reserves nothing and is never released. [Make], [Resize] and [Append] claim and
// allocate in one call.
package work
