// Package replan follows a route through people and other robots.
//
// For each scan a Planner searches space and time for the next few seconds of motion. What stands still is part of
// the terrain, over which a cost-to-go is marched back from a point some metres along the route. What moves is a
// cloud of occupancy. A* trades the two, and may wait. When two robots block each other, one of them gives way.
//
// A plan never reverses: a round robot can always turn on the spot, and some bases refuse to back up.
package replan

import (
	"math/rand/v2"
	"time"

	"manyways/pkg/geom"
	"manyways/pkg/gridmap"
	"manyways/pkg/track"
)

// Config describes the robot and how carefully it drives. Every field must be positive.
type Config struct {
	Radius   float64 // of the robot
	Speed    float64 // top forward speed
	TurnRate float64 // top turn rate
	Margin   float64 // the least gap to plan to a body; half of it to a parked peer
	Horizon  float64 // seconds of motion to search
}

// Scene is what the robot knows at one moment, in the map frame.
type Scene struct {
	Time      time.Time
	Pose      geom.Pose
	Agents    []track.Agent
	Obstacles []geom.Vec // laser returns from things that are neither agents nor on the map
}

const farthestOff = 5.0 // m from the route

// isBreak reports whether the time from one scene to the next is a pause or a jump of the clock. The robot has not been
// watching or trying meanwhile, so what was timed before it no longer counts.
func isBreak(from, to time.Time) bool {
	const longestGap = 2 * time.Second
	return to.Before(from) || to.Sub(from) > longestGap
}

// Plan is the motion for the next few seconds.
type Plan struct {
	Points    geom.Path // Step seconds apart, from the robot's position on; valid until the next plan
	Step      float64
	Remaining float64 // metres of route left

	Hindrance Hindrance
	BlockedAt geom.Vec // for Blocked: where
	Delay     float64  // for Blocked: the seconds that waiting there is expected to cost
}

// Planner follows one route. It stays in the route's homology class, specks such as chair legs aside, unless the
// other side of an island saves many seconds. The work for a plan is bounded, whatever the size of the map.
type Planner struct {
	config    Config
	reference *reference
	terrain   terrain
	guide     guide
	stall     stall
	courtesy  courtesy
	padded    []track.Agent
	points    geom.Path
	joined    bool // the robot has been looked for along the whole route
}

// New returns a planner for a route that is clear of the map's walls. The robot may be anywhere along it.
// The random source breaks ties between robots.
func New(walls *gridmap.Map, route geom.Path, config Config, random *rand.Rand) *Planner {
	p := &Planner{config: config, reference: newReference(walls, route)}
	p.terrain = terrain{config: config, walls: walls, fences: fences(walls, route)}
	p.guide = guide{terrain: &p.terrain, reference: p.reference}
	p.courtesy = courtesy{config: config, reference: p.reference, guide: &p.guide, random: random}
	return p
}

// Revise takes a newer map, and the same way to the same goal on it. Unlike a new planner, this one still knows what it
// has seen and how long it has waited. It returns the metres by which the rest of the route has grown.
func (p *Planner) Revise(walls *gridmap.Map, route geom.Path) (longer float64) {
	old := *p.reference
	*p.reference = *newReference(walls, route)
	p.reference.join(old.ahead(0))
	p.reference.advance(old.ahead(0))
	p.terrain.walls, p.terrain.fences = walls, fences(walls, route)
	p.guide.expire()
	longer = p.reference.remaining() - old.remaining()
	p.stall.nearest += longer
	return longer
}

// Plan returns the best motion found. There always is one, if only to stand still.
func (p *Planner) Plan(scene Scene) Plan {
	if !p.joined {
		p.reference.join(scene.Pose.Vec)
		p.joined = true
	}
	p.reference.advance(scene.Pose.Vec)
	if !(scene.Pose.Dist(p.reference.ahead(0)) < farthestOff) {
		return Plan{Points: geom.Path{scene.Pose.Vec}, Step: stepSeconds, Remaining: p.reference.remaining(), Hindrance: Astray}
	}
	scene.Agents = p.pad(scene.Agents)
	p.stall.update(scene, p.reference.remaining())
	p.terrain.observe(scene, p.stall.snags)

	p.courtesy.update(scene, &p.stall)
	if p.courtesy.yielding {
		p.guide.leadTo(p.courtesy.refuge, scene)
	} else {
		p.guide.leadAlongRoute(scene)
	}

	p.points = bestMotion(p.points[:0], scene, &p.guide)
	plan := Plan{Points: p.points, Step: stepSeconds, Remaining: p.reference.remaining()}
	p.stall.aim(plan.Points[min(2, len(plan.Points)-1)])
	plan.Hindrance, plan.BlockedAt, plan.Delay = p.hindrance(scene.Pose.Vec)
	return plan
}

// pad widens each agent by the doubt about its outline. A parked peer needs only half the margin: its place is well
// known, and its disc already allows for any heading.
func (p *Planner) pad(agents []track.Agent) []track.Agent {
	const parkedAfter = 5.0 // s, as in package control, whose last check must let such a plan through
	p.padded = append(p.padded[:0], agents...)
	for i := range p.padded {
		agent := &p.padded[i]
		if agent.Radius += agent.Doubt(); agent.Peer && agent.Still >= parkedAfter {
			agent.Radius -= p.config.Margin / 2
		}
	}
	return p.padded
}
