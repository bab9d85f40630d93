package replan

import (
	"math"
	"time"

	"manyways/pkg/geom"
	"manyways/pkg/gridmap"
	"manyways/pkg/track"
)

const (
	comfort      = 0.12 // m; a smaller gap to anything is worth a detour
	fenceSeconds = 10.0 // what leaving the route's class must save
	snagSeconds  = 2.0  // what each failure to get past a spot adds to its price
	briefStop    = 10.0 // s; whatever stands for longer is probably parked
	longestWait  = 200.0
)

// terrain is all that stands still: walls, obstacles, standing agents. It prices each place by its slowness, the
// factor by which a metre there costs more than a metre in the open.
//
// Only the map's walls are impassable. Anything else may yet move, and costs more the longer it has stood:
// so a robot queues behind one that has just stopped, and goes round one that is parked.
type terrain struct {
	config Config
	walls  *gridmap.Map
	fences []geom.Path

	now       time.Time
	standing  []track.Agent
	obstacles obstacles
	snags     []geom.Vec

	window      window
	samples     []sample
	obstacleGap []float32
	drawn       []track.Agent // the standing agents that the samples show
	drawnPoints int
	drawnSnags  int
}

// sample is what a place has near it, walls aside.
type sample struct {
	gap   float32 // to the nearest standing thing, less the margin
	toll  float32 // the slowness within that thing
	extra float32 // the slowness from fences and snags
}

func (t *terrain) observe(scene Scene, snags []geom.Vec) {
	if isBreak(t.now, scene.Time) {
		t.obstacles = obstacles{}
	}
	t.now, t.snags = scene.Time, snags
	t.obstacles.observe(scene)
	t.standing = t.standing[:0]
	for _, agent := range scene.Agents {
		if agent.Velocity == (geom.Vec{}) {
			t.standing = append(t.standing, agent)
		}
	}
}

// changedNear reports whether the samples no longer show what stands near the robot.
func (t *terrain) changedNear(robot geom.Vec) bool {
	const near, shift, newPoints = 1.2, 0.04, 4
	missingFrom := func(list, agents []track.Agent) bool {
		for _, agent := range agents {
			found := agent.Position.Dist(robot) > near+agent.Radius
			for _, other := range list {
				found = found || other.Position.Dist(agent.Position)+math.Abs(other.Radius-agent.Radius) < shift
			}
			if !found {
				return true
			}
		}
		return false
	}
	return missingFrom(t.drawn, t.standing) || missingFrom(t.standing, t.drawn) ||
		len(t.snags) != t.drawnSnags || len(t.obstacles.points) > t.drawnPoints+newPoints
}

// draw samples everything but the walls, which are looked up as they are needed.
func (t *terrain) draw(w window, fenced bool) {
	t.window = w
	t.samples, t.obstacleGap = filled(t.samples, w.size(), sample{gap: infinity}), filled(t.obstacleGap, w.size(), infinity)
	t.drawn = append(t.drawn[:0], t.standing...)
	t.drawnPoints, t.drawnSnags = len(t.obstacles.points), len(t.snags)

	reach := t.config.Radius + t.config.Margin
	for _, point := range t.obstacles.points {
		toll := t.toll(t.now.Sub(point.first).Seconds() + obstacleHeadStart)
		w.within(point.Vec, reach+comfort+w.pitch, func(i int, distance float64) {
			t.obstacleGap[i] = min(t.obstacleGap[i], float32(distance-t.config.Radius))
			t.raise(i, distance-reach, toll)
		})
	}
	for _, agent := range t.standing {
		toll := t.toll(agent.Still)
		w.within(agent.Position, agent.Radius+reach+comfort, func(i int, distance float64) {
			t.raise(i, distance-agent.Radius-reach, toll)
		})
	}
	for _, snag := range t.snags {
		toll := float32(snagSeconds / (2 * t.config.Radius) * t.config.Speed)
		w.within(snag, t.config.Radius, func(i int, _ float64) { t.samples[i].extra += toll })
	}
	if fenced {
		t.drawFences()
	}
}

// toll is the slowness that makes brushing through a body cost as much as waiting for it to move. One that has stood
// only briefly will soon go on; after that it is ever more likely to be parked.
func (t *terrain) toll(stood float64) float32 {
	const parking = 3.0
	wait := (stood+1)/2 + parking*max(stood-briefStop, 0)
	return float32(min(wait, longestWait) * t.config.Speed / t.config.Radius)
}

func (t *terrain) raise(i int, gap float64, toll float32) {
	if s := &t.samples[i]; float32(gap) < s.gap {
		s.gap, s.toll = float32(gap), toll
	}
}

// pinch is how much of its room a robot lacks toward a wall, and must therefore find on its other side.
func (t *terrain) pinch(wallGap float64) float64 { return max(t.config.Margin*1.25-wallGap, 0) }

func (t *terrain) drawFences() {
	w := &t.window
	toll := float32(fenceSeconds * t.config.Speed / (2 * w.pitch))
	middle := w.point(w.width/2, w.height/2)
	for _, fence := range t.fences {
		if fence[0].Dist(middle) > middle.Dist(w.corner) {
			continue
		}
		for i := 1; i < len(fence); i++ {
			for along, length := 0.0, fence[i].Dist(fence[i-1]); along < length; along += w.pitch {
				w.within(fence[i-1].Lerp(fence[i], along/length), w.pitch, func(i int, _ float64) {
					t.samples[i].extra = max(t.samples[i].extra, toll)
				})
			}
		}
	}
}

// slowness prices a sample. One that is slightly too near a wall is dear but passable: the map's pose is never exact,
// and a narrow door may hold no sample that is clear.
func (t *terrain) slowness(i int, wallGap float64) float32 {
	const squeezeToll = 8
	if wallGap < -t.window.pitch {
		return infinity
	}
	s := t.samples[i]
	if wallGap >= comfort && s.gap >= comfort {
		return 1 + s.extra
	}
	squeeze, gap := t.pinch(wallGap)/t.window.pitch, float64(s.gap)-t.pinch(wallGap)
	// A body's toll sets in over half a pitch, so that a gap which the robot just fits is not lost between samples.
	depth := min(max(-gap/(t.window.pitch/2), 0), 1)
	return float32(1+discomfort(wallGap)+squeezeToll*squeeze*squeeze+discomfort(gap)+float64(s.toll)*depth*depth) + s.extra
}

func (t *terrain) wallGap(p geom.Vec) float64 { return t.walls.Clearance(p) - t.config.Radius }

// unmapped returns the robot's gap at a place to the nearest standing thing that the map lacks, and for how many
// seconds that thing is known to have stood.
func (t *terrain) unmapped(p geom.Vec) (gap, waited float64) {
	gap = math.Inf(1)
	if len(t.obstacles.points) > 0 {
		if gap = t.window.interpolate(t.obstacleGap, p); gap < 0 {
			waited = t.now.Sub(t.obstacles.nearest(p).first).Seconds() + obstacleHeadStart
		}
	}
	for i := range t.standing {
		agent := &t.standing[i]
		if toAgent := p.Dist(agent.Position) - agent.Radius - t.config.Radius; toAgent < gap {
			gap, waited = toAgent, agent.Still
		}
	}
	return gap, waited
}

// discomfort is the slowness added by passing something at a small gap.
func discomfort(gap float64) float64 {
	if gap >= comfort {
		return 0
	}
	closeness := 1 - max(gap, 0)/comfort
	return 0.5 * closeness * closeness
}
