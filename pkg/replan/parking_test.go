package replan

import (
	"testing"

	"manyways/pkg/geom"
	"manyways/pkg/gridmap"
)

func (p Plan) end() geom.Vec { return p.Points[len(p.Points)-1] }

// mouth has a passage 0.7 m wide along y = 3, which opens into a hall at x = 4.
func mouth() *gridmap.Map { return floor([4]float64{2, 0, 4, 2.65}, [4]float64{2, 3.35, 4, 6}) }

func TestParksWhereItLeavesAWayOpenIfThatIsCloseToTheGoal(t *testing.T) {
	for name, c := range map[string]struct {
		goal    geom.Vec
		shifted bool
	}{
		"in the passage":  {at(3.8, 3), false},
		"in its mouth":    {at(4.3, 3), true},
		"in the hall":     {at(4.6, 3), false},
		"beside its wall": {at(4.3, 4), false},
	} {
		robot := geom.Pose{Vec: c.goal.Add(at(0.4, 0)), Yaw: 3.14}
		p := planner(mouth(), robot.Vec, c.goal)
		end := standBy(p, robot, 1)[0].end()
		if off := end.Dist(c.goal); off > 0.065 || off > 0.001 != c.shifted || c.shifted && p.terrain.isPlugged(end) {
			t.Errorf("%s: the plan ends at %.2f for a goal at %.2f", name, end, c.goal)
		}
	}
}

func TestGoesOnToTheGoalItselfWhenBesideItIsNotNearEnough(t *testing.T) {
	goal, beside := at(4.3, 3), geom.Pose{Vec: at(4.36, 3), Yaw: 3.14}
	after := func(seconds int) geom.Vec {
		return standBy(planner(mouth(), at(5, 3), goal), beside, seconds)[2*seconds-1].end()
	}
	if early, late := after(2), after(5); early.Dist(beside.Vec) > 0.01 || late.Dist(goal) > 0.01 {
		t.Errorf("the plan ends at %.2f after 2 s, and at %.2f after 5 s", early, late)
	}
}

func TestDrivesUpToAGoalThatAParkedRobotAllButCovers(t *testing.T) {
	goal, parked := at(2.6, 3), peer(1, at(2.6, 3.24), geom.Vec{})
	parked.Still = 60
	plans := standBy(planner(floor(), at(2, 3), goal), geom.Pose{Vec: at(2, 3)}, 2, parked)
	last := plans[len(plans)-1]
	end := last.end()
	if gap := end.Dist(parked.Position) - 2*burger.Radius; last.Hindrance != None || last.Busy || end.Dist(goal) > 0.08 || gap < burger.Margin {
		t.Errorf("hindrance %d; the plan ends %.2f m from the goal and %.2f m from the other", last.Hindrance, end.Dist(goal), gap)
	}
}

func TestSaysWhyItStandsBesideAGoalThatIsStillTooFar(t *testing.T) {
	goal, parked := at(2.6, 3), peer(1, at(2.6, 3.24), geom.Vec{})
	plans := standBy(planner(floor(), at(2, 3), goal), geom.Pose{Vec: at(2.6, 2.945)}, 15, parked)
	if after := secondsUntil(plans, GoalTaken); after < 5 || after > 10 {
		t.Errorf("it says so after %v s", after)
	}
}

func TestDrivesUpToAGoalWhereItOnlyJustFitsBetweenTwoParkedRobots(t *testing.T) {
	goal, left, right := at(2.8, 3), peer(1, at(2.8, 3.24), geom.Vec{}), peer(2, at(2.8, 2.68), geom.Vec{})
	left.Still, right.Still = 60, 60
	p := planner(floor(), at(2, 3), goal)
	plans := standBy(p, geom.Pose{Vec: at(2, 3)}, 2, left, right)
	if gap, _ := p.terrain.unmapped(p.costToGo.target); gap < 0.02 || plans[len(plans)-1].Hindrance != None {
		t.Errorf("hindrance %d; it aims %.3f m from one of them", plans[len(plans)-1].Hindrance, gap)
	}
}
