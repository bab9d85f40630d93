package replan

import (
	"time"

	"manyways/pkg/geom"
)

// stall notices that the robot is not moving. Where it keeps planning a move that never happens, something that the
// planner does not know of must be holding it back, and that spot is remembered as a snag to be avoided.
type stall struct {
	anchor  geom.Vec
	since   time.Time
	now     time.Time
	seconds float64

	trying  time.Time // since when the plans have led away from the anchor
	snags   []geom.Vec
	snagged time.Time
}

func (s *stall) update(scene Scene) {
	const leeway, snagLife = 0.08, 30 * time.Second
	s.now = scene.Time
	if s.since.IsZero() || scene.Time.Before(s.since) || scene.Pose.Dist(s.anchor) > leeway {
		s.anchor, s.since, s.trying = scene.Pose.Vec, scene.Time, scene.Time
	}
	s.seconds = scene.Time.Sub(s.since).Seconds()
	if scene.Time.Sub(s.snagged) > snagLife {
		s.snags = s.snags[:0]
	}
}

// excuse restarts the count, for a robot that stands on purpose.
func (s *stall) excuse() { s.since, s.seconds = s.now, 0 }

// aim notes where the plan has the robot in a second's time.
func (s *stall) aim(soon geom.Vec) {
	const away, patience, mostSnags = 0.1, 4 * time.Second, 16
	switch {
	case soon.Dist(s.anchor) < away:
		s.trying = s.now
	case s.now.Sub(s.trying) > patience && len(s.snags) < mostSnags:
		s.snags, s.snagged, s.trying = append(s.snags, soon), s.now, s.now
	}
}
