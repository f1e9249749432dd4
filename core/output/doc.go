// Package output writes matrices into buffers that the host has allocated: as a dense array through
// [DenseWriter], as one bit for each cell through [WriteBits], or in compressed sparse form through
// [WriteStarts], [WriteIndices] and [WriteValues].
package output
