package work

import (
	"fmt"
	"slices"

	"baberuth/core/base/fault"
)

// Notify records a notice for the user.
func (t *Task) Notify(topic fault.Topic, format string, args ...any) {
	t.job.mutex.Lock()
	defer t.job.mutex.Unlock()
	t.job.notices = append(t.job.notices, fault.Notice{Topic: topic, Message: t.job.word(format, args...)})
}

// InPart calls compute, which works on part of the user's matrix. Its errors and notices then name the
// lines of the whole: original has the position there of each row and each column of the part. It must not
// be called from within Each.
func (t *Task) InPart(original [2][]uint32, compute func()) {
	t.rewording(func(message string) string { return fault.Renumber(message, original) }, compute)
}

// Naming calls compute, which works on another table than the user's matrix. Its errors and notices then have the
// names of that table's lines, or their numbers from first on. It must not be called from within Each.
func (t *Task) Naming(names [2][]string, first int, compute func()) {
	t.rewording(func(message string) string { return fault.Name(message, names, first) }, compute)
}

// Within calls compute, whose errors and notices then start by saying where they arose, as in `in group "a"`.
// It must not be called from within Each.
func (t *Task) Within(where string, compute func()) {
	t.rewording(func(message string) string { return where + ": " + message }, compute)
}

func (t *Task) rewording(reword func(string) string, compute func()) {
	j := t.job
	j.rewordings = append(j.rewordings, reword)
	defer func() { j.rewordings = j.rewordings[:len(j.rewordings)-1] }()
	compute()
}

func (j *job) word(format string, args ...any) string {
	message := fmt.Sprintf(format, args...)
	for _, reword := range slices.Backward(j.rewordings) {
		message = reword(message)
	}
	return message
}
