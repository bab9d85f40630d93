package replan

import (
	"time"

	"manyways/pkg/geom"
)

// stall notices that the robot is not getting on. Where it keeps planning a move that never happens, something that the
// planner does not know of must be holding it back, and that spot is remembered as a snag to be avoided.
type stall struct {
	seconds  float64 // for which it has not moved
	loitered float64 // for which it has not left the neighbourhood
	detained float64 // for which it has got no nearer its goal, while in this part of the map

	now                           time.Time
	spot, neighbourhood, district tether
	nearest                       float64

	trying  time.Time // since when the plans have led away from the spot
	snags   []geom.Vec
	snagged time.Time
}

// tether times how long the robot stays near one place.
type tether struct {
	place geom.Vec
	since time.Time
}

func (t *tether) seconds(scene Scene, length float64) float64 {
	if t.since.IsZero() || scene.Time.Before(t.since) || scene.Pose.Dist(t.place) > length {
		*t = tether{scene.Pose.Vec, scene.Time}
	}
	return scene.Time.Sub(t.since).Seconds()
}

func (s *stall) update(scene Scene, remaining float64) {
	const wobble, stroll, journey, headway, snagLife = 0.08, 0.5, 2.0, 0.3, 30 * time.Second
	if isBreak(s.now, scene.Time) {
		*s = stall{nearest: remaining}
	}
	s.now = scene.Time
	s.seconds, s.loitered = s.spot.seconds(scene, wobble), s.neighbourhood.seconds(scene, stroll)
	if s.seconds == 0 {
		s.trying = s.now
	}
	if remaining < s.nearest-headway {
		s.nearest, s.district = remaining, tether{}
	}
	s.detained = s.district.seconds(scene, journey)
	if s.now.Sub(s.snagged) > snagLife {
		s.snags = s.snags[:0]
	}
}

// excuse restarts the counts, for a robot that has stood on purpose.
func (s *stall) excuse() {
	s.spot.since, s.neighbourhood.since, s.trying = s.now, s.now, s.now
	s.seconds, s.loitered = 0, 0
}

// aim notes where the plan has the robot in a second's time.
func (s *stall) aim(soon geom.Vec) {
	const away, patience, mostSnags = 0.1, 4 * time.Second, 16
	switch {
	case soon.Dist(s.spot.place) < away:
		s.trying = s.now
	case s.now.Sub(s.trying) > patience && len(s.snags) < mostSnags:
		s.snags, s.snagged, s.trying = append(s.snags, soon), s.now, s.now
	}
}
