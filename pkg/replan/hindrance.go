package replan

import (
	"slices"

	"manyways/pkg/geom"
)

// Hindrance is why a robot is not getting on.
type Hindrance int

// The hindrances that a plan can report.
const (
	None      Hindrance = iota // nothing but traffic
	GivingWay                  // it is making room for another robot
	Blocked                    // something stands across the route, from wall to wall
	GoalTaken                  // something stands on the goal
	Astray                     // it is too far from the route to find back, as after a jump of its pose
)

const lasting = 3.0 // s that a body must have stood to count as a blockage

// hindrance says what holds the robot up, once that has lasted long enough to be more than traffic.
func (p *Planner) hindrance(robot geom.Vec) (kind Hindrance, at geom.Vec, delay float64) {
	const unexplained = 6.0 // s that the robot must have hung about to blame the way ahead
	switch {
	case p.courtesy.yielding:
		return GivingWay, at, 0
	case len(p.costToGo.way) == 0:
		return Astray, at, 0
	case p.costToGo.obstruction.waited >= lasting:
		at = p.costToGo.obstruction.at
	case p.progress.held >= unexplained && !p.isOnGoal(robot): // there it is only turning
		at = p.costToGo.way.At(2 * p.config.Radius)
	default:
		return None, at, 0
	}
	if gap, waited := p.terrain.unmapped(p.reference.goal()); gap < 0 && at.Dist(p.reference.goal()) < 1-gap && waited >= lasting {
		return GoalTaken, geom.Vec{}, 0
	}
	delay, byTraffic := p.expectedDelay(at, robot)
	if p.progress.held < unexplained && p.needsAnotherLook(at, robot) {
		delay = 0
	}
	if byTraffic && delay == 0 {
		return None, geom.Vec{}, 0
	}
	return Blocked, at, delay
}

// needsAnotherLook reports whether what shuts the way may yet prove to be smaller than it seems, which is soon seen and
// much cheaper than a detour. From afar a bin looks like a person.
func (p *Planner) needsAnotherLook(at, robot geom.Vec) bool {
	const wellSeen = 1.3 // m
	return p.costToGo.isNewlyObstructed() || slices.ContainsFunc(p.courtesy.neighbours.now, func(n neighbour) bool {
		return !n.roamed && !n.Thing && !n.Peer && n.Position.Dist(robot) > wellSeen && n.gapTo(at, p.config.Radius) < comfort
	})
}

// isOnGoal reports whether the robot is at a goal that nothing keeps it from.
func (p *Planner) isOnGoal(robot geom.Vec) bool {
	if robot.Dist(p.reference.goal()) > comfort {
		return false
	}
	gap, _ := p.terrain.unmapped(p.reference.goal())
	return gap >= p.config.Margin
}

// expectedDelay returns the seconds for which a way counts as having been shut. Those within which such hold-ups mostly
// clear are left out, since they say nothing of the wait to come.
func (p *Planner) expectedDelay(at, robot geom.Vec) (seconds float64, byTraffic bool) {
	const (
		pause   = 8.0  // s for which a thing may stand in the way
		jam     = 20.0 // s for which robots and people may hold each other up
		parking = 3.0  // times that a second counts, for a peer with nothing in its way
	)
	usual, there := pause, p.courtesy.neighbours.trafficAt(at, robot, p.config)
	if there.present {
		usual = jam
	}
	if there.idle < lasting {
		there.idle = 0
	}
	shut := min(p.costToGo.obstruction.waited, there.stood) // a box shuts no way until someone stops beside it
	if shut > 0 && !there.present {
		shut = p.terrain.closure.renew(at, p.terrain.now, shut)
	}
	return max(shut-usual, p.progress.held-jam, parking*there.idle), there.present
}
