package sampler_test

import (
	"encoding/binary"
	"hash/crc32"
	"slices"
	"testing"

	"baberuth/core/matrix"
	"baberuth/core/sampler"
	"baberuth/internal/fixture"
)

// richClub has a few rows and columns that are far richer than the rest, and meet each other.
func richClub(t *testing.T) *matrix.Data {
	return fixture.FromCells(t, 400, 500, func(i, j int) bool { return (i+1)*(j+1)*(1+(7*i+13*j)%5) < 200 || j == i || j == 499-i/2 })
}

// The streams differ only where some lines are far richer than the rest.
func TestEachStreamVersionKeepsItsNulls(t *testing.T) {
	task := fixture.Task(t, 1)
	state := newSampler(t, richClub(t), sampler.Options{Seed: 3, Steps: 9}).Save(task)
	for version, want := range map[byte]uint32{1: 3207108279, 2: 1343098917} {
		body := slices.Clone(state[:len(state)-crc32.Size])
		body[len("baberuth")+1] = version
		saved := binary.LittleEndian.AppendUint32(body, crc32.ChecksumIEEE(body))
		s, err := sampler.Restore(task, saved)
		fixture.Must(t, err)
		if got := crc32.ChecksumIEEE([]byte(draw(t, s, 1)[0])); got != want {
			t.Errorf("stream %d: the null's checksum is %d, want %d", version, got, want)
		}
		if !slices.Equal(s.Save(task), saved) {
			t.Errorf("stream %d: saving again changed the state", version)
		}
	}
}
