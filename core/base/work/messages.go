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
	j := t.job
	j.originals = append(j.originals, original)
	defer func() { j.originals = j.originals[:len(j.originals)-1] }()
	compute()
}

func (j *job) word(format string, args ...any) string {
	message := fmt.Sprintf(format, args...)
	for _, original := range slices.Backward(j.originals) {
		message = fault.Renumber(message, original)
	}
	return message
}
