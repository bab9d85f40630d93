package replan

import (
	"math"
	"time"

	"manyways/pkg/geom"
)

// guide is the search's heuristic: the way to the reference route and on along it, measured over the terrain instead
// of in a straight line. It is marched anew only when it has grown stale.
type guide struct {
	terrain   *terrain
	reference *reference

	field   field
	target  geom.Vec  // where the field leads
	way     geom.Path // its cheapest way there, from where the robot was
	marched time.Time
	onRoute bool
}

func (g *guide) leadAlongRoute(scene Scene) {
	if g.onRoute && g.isFresh(scene) {
		return
	}
	g.onRoute = true
	const farthest = 2 * lookahead
	ahead := lookahead
	for ; ahead < farthest; ahead += 0.25 { // a target within a body would draw the robot to that body
		if gap, _ := g.terrain.unmapped(g.reference.ahead(ahead)); gap > comfort {
			break
		}
	}
	g.lead(g.reference.stretch(0, ahead), scene)
}

func (g *guide) leadTo(place geom.Vec, scene Scene) {
	if !g.onRoute && place == g.target && g.isFresh(scene) {
		return
	}
	g.onRoute = false
	g.lead(geom.Path{place}, scene)
}

func (g *guide) isFresh(scene Scene) bool {
	const life = 1500 * time.Millisecond
	age := scene.Time.Sub(g.marched)
	return age >= 0 && age < life && !g.terrain.changedNear(scene.Pose.Vec) && !math.IsInf(g.field.at(scene.Pose.Vec), 1)
}

// lead marches from the end of a stretch: first over a narrow band, and more widely if that holds no good way.
func (g *guide) lead(stretch geom.Path, scene Scene) {
	const (
		narrow, wide = 1.5, 3.5 // m beside the stretch
		smallDetour  = 1.2
	)
	robot := scene.Pose.Vec
	g.target, g.marched = stretch[len(stretch)-1], scene.Time
	g.march(stretch, robot, narrow, robot.Dist(stretch[0])+stretch.Length()+smallDetour)
	if math.IsInf(g.field.at(robot), 1) {
		g.march(stretch, robot, wide, math.Inf(1))
	}
	g.way = g.field.descend(g.way[:0], robot, lookahead+wide)
}

// march covers the ways to the robot that cost no more than a bound, and enough round the robot to dodge in.
func (g *guide) march(stretch geom.Path, robot geom.Vec, spare, bound float64) {
	const dodge = 0.7
	g.terrain.draw(windowAround(stretch, robot, spare, g.pitch()), g.onRoute)
	reached := math.Inf(1)
	g.field.march(g.terrain, g.target, func(p geom.Vec, cost float64) (spread, more bool) {
		distance := p.Dist(robot)
		if distance < g.pitch() && cost < reached {
			reached = cost
		}
		if distance < dodge {
			return true, cost < reached+dodge+1
		}
		return cost+distance < bound, cost < reached+dodge+1
	})
}

// pitch spaces the samples so that the gaps that matter to a robot of this size hold some.
func (g *guide) pitch() float64 { return max(0.4*g.terrain.config.Radius, 0.04) }

// obstruction returns where the cheapest way first runs through something that stands, and for how long that has stood.
func (g *guide) obstruction() (at geom.Vec, waited float64) {
	for _, point := range g.way {
		if gap, seconds := g.terrain.unmapped(point); gap < 0 {
			return point, seconds
		}
	}
	return geom.Vec{}, 0
}
