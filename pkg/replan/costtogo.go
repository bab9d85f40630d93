package replan

import (
	"math"
	"time"

	"manyways/pkg/geom"
)

const (
	dodge = 0.7 // m round the robot that the cost-to-go always covers

	shortestLife, longestLife = 300 * time.Millisecond, 1500 * time.Millisecond // of one march
)

// costToGo is the search's heuristic: the way to the reference route and on along it, measured over the terrain instead
// of in a straight line. It is marched anew only when it has grown stale.
type costToGo struct {
	terrain   *terrain
	reference *reference

	field       field
	target      geom.Vec  // where the field leads
	way         geom.Path // its cheapest way there from the robot
	obstruction obstruction
	marched     time.Time
	clear       time.Time // when the way last had no obstruction
	onRoute     bool
	insists     bool    // on the goal itself: the robot has stood beside it, and that was not near enough
	detour      float64 // what the way cost beyond following the route
}

// obstruction is where the cheapest way first runs through something that stands. It is zero if there is no such place.
type obstruction struct {
	at     geom.Vec
	facing geom.Vec // the way to it
	waited float64  // seconds for which that has stood
	queue  float64  // the field's cost where a robot should wait for it to move
}

func (g *costToGo) leadAlongRoute(scene Scene) {
	if !g.onRoute || !g.isFresh(scene) {
		lookahead := g.terrain.config.lookahead()
		ahead := lookahead
		for ; ahead < 2*lookahead; ahead += 0.25 { // a target within a body would draw the robot to that body
			if gap, _ := g.terrain.unmapped(g.reference.ahead(ahead)); gap > comfort {
				break
			}
		}
		g.onRoute = true
		g.lead(g.reference.stretch(0, ahead), scene)
	}
	g.trace(scene.Pose.Vec)
}

func (g *costToGo) leadTo(place geom.Vec, scene Scene) {
	if g.onRoute || place != g.target || !g.isFresh(scene) {
		g.onRoute = false
		g.lead(geom.Path{place}, scene)
	}
	g.trace(scene.Pose.Vec)
}

// at is the cost from a place. Nothing is gained by crowding up to an obstruction, so a robot waits calmly.
func (g *costToGo) at(p geom.Vec) float64 { return max(g.field.at(p), g.obstruction.queue) }

// isNewlyObstructed reports whether the field may be older than the obstruction, and so not show a way round it.
func (g *costToGo) isNewlyObstructed() bool {
	return g.terrain.now.Sub(g.clear).Abs() < longestLife+shortestLife
}

// expire has the next plan march anew.
func (g *costToGo) expire() { g.marched = time.Time{} }

func (g *costToGo) isFresh(scene Scene) bool {
	age := scene.Time.Sub(g.marched)
	if age < 0 || age > longestLife || math.IsInf(g.field.at(scene.Pose.Vec), 1) {
		return false
	}
	return age < shortestLife || !g.terrain.changedNear(scene.Pose.Vec)
}

// lead marches from the end of a stretch. It first allows for little more detour than the last time, which keeps the
// march to a narrow band, and then for ever more.
func (g *costToGo) lead(stretch geom.Path, scene Scene) {
	const slack, widest = 0.5, largestSize / 2
	robot := scene.Pose.Vec
	if g.target, g.marched = stretch[len(stretch)-1], scene.Time; g.target == g.reference.goal() {
		g.target = g.terrain.parkingPlace(g.target, !g.insists)
	}
	m := borrowMarcher()
	defer m.release()
	direct := robot.Dist(stretch[0]) + stretch.Length()
	for detour := g.detour + slack; ; detour *= 3 {
		bound := direct + detour
		width := math.Sqrt(bound*bound-direct*direct) / 2 // of the ellipse that holds all ways so cheap
		if width > widest {
			bound, width = math.Inf(1), widest
		}
		cost := g.march(m, stretch, robot, max(width, dodge), bound)
		if cost <= bound {
			g.detour = min(max(cost-direct, 0), 2*widest)
			break
		}
	}
	g.terrain.survey(g.field.window)
}

// march covers the ways to the robot that cost no more than a bound, and room round the robot to dodge in.
// It returns the robot's cost, or infinity if that is beyond the bound.
func (g *costToGo) march(m *marcher, stretch geom.Path, robot geom.Vec, spare, bound float64) (reached float64) {
	pitch := g.pitch()
	m.draw(g.terrain, windowAround(stretch, robot, spare+2*pitch, pitch))
	if g.onRoute {
		m.drawFences()
	}
	reached, last := math.Inf(1), bound
	m.march(&g.field, g.target, func(p geom.Vec, cost float64) (spread, more bool) {
		distance := p.Dist(robot)
		if distance < pitch && cost < reached {
			reached, last = cost, cost+dodge+1
		}
		return cost+max(distance-dodge/2, 0) < bound || distance < dodge, cost <= last
	})
	return reached
}

// pitch spaces the samples so that the gaps that matter to a robot of this size hold some.
func (g *costToGo) pitch() float64 { return max(0.4*g.terrain.config.Radius, 0.04) }

// trace follows the field from the robot, and finds the obstruction.
func (g *costToGo) trace(robot geom.Vec) {
	nearEnough := 2*g.terrain.config.Radius + comfort    // for a robot that is only waiting to see that this one is too
	if gap, _ := g.terrain.unmapped(g.target); gap < 0 { // there is no getting past
		nearEnough = g.terrain.config.lookahead() / 2
	}
	g.way, g.obstruction = g.field.descend(g.way[:0], robot, 1.5*g.terrain.config.lookahead()), obstruction{}
	queue := robot
	for i, point := range g.way {
		gap, waited := g.terrain.unmapped(point)
		if gap < comfort && gap < g.terrain.pinch(g.terrain.wallGap(point)) {
			if !g.onRoute { // by moving right up, a robot that backs out tells the one behind it
				queue = point
			} else if waited > briefStop && point.Dist(robot) < nearEnough { // any side of a parked thing is as good as another
				queue = robot
			}
			g.obstruction = obstruction{point, g.way.At(g.way[:i+1].Length() + g.terrain.config.Radius).Sub(robot).Unit(), waited, g.field.at(queue)}
			return
		}
		if gap > g.terrain.config.Radius {
			queue = point
		}
	}
	g.clear = g.terrain.now
}
