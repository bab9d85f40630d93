package replan

import (
	"math"
	"math/rand/v2"
	"slices"
	"time"

	"manyways/pkg/geom"
)

// rightOfWay is the direction of travel in the map frame that goes first where nothing else decides. All robots share the
// map, so of two that face each other exactly one has it. It avoids the angles that walls favour.
var rightOfWay = geom.Polar(1, math.Pi/8)

const (
	laneBehind, laneAhead = 8.0, 4.5 // m of route that a robot which gives way keeps clear

	// Cosines between a peer's course and the way that it is compared with.
	squarely, roughly = 0.5, 0.3

	paused = 1.5 // s of standing that are more than a check in the stride
)

// courtesy prevents stand-offs, and ends them. A robot that gives way leaves its route for a refuge, and stays there
// until the oncoming robots have passed. It moves up for those who back out after it.
//
// Of two that meet where there is no room to pass, the one nearer a refuge gives way. Both work that out from the map, and
// it holds for everyone behind that one too. Any other hold-up lasts until someone runs out of patience, at a random time.
type courtesy struct {
	config    Config
	reference *reference
	costToGo  *costToGo
	random    *rand.Rand

	neighbours neighbours
	temper     float64 // from 0 to 1, drawn for each hold-up

	yielding bool
	refuge   geom.Vec
	berth    float64   // the gap that the refuge must leave to everyone
	began    time.Time // to give way
	chosen   time.Time // the refuge
	needed   time.Time // the last reason to stay away from the route
}

func (c *courtesy) update(scene Scene, progress *progress) {
	c.neighbours.watch(scene, &c.config)
	robot := scene.Pose.Vec
	switch {
	case c.yielding:
		c.keepYielding(scene, progress)
	case c.meetsWithoutRoom(robot, progress.stalled):
		c.yield(scene, progress)
	case progress.stood < paused:
		c.temper = c.random.Float64()
	default:
		if blocker := c.neighbours.across(c.costToGo.way, robot, c.config, progress.stalled); blocker != nil && progress.stood >= c.patience(blocker, robot) {
			blocker.offered++
			c.yield(scene, progress)
		}
	}
}

// meetsWithoutRoom reports whether a peer is coming that there will be no room to pass, and that should go first.
func (c *courtesy) meetsWithoutRoom(robot geom.Vec, stalled float64) bool {
	var first *neighbour
	distance := math.Inf(1)
	for i := range c.neighbours.now {
		if n := &c.neighbours.now[i]; n.Peer && n.Unseen < paused && n.mayBeWaiting(stalled) {
			if along, cosine, onRoute := c.locate(n, robot); onRoute && cosine < -squarely && along < distance {
				first, distance = n, along
			}
		}
	}
	if first == nil || c.followsAnyoneWithin(distance, robot) {
		return false
	}
	t := c.costToGo.terrain
	mayTurnOff := func() bool { return t.isPlugged(robot) && !t.isNarrow(first.Position) } // or wait, before it comes into the robot's lane
	if distance > 6*c.config.Radius && (first.Still > paused || mayTurnOff()) {
		return false
	}
	meeting := distance / 2
	if first.Velocity == (geom.Vec{}) {
		meeting = distance - c.config.Radius
	}
	cramped := t.isNarrow(c.reference.ahead(meeting)) || t.isNarrow(c.reference.ahead(min(meeting+2*c.config.Radius, distance)))
	if !cramped || !c.isNearerARefuge(robot, first.Position) {
		return false
	}
	first.offered++
	return true
}

// isNearerARefuge is true for at most one of two robots that face each other. The right of way settles near ties.
// One that has turned back from a shut way knows what the map does not: that it has no refuge behind it. Then it may be true
// for neither, and patience decides.
func (c *courtesy) isNearerARefuge(robot, other geom.Vec) bool {
	const tie = 0.2 // m
	if c.costToGo.terrain.closure.liesBehind(robot, other, farthestRefuge) {
		return false
	}
	bias := math.Copysign(tie, other.Sub(robot).Dot(rightOfWay))
	own := c.refugeCost(robot, other, math.Inf(1)) + bias
	if math.IsInf(own, 1) {
		return bias < 0 && math.IsInf(c.refugeCost(other, robot, own), 1)
	}
	return own < c.refugeCost(other, robot, own)
}

// followsAnyoneWithin reports whether a peer drives ahead of the robot, within some metres of route. What is seen past it is
// uncertain, and that peer's business first.
func (c *courtesy) followsAnyoneWithin(metres float64, robot geom.Vec) bool {
	return slices.ContainsFunc(c.neighbours.now, func(n neighbour) bool {
		if !n.Peer || n.Velocity == (geom.Vec{}) {
			return false
		}
		along, cosine, onRoute := c.locate(&n, robot)
		return onRoute && cosine > squarely && along < metres
	})
}

// patience returns the seconds to stand before making room for a blocker. In a narrow place the one nearer a refuge
// tries first, so a robot in a doorway backs into its room, and the corridor keeps moving.
func (c *courtesy) patience(blocker *neighbour, robot geom.Vec) float64 {
	const (
		brief, long = 3.5, 9.0 // s, far enough apart for one robot to turn round and leave before the other tries
		forPeople   = 20.0     // s; they mostly find their own way
		inQueue     = 14.0     // s, in which the stand-off at its head is mostly over
	)
	t, toBlocker := c.costToGo.terrain, blocker.Position.Sub(robot).Unit()
	seconds, leaving := brief, blocker.course.Dot(toBlocker)
	switch {
	case !blocker.Peer:
		seconds = forPeople
	case leaving > squarely:
		seconds = inQueue
	case leaving > -squarely && c.neighbours.leads(blocker, robot): // wedged side by side
	case t.isNarrow(blocker.Position) || t.isNarrow(robot):
		if !c.isNearerARefuge(robot, blocker.Position) {
			seconds = long
		}
	case toBlocker.Dot(rightOfWay) > 0:
		seconds = long
	}
	seconds *= 1 + c.temper/2
	alongside := blocker.course.Dot(c.neighbours.course) > roughly
	if blocker.Peer && (alongside || leaving > squarely) && c.neighbours.amongPeople() { // it stands for them, not for the robot
		seconds += forPeople
	}
	return seconds
}

func (c *courtesy) yield(scene Scene, progress *progress) {
	progress.excuse()
	c.yielding, c.berth, c.began, c.needed = true, 0, scene.Time, scene.Time
	c.chooseRefuge(scene)
}

func (c *courtesy) keepYielding(scene Scene, progress *progress) {
	const (
		reconsider = 1.5  // s for which a refuge is kept
		turning    = 3.0  // s in which a robot turns round and begins to leave
		hemmedIn   = 12.0 // s of failing to get to the refuge
		longest    = 60.0 // s
	)
	robot := scene.Pose.Vec
	since := func(t time.Time) float64 { return math.Abs(scene.Time.Sub(t).Seconds()) }
	underWay := robot.Dist(c.refuge) > c.config.Radius
	waited, linger := progress.stood, 0.3+c.temper
	if underWay {
		waited, linger = 0, linger+turning
	}
	if slices.ContainsFunc(c.neighbours.now, func(n neighbour) bool { return c.needsTheWay(&n, robot, waited, since(c.began)) }) {
		c.needed = scene.Time
	}
	switch {
	case since(c.needed) > linger, underWay && progress.stood > hemmedIn*(1+c.temper/2), since(c.began) > longest:
		c.yielding = false
		progress.excuse()
	case since(c.chosen) <= reconsider:
	case underWay:
		c.chooseRefuge(scene)
	case c.isPressed(robot):
		c.berth = c.laneWidth()
		c.chooseRefuge(scene)
	}
}

// needsTheWay reports whether a neighbour has yet to pass a robot that has given way for some seconds, and waited in its
// refuge for some of those.
func (c *courtesy) needsTheWay(n *neighbour, robot geom.Vec, waited, yielded float64) bool {
	const (
		declined  = 6.0  // s for which it has not taken the room that it was given
		forPeople = 12.0 // s; they never stop coming
		near      = 2.0  // m; one that stands farther off waits for someone else
	)
	if min(n.Still, waited) >= declined || !n.Peer && yielded >= forPeople {
		return false
	}
	along, cosine, onRoute := c.locate(n, robot)
	return onRoute && cosine < -roughly && (along < near || n.Still < paused) || c.followsOut(n, robot)
}

// isPressed reports whether someone has come to a stop in the lane, close by. The refuge may be theirs too, or lie on
// their way.
func (c *courtesy) isPressed(robot geom.Vec) bool {
	lane := c.reference.stretch(-laneBehind, laneAhead)
	for i := range c.neighbours.now {
		n := &c.neighbours.now[i]
		stopped := n.Still > paused || !n.Peer && n.Still > 0 // people soon turn back
		if stopped && n.course != (geom.Vec{}) && n.gapTo(robot, c.config.Radius) < c.laneWidth() && (c.isIn(lane, n.Position) || c.followsOut(n, robot)) {
			return true
		}
	}
	return false
}

// followsOut reports whether a peer is coming out of the lane that the robot has backed out of, which need not be on
// the robot's route.
func (c *courtesy) followsOut(n *neighbour, robot geom.Vec) bool {
	route := c.reference.ahead(2 * c.config.Radius)
	return n.Peer && n.gapTo(robot, c.config.Radius) < c.laneWidth() && n.course.Dot(robot.Sub(n.Position).Unit()) > roughly &&
		n.Position.Dist(route) < robot.Dist(route) && c.costToGo.terrain.isPlugged(n.Position)
}

// locate returns how far ahead on the route a neighbour is, and the cosine between its course and the route there.
func (c *courtesy) locate(n *neighbour, robot geom.Vec) (along, cosine float64, onRoute bool) {
	lane := c.reference.stretch(0, laneAhead)
	if len(lane) < 2 || n.Position.Dist(robot) > laneAhead {
		return 0, 0, false
	}
	foot, segment := lane.Nearest(n.Position)
	return float64(segment) * c.reference.spacing, n.course.Dot(lane[segment+1].Sub(lane[segment]).Unit()),
		foot != lane[0] && foot.Dist(n.Position) < c.laneWidth()-c.config.Radius
}

// laneWidth is how far from the route a robot must stand for another to pass along it.
func (c *courtesy) laneWidth() float64 { return 2*c.config.Radius + 2*c.config.Margin + comfort }
