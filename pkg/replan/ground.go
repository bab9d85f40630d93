package replan

const (
	fenceSeconds  = 10.0 // what leaving the route's class must save
	narrowSeconds = 60.0 // for each two samples of a gap that is too narrow
	longestWait   = 200.0
)

// ground prices each sample of a window by its slowness, the factor by which a metre there costs more than a metre in
// the open.
//
// Only the map's walls are impassable. Anything else may yet move, and costs more the longer it has stood:
// so a robot queues behind one that has just stopped, and goes round one that is parked.
type ground struct {
	terrain *terrain
	window  window
	samples []sample
}

// sample is what a place has near it, walls aside.
type sample struct {
	gap     float32 // to the nearest standing thing, less the margin
	penalty float32 // the slowness within that thing
	extra   float32 // the slowness from fences
}

// draw samples everything but the walls, which are looked up as they are needed, and the fences.
func (g *ground) draw(t *terrain, w window) {
	g.terrain, g.window, g.samples = t, w, filled(g.samples, w.size(), sample{gap: infinity})
	reach := t.config.Radius + t.config.Margin
	for _, point := range t.obstacles.points {
		penalty := g.penalty(t.now.Sub(point.first).Seconds() + obstacleHeadStart)
		w.within(point.Vec, reach+comfort+w.pitch, func(i int, distance float64) { g.raise(i, distance-reach, penalty) })
	}
	for _, agent := range t.standing {
		penalty := g.penalty(agent.Still)
		w.within(agent.Position, agent.Radius+reach+comfort, func(i int, distance float64) {
			g.raise(i, distance-agent.Radius-reach, penalty)
		})
	}
}

// penalty is the slowness that makes brushing through a body cost as much as waiting for it to move. One that has stood
// only briefly will soon go on; after that it is ever more likely to be parked.
func (g *ground) penalty(stood float64) float32 {
	const parking = 3.0
	wait := (stood+1)/2 + parking*max(stood-briefStop, 0)
	return float32(min(wait, longestWait) * g.terrain.config.speed() / g.terrain.config.Radius)
}

func (g *ground) raise(i int, gap float64, penalty float32) {
	if s := &g.samples[i]; float32(gap) < s.gap {
		s.gap, s.penalty = float32(gap), penalty
	}
}

func (g *ground) drawFences() {
	w := &g.window
	penalty := float32(fenceSeconds * g.terrain.config.speed() / (2 * w.pitch))
	middle := w.point(w.width/2, w.height/2)
	for _, fence := range g.terrain.fences {
		if fence[0].Dist(middle) > middle.Dist(w.corner) {
			continue
		}
		for i := 1; i < len(fence); i++ {
			for along, length := 0.0, fence[i].Dist(fence[i-1]); along < length; along += w.pitch {
				w.within(fence[i-1].Lerp(fence[i], along/length), w.pitch, func(i int, _ float64) {
					g.samples[i].extra = max(g.samples[i].extra, penalty)
				})
			}
		}
	}
}

// slowness prices a sample. One that is slightly too near a wall is dear but passable: the map's pose is never exact,
// and a narrow door may hold no sample that is clear.
func (g *ground) slowness(i int, wallGap float64) float32 {
	const squeezePenalty = 8
	if wallGap < -g.window.pitch {
		return infinity
	}
	s := g.samples[i]
	if t := g.terrain; t.limit != nil {
		s.extra += float32(t.config.speed()/t.speedAt(g.window.pointOf(i)) - 1)
	}
	if wallGap >= comfort && s.gap >= comfort {
		return 1 + s.extra
	}
	pinch := g.terrain.pinch(wallGap)
	if pinch > 0 && g.terrain.isTooNarrow(g.window.pointOf(i)) {
		s.extra += float32(narrowSeconds * g.terrain.config.speed() / (2 * g.window.pitch))
	}
	squeeze, gap := pinch/g.window.pitch, float64(s.gap)-pinch
	// A body's penalty sets in over half a pitch, so that a gap which the robot just fits is not lost between samples.
	depth := min(max(-gap/(g.window.pitch/2), 0), 1)
	return float32(1+discomfort(wallGap)+squeezePenalty*squeeze*squeeze+discomfort(gap)+float64(s.penalty)*depth*depth) + s.extra
}
