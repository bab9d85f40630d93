package replan

import (
	"testing"
	"time"

	"manyways/pkg/geom"
	"manyways/pkg/track"
)

func TestWhatMayBeFurnitureIsLookedAtBeforeItCallsForADetour(t *testing.T) {
	delay := func(agent track.Agent) float64 {
		agent.Radius, agent.Still = 0.15, 60
		return standBy(planner(corridor(0.5), at(2, 3), at(9, 3)), geom.Pose{Vec: at(2, 3)}, 1, agent)[1].Delay
	}
	far, near := at(4.5, 3), at(3, 3)
	if afar, closeBy := delay(track.Agent{Position: far}), delay(track.Agent{Position: near}); afar > 0 || closeBy < 30 {
		t.Errorf("delays of %v s from afar and %v s close by, for what looks like a person", afar, closeBy)
	}
	if robot, thing := delay(track.Agent{Position: far, Peer: true}), delay(track.Agent{Position: far, Thing: true}); robot < 30 || thing < 30 {
		t.Errorf("delays of %v s for a parked robot, and %v s for what is known to be furniture", robot, thing)
	}
}

func TestAWayThatIsFoundShutAgainHasBeenShutAllAlong(t *testing.T) {
	delayOnceBack := func(place geom.Vec) (delay float64) {
		p, scene := planner(corridor(0.5), at(2, 3), at(9, 3)), Scene{Time: time.Unix(1, 0)}
		for second := range 30 {
			scene.Time, scene.Pose.X, scene.Pose.Y, scene.Agents = scene.Time.Add(time.Second), 2+float64(second%2)*0.6, 3, nil
			if second < 5 {
				scene.Agents = []track.Agent{{ID: 1, Position: at(4, 3), Radius: 0.15, Thing: true, Still: float64(second)}}
			} else if second >= 25 {
				scene.Agents = []track.Agent{{ID: 2, Position: place, Radius: 0.15, Thing: true, Still: float64(second - 25)}}
			}
			delay = p.Plan(scene).Delay
		}
		return delay
	}
	if same, other := delayOnceBack(at(4, 3)), delayOnceBack(at(5, 3)); same < 20 || other > 0 {
		t.Errorf("delays of %v s at the same place, and %v s at another", same, other)
	}
}

func TestAWayThatSeemsShutForAMomentCallsForNoDetour(t *testing.T) {
	robot, p := geom.Pose{Vec: at(2, 3)}, planner(corridor(0.5), at(2, 3), at(9, 3))
	standBy(p, robot, 1)
	plans := standBy(p, robot, 4, track.Agent{Position: at(4, 3), Radius: 0.15, Thing: true, Still: 60})
	if first, last := plans[2].Delay, plans[len(plans)-1].Delay; first > 0 || last < 30 {
		t.Errorf("delays of %v s at first, and %v s once it has stayed shut", first, last)
	}
}
