package assigner_test

import (
	"testing"

	"manyways/internal/node/topic"
	"manyways/msgs"
	"manyways/pkg/geom"
)

var overWall, beforeWall = xy(2.5, 0.1), xy(2.5, 1.3)

// seeWall shows some scans of an unmapped wall at a height.
func (r *rig) seeWall(y float64, scans int) {
	for range scans {
		agents := &msgs.Agents{Header: msgs.Header{Stamp: msgs.Stamp(r.bus.Now())}}
		for _, point := range (geom.Path{xy(1, y), xy(4, y)}).Resample(0.05) {
			agents.Obstacles = append(agents.Obstacles, msgs.PointOf(odomInMap.Inverse().Apply(point)))
		}
		topic.Agents.Advertise(r.world)(agents)
		r.standAt(beforeWall)
	}
}

func TestAMovedGoalGetsClearOfAWallThatOnlyTheLaserShows(t *testing.T) {
	for _, face := range []float64{0.1, 0.25, 0.38} {
		r := on(t, hall(t), beforeWall, nil)
		r.sendTo(1, overWall)
		r.seeWall(face, 12)
		r.sendTo(1, overWall)
		if end := r.end(); end.Y < face+0.16 || end.Y > face+0.23 || end.Dist(overWall) > 0.5 {
			t.Errorf("before a wall at %v, the route ends at %.2f", face, end)
		}
	}
}

func TestAGoalMovesNeitherOnOneScanNorBeyondTheSearchRadius(t *testing.T) {
	r := on(t, hall(t), beforeWall, nil)
	r.sendTo(1, overWall)
	first := r.end()
	r.seeWall(0.25, 1)
	for range 12 {
		r.standAt(beforeWall)
	}
	r.seeWall(0.6, 12)
	if r.end() != first {
		t.Errorf("it has moved from %.2f to %.2f", first, r.end())
	}

	r.seeWall(0.3, 12)
	r.show(hall(t, box(1, 0, 4, 0.65)))
	r.seeWall(0.3, 20)
	r.wantStatus(msgs.StatusFailed, "the goal (2.50, 0.10)")
}
