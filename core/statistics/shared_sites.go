package statistics

import "baberuth/core/work"

// SharedSites is the statistic that counts the sites where both species of a pair occur.
const SharedSites = "shared_sites"

func init() {
	register(Statistic{
		Name: SharedSites, Unit: PerSpeciesPair, Low: "meet less than expected", High: "meet more than expected",
		Bind: func(*work.Task, Study) Bound { return sharedSites{} },
	})
}

type sharedSites struct{}

func (sharedSites) NewMeter(*work.Task) Meter { return new(sharedSitesMeter) }

type sharedSitesMeter struct {
	meetings *meetings
	values   []float64
}

// Measure gives only the pairs that meet, so sparse data costs no more than its meetings.
func (m *sharedSitesMeter) Measure(t *work.Task, s *Subject, sink Sink) {
	view, species := s.View(t), s.Lines(s.Species)
	if m.meetings == nil {
		m.meetings, m.values = newMeetings(t, view, s.Species), work.Make[float64](t, species)
	}
	for i := range species {
		later, shared := m.meetings.of(t, view, i)
		values := m.values[:len(shared)]
		for n, count := range shared {
			values[n] = float64(count)
		}
		sink.Put(PairOffset(species, i), later, values)
	}
}
