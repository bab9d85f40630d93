// Package replan follows a route through people and other robots.
//
// For each scan a Planner searches space and time for the next few seconds of motion, with the moves that the base can
// make. What stands still is part of the terrain, over which a cost-to-go is marched back from a point some metres along
// the route. What moves is a forecast of occupancy. A* trades the two, and may wait. When two robots block each other,
// one of them gives way.
//
// A plan never reverses: a round robot can always turn on the spot, and some bases refuse to back up.
//
// In a scene that goes as predicted, a control.Controller with the same base and margin follows the plans, and its
// collision check never holds the robot back.
package replan

import (
	"math"
	"math/rand/v2"
	"time"

	"manyways/pkg/geom"
	"manyways/pkg/gridmap"
	"manyways/pkg/motion"
	"manyways/pkg/track"
)

// Config describes the robot and how carefully it drives. Radius, Margin and Horizon must be positive.
type Config struct {
	Radius float64 // of the robot

	// These two describe a base that reaches its top speeds within a tenth of a second. They are ignored if Base is set.
	Speed    float64
	TurnRate float64

	Margin  float64 // the least gap to plan to anything; it grows with doubt, and for people
	Horizon float64 // seconds of motion to search
	Base    motion.Base
}

func (c Config) withBase() Config {
	const brisk = 10 // per second
	if c.Base == (motion.Base{}) {
		c.Base = motion.Base{Speed: c.Speed, TurnRate: c.TurnRate, Acceleration: brisk * c.Speed, TurnAcceleration: brisk * c.TurnRate}
	}
	return c
}

// speed is the top speed in a straight line.
func (c *Config) speed() float64 { return c.Base.SpeedAt(0) }

// step is the seconds between the points of a plan: so few that a move does not jump over anything.
func (c *Config) step() float64 { return min(max(c.Radius/c.speed(), 0.1), 0.5) }

// lookahead is the metres of route that the cost-to-go covers: as far as a TurtleBot's laser sees, or a fast robot plans.
func (c *Config) lookahead() float64 { return max(3.5, c.Base.StoppingDistance(c.speed(), c.Horizon)) }

// Scene is what the robot knows at one moment, in the map frame.
type Scene struct {
	Time      time.Time
	Pose      geom.Pose
	Agents    []track.Agent
	Obstacles []geom.Vec // laser returns from things that are neither agents nor on the map

	Speed      float64                   // forward, in m/s
	SpeedLimit func(at geom.Vec) float64 // positive; nil for none
	Halted     bool                      // the robot stands for a reason that does not lie in its way, so the time does not count
}

const farthestOff = 5.0 // m from the route

// Plan is the motion for the next few seconds.
type Plan struct {
	// Points are Step seconds apart, from the robot's position on, and valid until the next plan. A plan that only turns
	// the robot ends with a move of a millimetre, which tells the way to face.
	Points    geom.Path
	Step      float64
	Remaining float64 // metres of route left

	Hindrance Hindrance
	BlockedAt geom.Vec // for Blocked: where
	Delay     float64  // for Blocked: the seconds that waiting there is expected to cost
	Stalled   float64  // seconds since the robot last got nearer its goal by its own length
	Held      float64  // seconds for which it has stayed about one place, other than to give way
	Busy      bool     // someone close by has lately moved, so whatever hinders the robot may yet end
}

// Planner follows one route. It stays in the route's homology class, specks such as chair legs aside, unless the
// other side of an island saves many seconds. The work for a plan is bounded, whatever the size of the map.
type Planner struct {
	config    Config
	reference *reference
	terrain   terrain
	costToGo  costToGo
	progress  progress
	courtesy  courtesy
	points    geom.Path
	joined    bool // the robot has been looked for along the whole route
}

// New returns a planner for a route that is clear of the map's walls. The robot may be anywhere along it.
// The random source breaks ties between robots.
func New(walls *gridmap.Map, route geom.Path, config Config, random *rand.Rand) *Planner {
	config = config.withBase()
	p := &Planner{config: config, reference: newReference(walls, route)}
	p.terrain = terrain{config: config, walls: walls, fences: fences(walls, route)}
	p.progress = progress{radius: config.Radius, nearest: route.Length()}
	p.costToGo = costToGo{terrain: &p.terrain, reference: p.reference}
	p.courtesy = courtesy{config: config, reference: p.reference, costToGo: &p.costToGo, random: random}
	return p
}

// Revise takes a newer map or another route for the same trip. Unlike a new planner, this one still knows what it has seen
// and how long it has waited. It returns the metres by which the rest of the route has grown.
func (p *Planner) Revise(walls *gridmap.Map, route geom.Path) (longer float64) {
	old := *p.reference
	*p.reference = *newReference(walls, route)
	if route[0].Dist(p.progress.stoodAt) > slip { // one that begins at the robot may come round to its old place much later
		p.reference.join(old.ahead(0))
		p.reference.advance(old.ahead(0))
	}
	p.terrain.walls, p.terrain.fences = walls, fences(walls, route)
	p.costToGo.expire()
	p.costToGo.insists = p.costToGo.insists && p.reference.goal().Dist(old.goal()) < comfort
	longer = p.reference.remaining() - old.remaining()
	p.progress.nearest += longer
	if math.Abs(longer) > 1 {
		p.progress.stalled, p.progress.held, p.courtesy.yielding = 0, 0, false
	}
	return longer
}

// Plan returns the best motion found. There always is one, if only to stand still.
func (p *Planner) Plan(scene Scene) Plan {
	if !p.joined {
		p.reference.join(scene.Pose.Vec)
		p.joined = true
	}
	p.reference.advance(scene.Pose.Vec)
	p.progress.update(scene, p.reference.remaining())
	plan := Plan{Step: p.config.step(), Remaining: p.reference.remaining(), Stalled: p.progress.stalled, Held: p.progress.held}
	if !(scene.Pose.Dist(p.reference.ahead(0)) < farthestOff) {
		plan.Points, plan.Hindrance = geom.Path{scene.Pose.Vec}, Astray
		return plan
	}
	p.terrain.observe(scene)
	if p.progress.stood > lasting && scene.Pose.Dist(p.reference.goal()) < comfort {
		p.costToGo.insists = true
	}
	p.courtesy.update(scene, &p.progress)
	if p.courtesy.yielding {
		p.costToGo.leadTo(p.courtesy.refuge, scene)
	} else {
		p.costToGo.leadAlongRoute(scene)
	}

	p.points = bestMotion(p.points[:0], scene, &p.costToGo)
	plan.Points, plan.Busy = p.points, p.courtesy.neighbours.isBusy()
	plan.Hindrance, plan.BlockedAt, plan.Delay = p.hindrance(scene.Pose.Vec)
	return plan
}
