package assign_test

import (
	"math/rand/v2"
	"testing"
	"time"

	"manyways/internal/test/testkit"
	"manyways/pkg/assign"
	"manyways/pkg/geom"
	"manyways/pkg/route"
	"manyways/pkg/track"
)

// meet lets a robot that is bound east watch the same agents for some seconds.
func meet(met *assign.Encounters, since time.Time, seconds int, agents ...track.Agent) time.Time {
	for range 5 * seconds {
		since = since.Add(time.Second / 5)
		met.Observe(assign.View{Time: since, At: west, Agents: agents}, geom.Path{west, east}, 0.22)
	}
	return since
}

var (
	companion = track.Agent{Position: west.Add(geom.Vec{Y: 1}), Velocity: geom.Vec{X: 0.2}, Peer: true}
	oncoming  = track.Agent{Position: west.Add(geom.Vec{X: 2}), Velocity: geom.Vec{X: -0.2}, Peer: true}
)

// Of the three doors, the middle one leads west.
func TestOnlyOncomingPeersMakeARobotHeedTheLanes(t *testing.T) {
	person := oncoming
	person.Peer = false
	for name, c := range map[string]struct {
		policy assign.Policy
		met    []track.Agent
		heeds  bool
	}{
		"alone":           {assign.Spread, nil, false},
		"in a group":      {assign.Spread, []track.Agent{companion, companion, companion}, false},
		"among people":    {assign.Spread, []track.Agent{person, person, person}, false},
		"in a fleet":      {assign.Spread, []track.Agent{companion, companion, oncoming}, true},
		"policy shortest": {assign.Shortest, []track.Agent{companion, companion, oncoming}, false},
	} {
		p, random := newPlanner(threeDoors(t), c.policy), rand.New(rand.NewPCG(1, 1))
		meet(&p.Met, epoch, 20, c.met...)
		eastward, westward := doorOf(choose(t, p, west, east, nil, random)), doorOf(choose(t, p, east, west, nil, random))
		if eastward != 0 != c.heeds || westward != 0 {
			t.Errorf("%s: door %d eastward and %d westward", name, eastward, westward)
		}
	}
}

func TestTrafficThatHasGoneIsForgotten(t *testing.T) {
	p, random := newPlanner(threeDoors(t), assign.Spread), rand.New(rand.NewPCG(1, 1))
	now := meet(&p.Met, epoch, 60, companion, oncoming)
	if now = meet(&p.Met, now, 30); doorOf(choose(t, p, west, east, nil, random)) == 0 {
		t.Error("half a minute alone makes the robot defy the lanes")
	}
	if meet(&p.Met, now, 600); doorOf(choose(t, p, west, east, nil, random)) != 0 {
		t.Error("after ten minutes alone it still makes a detour")
	}
}

func TestARobotTurnsBeforeALaneButNotAtItsEnd(t *testing.T) {
	p := newPlanner(threeDoors(t), assign.Spread)
	present := offer(t, p, west, east, 1).Routes[0]
	reconsider := func(x float64) (route.Route, bool) { return p.Reconsider(geom.Vec{X: x, Y: west.Y}, present, nil) }
	if _, turns := reconsider(2); turns {
		t.Error("it turns with no traffic")
	}
	meet(&p.Met, epoch, 20, companion, oncoming)
	if other, turns := reconsider(2); !turns || doorOf(other) == 0 {
		t.Errorf("before the door it takes %v", other.Points)
	}
	if other, turns := reconsider(5.6); turns {
		t.Errorf("at the door's end it takes %v", other.Points)
	}
}

// The ring leads east along its south side, where the goal lies.
func TestARobotPushedPastItsGoalGoesRoundOnlyInTraffic(t *testing.T) {
	p := newPlanner(testkit.Map(t, 0.6, "                ", " ############## ", "                "), assign.Spread)
	present := offer(t, p, geom.Vec{X: 1, Y: 0.3}, geom.Vec{X: 3, Y: 0.3}, 1).Routes[0]
	pushed := geom.Vec{X: 6, Y: 0.3}
	if other, turns := p.Reconsider(pushed, present, nil); turns {
		t.Errorf("on an empty floor it takes %v", other.Points)
	}
	meet(&p.Met, epoch, 60, companion, oncoming)
	if other, turns := p.Reconsider(pushed, present, nil); !turns || other.Points.Length() < 10 {
		t.Errorf("in traffic it takes %v", other.Points)
	}
	if other, turns := p.Reconsider(geom.Vec{X: 4.5, Y: 0.3}, present, nil); turns {
		t.Errorf("where the lap saves little it takes %v", other.Points)
	}
}

func TestARobotPushedThroughADoorDropsItsDetour(t *testing.T) {
	p := newPlanner(threeDoors(t), assign.Shortest)
	detour := route.Route{Points: geom.Path{{X: 4, Y: 1.75}, {X: 3.8, Y: 4.55}, {X: 9.3, Y: 4.55}, {X: 9.3, Y: 0.5}}}
	if other, turns := p.Reconsider(geom.Vec{X: 5.9, Y: 1.75}, detour, nil); !turns || other.Points.Length() > 4 {
		t.Errorf("it takes %v", other.Points)
	}
}
