package sampler_test

import (
	"encoding/binary"
	"errors"
	"hash/crc32"
	"reflect"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"baberuth/core/base/fault"
	"baberuth/core/base/work"
	"baberuth/core/sampler"
	"baberuth/internal/fixture"
)

func restore(state []byte) (s *sampler.Sampler, err error) {
	host := work.Host{FreeMemory: func(float64) float64 { return 1e7 }, Poll: func(_, _ int64) bool { return false }}
	_, err = work.Run(host, func(t *work.Task) {
		s = sampler.Restore(t, state)
	})
	return s, err
}

func TestRestoredSamplerGivesTheSameNulls(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		task, data := fixture.Task(t, 1), fixture.EdgeMatrix(t)
		options := sampler.Options{
			Seed: rapid.Uint64().Draw(t, "seed"), Steps: 3, Method: rapid.SampledFrom(chainMethods).Draw(t, "method"),
		}
		for i := 0; options.Seed%2 == 0 && i < len(data.Margins.Rows); i++ {
			options.Strata = append(options.Strata, int32(i%3-1))
		}
		for j := 0; options.Seed%3 == 0 && j < len(data.Margins.Cols); j++ {
			options.ColumnStrata = append(options.ColumnStrata, int32(j%4-1))
		}
		s := newSampler(t, data, options)
		if format := s.Save(task)[len("baberuth")]; (format == 2) != (options.ColumnStrata != nil) {
			t.Fatalf("saved in format %d", format)
		}
		restored := sampler.Restore(task, s.Save(task))
		options.Model, options.StreamVersion = "margins", sampler.UsualStream
		if !reflect.DeepEqual(restored.Options(), options) || !slices.Equal(draw(t, restored, 1), draw(t, s, 1)) {
			t.Fatal("the sampler changed")
		}
	})
}

func TestDamagedAndLaterStatesAreRefused(t *testing.T) {
	state := newSampler(t, fixture.Parse(t, allTwos), sampler.Options{}).Save(fixture.Task(t, 1))
	for at := range state {
		damaged := slices.Clone(state)
		damaged[at] ^= 4
		for _, bad := range [][]byte{damaged, state[:at]} {
			if _, err := restore(bad); err == nil {
				t.Errorf("damage at byte %d went unnoticed", at)
			}
		}
	}
	state[len("baberuth")] = sampler.FormatVersion + 1
	if _, err := restore(state); err == nil || !strings.Contains(err.Error(), "later release") {
		t.Errorf("got %v", err)
	}
}

func FuzzRestore(f *testing.F) {
	for _, text := range []string{allTwos, "1000000000000000 0000000100000000"} {
		rows := strings.Fields(text)
		for _, options := range []sampler.Options{{Strata: make([]int32, len(rows))},
			{ColumnStrata: make([]int32, len(rows[0]))}} {
			state := newSampler(f, fixture.Parse(f, text), options).Save(fixture.Task(f, 1))
			f.Add(state[:len(state)-crc32.Size])
		}
		for _, c := range modelCases {
			state := newSampler(f, fixture.ParseCells(text).Load(f), c.options()).Save(fixture.Task(f, 1))
			f.Add(state[:len(state)-crc32.Size])
		}
		uneven := fixture.WithProbabilities(fixture.Parse(f, text), func(i, j int) float64 { return 1 / float64(2+i*j) })
		for _, name := range []string{"margins", "rows"} {
			state := newSampler(f, uneven, sampler.Options{Model: name}).Save(fixture.Task(f, 1))
			f.Add(state[:len(state)-crc32.Size])
		}
	}
	f.Fuzz(func(t *testing.T, body []byte) {
		var failure *fault.Error
		_, err := restore(binary.LittleEndian.AppendUint32(slices.Clone(body), crc32.ChecksumIEEE(body)))
		if errors.As(err, &failure) && failure.Code == fault.Internal {
			t.Fatal(err)
		}
	})
}
