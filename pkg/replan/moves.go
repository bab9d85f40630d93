package replan

import (
	"math"

	"manyways/pkg/geom"
)

// swerves are the directions tried at each step, as turns from the way down the cost-to-go.
var swerves = func() (turns []geom.Vec) {
	for _, degrees := range []float64{0, -20, 20, -45, 45, -90, 90, 180} {
		turns = append(turns, geom.Polar(1, degrees*math.Pi/180))
	}
	return turns
}()

// pace is what the base can do in one step of the search.
type pace struct {
	step     float64  // seconds
	speed    float64  // the top speed, or the limit in force
	gain     float64  // of speed
	crawl    float64  // the least speed worth a move
	turnRate float64  // the mean over a quarter turn, with its start and its stop
	widest   geom.Vec // turn
}

func newPace(config *Config, speed float64) pace {
	p := pace{step: config.step(), speed: speed, turnRate: math.Pi / 2 / config.Base.TurnTime(math.Pi/2)}
	p.gain, p.widest = config.Base.Acceleration*p.step, geom.Polar(1, min(p.turnRate*p.step, math.Pi/3))
	p.crawl = min(p.speed, p.gain) / 10
	return p
}

// expand offers the unicycle's moves: drive on in a curve, creep, turn on the spot, or wait.
func (s *search) expand(i int) {
	from := s.states[i]
	s.downhill = s.costToGo.field.downhill(from.position)
	toTarget, stride := s.costToGo.target.Sub(from.position), s.speed*s.step
	if toTarget.Len() < 1.5*stride {
		s.downhill = toTarget.Unit()
	}
	if blocked := &s.costToGo.obstruction; blocked.queue > 0 && from.position.Dist(blocked.at) < 3*s.config.Radius {
		s.downhill = blocked.facing
	}
	if toTarget.Len() <= min(stride, s.config.Radius/2+from.speed*s.step) {
		s.offer(i, state{position: s.costToGo.target, heading: from.heading, gap: s.gapsAt(s.costToGo.target), arrived: true})
	}
	top := s.speed
	if toGo := s.costToGo.field.at(from.position); toGo > 0 {
		top = min(top, s.config.Base.SpeedWithin(toGo, 0))
	}
	top = min(top, toTarget.Len()/s.step) // no move leaps over the target
	var turned [2]bool
	for _, swerve := range swerves {
		direction := s.downhill.Turn(swerve)
		if direction.Dot(from.heading) >= s.widest.X {
			s.drive(i, direction, top)
			continue
		}
		side, turn := 0, s.widest
		if from.heading.Cross(direction) < 0 {
			side, turn.Y = 1, -turn.Y
		}
		if !turned[side] {
			turned[side] = true
			s.drive(i, from.heading.Turn(turn), 0)
			if direction.Dot(from.heading) > 0 {
				s.drive(i, from.heading.Turn(turn), top)
			}
		}
	}
	facing := from.heading
	if s.downhill.Dot(from.heading) >= s.widest.X {
		facing = s.downhill
		s.drive(i, facing, top/2)
	}
	s.drive(i, facing, 0)
}

// drive offers the move that ends on a heading, as near to a speed as the base gets and can still stop from.
func (s *search) drive(parent int, heading geom.Vec, speed float64) {
	from, base := &s.states[parent], &s.config.Base
	chord := from.heading.Add(heading).Unit()
	slowest := max(from.speed-s.gain, 0)
	next := state{heading: heading, gap: from.gap}
	if speed > 0 {
		speed = min(speed, from.speed+s.gain, base.SpeedAt(heading.Dist(from.heading)/s.step))
		if needed := base.StoppingDistance(speed, s.step); from.gap.least()-s.config.Margin < needed {
			speed = min(speed, base.SpeedWithin(s.freeRun(from, chord, needed), s.step))
		}
		if speed < max(slowest, base.MinSpeed, s.crawl) {
			return
		}
	}
	next.speed = max(speed, slowest)
	change := next.speed - from.speed
	next.position = from.position.Add(chord.Scale(next.speed*s.step - change*math.Abs(change)/(2*base.Acceleration)))
	if next.position != from.position {
		next.gap = s.gapsAt(next.position)
	}
	s.offer(parent, next)
}

// freeRun returns how far the robot can go straight, up to a limit, and keep its margin to what stands. One that is too
// close already may get no closer.
func (s *search) freeRun(from *state, direction geom.Vec, limit float64) float64 {
	const slack = 1e-4 // m, so that rounding does not stop a robot that drives along a wall
	least := gaps{min(from.gap.wall, s.config.Margin) - slack, min(from.gap.unmapped, s.config.Margin) - slack}
	spareAt := func(gap gaps) float64 { return min(gap.wall-least.wall, gap.unmapped-least.unmapped) }
	for along, spare := 0.0, spareAt(from.gap); along+spare < limit; {
		stride := max(spare, min(s.config.Radius/2, limit-along))
		next := spareAt(s.gapsAt(from.position.Add(direction.Scale(along + stride))))
		if next < 0 {
			return along + stride*spare/(spare-next)
		}
		along, spare = along+stride, next
	}
	return limit
}

// gaps are the robot's distances to what stands still.
type gaps struct{ wall, unmapped float64 }

func (g gaps) least() float64 { return min(g.wall, g.unmapped) }

func (s *search) gapsAt(p geom.Vec) gaps {
	unmapped, _ := s.terrain.unmapped(p)
	return gaps{s.terrain.wallGap(p), unmapped}
}

// delay estimates the seconds that a state loses to one that faces downhill at top speed.
func (s *search) delay(next *state, driving bool) float64 {
	angle := math.Abs(math.Atan2(next.heading.Cross(s.downhill), next.heading.Dot(s.downhill)))
	// It can drive on during the last quarter turn, at the cosine of what is left.
	turning := (angle - math.Sin(min(angle, math.Pi/2))) / s.turnRate
	if !driving {
		return turning
	}
	lacking := s.speed - next.speed
	return turning + lacking*lacking/(2*s.config.Base.Acceleration*s.speed)
}
