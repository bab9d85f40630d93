package replan

import (
	"math"
	"math/rand/v2"
	"slices"
	"time"

	"manyways/pkg/geom"
	"manyways/pkg/track"
)

// rightOfWay is the direction of travel in the map frame that goes first. All robots share the map, so of two that face
// each other exactly one has it, and so has everyone queueing behind that one. It avoids the angles that walls favour.
var rightOfWay = geom.Polar(1, math.Pi/8)

const (
	laneBehind, laneAhead = 8.0, 3.0 // m of route that a robot which gives way keeps clear
	nearRefuge            = 0.7      // m; stepping this far aside is cheaper than making anyone back out
	longestYield          = 45.0
)

// courtesy ends stand-offs. A robot that is held up by a peer, which may in turn be waiting for it, leaves the route
// for a refuge and stays there until the oncoming robots have passed.
//
// The first to go is one with a refuge close by, then one without the right of way. Failing that each runs out of
// patience at a random time, which also unpicks robots wedged side by side in a door.
type courtesy struct {
	config    Config
	reference *reference
	random    *rand.Rand

	peers, before []peer
	temper        float64 // from 0 to 1, drawn for each hold-up
	scout         field

	yielding      bool
	refuge        geom.Vec
	began, chosen time.Time // the yield, and its refuge
	lastOncoming  time.Time
}

// peer is another robot and the way that it last moved, which is zero if it has never been seen to.
type peer struct {
	track.Agent
	course geom.Vec
}

func (c *courtesy) update(scene Scene, g *guide, stalled float64) {
	c.watch(scene.Agents)
	if c.yielding {
		c.keepYielding(scene, g)
		return
	}
	const noticed = 0.9
	if stalled < noticed {
		c.temper = c.random.Float64()
		return
	}
	blocker, found := c.blocker(scene.Pose.Vec, g.way, stalled)
	if !found {
		return
	}
	toBlocker := blocker.Position.Sub(scene.Pose.Vec)
	headOn := blocker.course.Dot(toBlocker.Unit()) < -0.5
	patience := 3.5 + 4*c.temper
	if !headOn && stalled < patience {
		return
	}
	refuge, cost := c.findRefuge(scene, g)
	switch {
	case headOn && cost < nearRefuge:
		patience = noticed
	case headOn && toBlocker.Dot(rightOfWay) < 0:
		patience = 2
	case headOn:
		patience += 3
	}
	if stalled >= patience {
		c.yielding, c.refuge = true, refuge
		c.began, c.chosen, c.lastOncoming = scene.Time, scene.Time, scene.Time
	}
}

func (c *courtesy) watch(agents []track.Agent) {
	c.peers, c.before = c.before[:0], c.peers
	for _, agent := range agents {
		if !agent.Peer {
			continue
		}
		next := peer{agent, agent.Velocity.Unit()}
		if agent.Velocity.Len() < c.config.Speed/3 { // turning on the spot moves the turret too
			next.course = geom.Vec{}
			if i := slices.IndexFunc(c.before, func(p peer) bool { return p.ID == agent.ID }); i >= 0 {
				next.course = c.before[i].course
			}
		}
		c.peers = append(c.peers, next)
	}
}

// blocker returns the nearest peer that is in the robot's way and may be waiting for it. One that stood there long
// before the robot came is parked, and making room for it would not help.
func (c *courtesy) blocker(robot geom.Vec, way geom.Path, stalled float64) (blocker peer, found bool) {
	const close, earlier = 0.45, 6.0
	least := close
	for _, p := range c.peers {
		reach := p.Radius + c.config.Radius
		gap := p.Position.Dist(robot) - reach
		if gap > least || p.Still > stalled+earlier || len(way) < 2 {
			continue
		}
		if foot, _ := nearestOn(way, p.Position); foot != way[0] && foot.Dist(p.Position) < reach+2*c.config.Margin {
			blocker, found, least = p, true, gap
		}
	}
	return blocker, found
}

func (c *courtesy) keepYielding(scene Scene, g *guide) {
	const reconsider = 1.5
	since := func(t time.Time) float64 { return scene.Time.Sub(t).Seconds() }
	if slices.ContainsFunc(c.peers, func(p peer) bool { return c.isOncoming(p, scene.Pose.Vec) }) {
		c.lastOncoming = scene.Time
	}
	shortest := 2.5 + 2*c.temper
	if elapsed := since(c.began); elapsed < 0 || elapsed > longestYield || elapsed > shortest && since(c.lastOncoming) > 0.8 {
		c.yielding = false
		return
	}
	if since(c.chosen) > reconsider && scene.Pose.Dist(c.refuge) > c.config.Radius/2 {
		c.refuge, _ = c.findRefuge(scene, g)
		c.chosen = scene.Time
	}
}

// isOncoming reports whether a peer has yet to pass the robot, coming the other way along its route.
func (c *courtesy) isOncoming(p peer, robot geom.Vec) bool {
	const paused = 8.0
	lane := c.reference.stretch(-0.3, laneAhead)
	foot, direction := nearestOn(lane, p.Position)
	inLane := foot.Dist(p.Position) < c.laneWidth() && foot != lane[0]
	return inLane && p.course.Dot(direction) < -0.3 && p.Still < paused && p.Position.Dist(robot) < laneAhead
}

// laneWidth is how far from the route a robot must stand for another to pass along it.
func (c *courtesy) laneWidth() float64 { return 2*c.config.Radius + 2*c.config.Margin + comfort }

// findRefuge returns the cheapest place to reach that is off the route and clear of everyone, and its cost in metres.
// In a lane too long to see the end of, that is the farthest place back.
func (c *courtesy) findRefuge(scene Scene, g *guide) (refuge geom.Vec, cost float64) {
	const farthest = 2.5
	robot, t := scene.Pose.Vec, g.terrain
	lane := c.reference.stretch(-laneBehind, laneAhead)
	t.draw(windowAround(nil, robot, farthest+0.2, g.pitch()), false)
	g.marched = time.Time{} // the terrain's samples are no longer the guide's

	refuge, cost = robot, math.Inf(1)
	forward, retreat := c.reference.direction(), 0.0
	c.scout.march(t, robot, func(p geom.Vec, spent float64) (spread, more bool) {
		room := math.Inf(1)
		for i := range scene.Agents {
			agent := &scene.Agents[i]
			gap := p.Dist(agent.Position) - agent.Radius - c.config.Radius
			if gap < 0 && p.Dist(agent.Position) < robot.Dist(agent.Position) && agent.Position.Sub(robot).Dot(forward) > 0 {
				return false, true // the way out does not lead through those ahead
			}
			room = min(room, gap)
		}
		if room < 2*c.config.Margin || t.wallGap(p) < c.config.Margin {
			return true, true
		}
		if foot, _ := nearestOn(lane, p); foot.Dist(p) >= c.laneWidth() && foot != lane[0] {
			refuge, cost = p, spent
			return false, false
		}
		if back := robot.Sub(p).Dot(forward); back > retreat {
			refuge, retreat = p, back
		}
		return p.Dist(robot) < farthest, true
	})
	return refuge, cost
}
