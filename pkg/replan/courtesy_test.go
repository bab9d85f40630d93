package replan

import (
	"slices"
	"testing"
	"time"

	"manyways/pkg/geom"
	"manyways/pkg/gridmap"
	"manyways/pkg/track"
)

// office has a corridor 0.5 m wide along y = 3, and a door as wide at x = 5 into a room below it.
func office() *gridmap.Map {
	return floor([4]float64{0, 3.25, 10, 6}, [4]float64{0, 2.25, 4.75, 2.75}, [4]float64{5.25, 2.25, 10, 2.75})
}

func peer(id uint32, position, velocity geom.Vec) track.Agent {
	return track.Agent{ID: id, Position: position, Velocity: velocity, Radius: burger.Radius, Peer: true}
}

// standBy holds the robot in its place while some agents come to a stop, and returns its plan in each half second.
func standBy(p *Planner, robot geom.Pose, seconds int, agents ...track.Agent) (plans []Plan) {
	scene := Scene{Time: time.Unix(1, 0), Pose: robot, Agents: agents}
	for range 2 * seconds {
		plans = append(plans, p.Plan(scene))
		scene.Time = scene.Time.Add(time.Second / 2)
		for i := range agents {
			agents[i].Velocity, agents[i].Still = geom.Vec{}, agents[i].Still+0.5
		}
	}
	return plans
}

// secondsUntil returns when a hindrance is first reported, or the end.
func secondsUntil(plans []Plan, hindrance Hindrance) float64 {
	if i := slices.IndexFunc(plans, func(plan Plan) bool { return plan.Hindrance == hindrance }); i >= 0 {
		return float64(i) / 2
	}
	return float64(len(plans)) / 2
}

func TestARobotInADoorwayGivesWayBeforeOneInTheCorridor(t *testing.T) {
	inDoor, inCorridor := geom.Pose{Vec: at(5, 2.55), Yaw: 1.57}, geom.Pose{Vec: at(4.95, 2.92)}
	leaving := standBy(planner(office(), inDoor.Vec, at(5, 3), at(9, 3)), inDoor, 20, peer(1, inCorridor.Vec, at(0.2, -0.05)))
	entering := standBy(planner(office(), at(1, 3), inCorridor.Vec, at(5, 1)), inCorridor, 20, peer(1, inDoor.Vec, at(0, 0.2)))
	if first, second := secondsUntil(leaving, GivingWay), secondsUntil(entering, GivingWay); first > 6 || second < first+3 || second > 15 {
		t.Errorf("the one in the doorway gives way after %v s, and the other after %v s", first, second)
	}
}

func TestWhatIsGlimpsedPastTheRobotInFrontIsNoReasonToGiveWay(t *testing.T) {
	robot, oncoming, inFront := geom.Pose{Vec: at(5, 3)}, peer(1, at(7.5, 3), at(-0.2, 0)), peer(2, at(5.8, 3), at(0.2, 0))
	first := func(agents ...track.Agent) Hindrance {
		return standBy(planner(office(), at(1, 3), at(9.5, 3)), robot, 1, agents...)[0].Hindrance
	}
	if alone, following := first(oncoming), first(oncoming, inFront); alone != GivingWay || following != None {
		t.Errorf("hindrance %d when it leads, and %d when it follows", alone, following)
	}
}

func TestARobotStaysAsideForAPeerThatFollowsItOffItsRoute(t *testing.T) {
	inRoom, inDoor := geom.Pose{Vec: at(5, 2), Yaw: -1.57}, at(5, 2.45)
	staysAside := func(velocity geom.Vec) bool {
		p := planner(office(), at(1, 3), at(9, 3))
		standBy(p, inRoom, 1, peer(1, inDoor, velocity))
		return p.courtesy.needsTheWay(&p.courtesy.neighbours.now[0], inRoom.Vec, 0, 0)
	}
	if following, leaving := staysAside(at(0, -0.2)), staysAside(at(0, 0.2)); !following || leaving {
		t.Errorf("it stays aside for a peer that comes in after it: %v; for one that goes out: %v", following, leaving)
	}
}

func TestARobotThatHasTurnedBackFromAShutWayDoesNotBackIntoIt(t *testing.T) {
	first := func(shut closure) Hindrance {
		p, robot := planner(office(), at(1, 3), at(9.5, 3)), geom.Pose{Vec: at(5.6, 3)}
		standBy(p, robot, 1)
		p.terrain.closure = shut
		return p.Plan(Scene{Time: time.Unix(2, 0), Pose: robot, Agents: []track.Agent{peer(1, at(8, 3), at(-0.2, 0))}}).Hindrance
	}
	if open, shut := first(closure{}), first(closure{at(5.2, 3), time.Unix(1, 0)}); open != GivingWay || shut != None {
		t.Errorf("hindrance %d with the way behind it open, and %d with it shut", open, shut)
	}
}

func TestAQueueIsWaitedOutAndIsNoBlockage(t *testing.T) {
	east := at(0.2, 0)
	plans := standBy(planner(corridor(0.5), at(2, 3), at(9, 3)), geom.Pose{Vec: at(2, 3)}, 25, peer(1, at(2.4, 3), east), peer(2, at(2.75, 3), east))
	if blocked, leaves := secondsUntil(plans, Blocked), secondsUntil(plans, GivingWay); blocked < 14 || leaves < 14 || leaves > 22 {
		t.Errorf("it reports a blockage after %v s, and backs out after %v s", blocked, leaves)
	}
}

func TestAPeerAheadOrAPersonNearByExplainsWhyAPeerStands(t *testing.T) {
	idle := func(other track.Agent) float64 {
		p, stopping := planner(floor(), at(2, 3), at(9, 3)), peer(1, at(3.3, 3), at(0.2, 0))
		standBy(p, geom.Pose{Vec: at(2, 3)}, 6, stopping, other)
		return p.courtesy.neighbours.trafficAt(stopping.Position, at(2, 3), burger).idle
	}
	behind, ahead := idle(peer(2, at(2.95, 3), geom.Vec{})), idle(peer(2, at(3.65, 3), geom.Vec{}))
	person := idle(track.Agent{ID: 2, Position: at(4.2, 3.4), Radius: 0.25})
	if behind < 5 || ahead > 0 || person > 0 {
		t.Errorf("idle for %v s with a peer behind it, %v s with one ahead, and %v s near a person", behind, ahead, person)
	}
}

func TestAPersonInTheWayIsWaitedOutByTheWholeQueue(t *testing.T) {
	robot, person := geom.Pose{Vec: at(2, 3)}, track.Agent{ID: 2, Position: at(3, 3), Velocity: at(-0.3, 0), Radius: 0.2}
	wait := func(agents ...track.Agent) []Plan {
		p, coming := planner(corridor(0.5), robot.Vec, at(9, 3)), person
		coming.Position.X++
		p.Plan(Scene{Time: time.Unix(1, -1e8), Pose: robot, Agents: []track.Agent{coming}})
		return standBy(p, robot, 19, agents...)
	}
	first, second := wait(person), wait(peer(1, at(2.4, 3), at(0.2, 0)), person)
	for _, plan := range slices.Concat(first, second) {
		if plan.Hindrance != None || !plan.Busy {
			t.Fatalf("hindrance %d, busy %v after %v s", plan.Hindrance, plan.Busy, plan.Held)
		}
	}
}

// walkBy shows a planner someone who walks past a robot at (2, 3), and is then lost from sight.
func walkBy(p *Planner) {
	for i, x := range []float64{4, 3.5} {
		p.Plan(Scene{
			Time: time.Unix(0, int64(i+1)*3e8), Pose: geom.Pose{Vec: at(2, 3)},
			Agents: []track.Agent{{ID: 9, Position: at(x, 3), Velocity: at(-1, 0), Radius: 0.2}},
		})
	}
}

func TestAPeerThatAHiddenPersonMayHoldIsNeitherParkedNorGivenWayTo(t *testing.T) {
	until := func(hindrance Hindrance, other track.Agent) (alone, amongPeople float64) {
		robot, quiet, peopled := geom.Pose{Vec: at(2, 3)}, planner(corridor(0.5), at(2, 3), at(9, 3)), planner(corridor(0.5), at(2, 3), at(9, 3))
		walkBy(peopled)
		return secondsUntil(standBy(quiet, robot, 15, other), hindrance), secondsUntil(standBy(peopled, robot, 15, other), hindrance)
	}
	ahead, wedged, oncoming := peer(1, at(2.35, 3), at(0.2, 0)), peer(1, at(2.25, 3.12), at(0.12, -0.15)), peer(1, at(2.35, 3), at(-0.2, 0))
	if alone, among := until(Blocked, ahead); alone > 5 || among < 9 {
		t.Errorf("a peer ahead is taken for parked after %v s with nobody about, and %v s among people", alone, among)
	}
	if alone, among := until(GivingWay, wedged); alone > 6 || among < 9 {
		t.Errorf("it gives way to a peer at its side after %v s with nobody about, and %v s among people", alone, among)
	}
	if alone, among := until(GivingWay, oncoming); alone > 12 || among > alone+2 {
		t.Errorf("it gives way to an oncoming peer after %v s with nobody about, and %v s among people", alone, among)
	}
}

func TestAWayBesideABoxIsShutOnlySinceAPeerStoppedThere(t *testing.T) {
	box := track.Agent{ID: 1, Position: at(3, 3.3), Radius: 0.2, Thing: true, Still: 100}
	p := planner(corridor(1), at(2, 3), at(9, 3))
	p.costToGo.obstruction.waited = box.Still
	p.courtesy.neighbours.watch(Scene{Agents: []track.Agent{box, peer(2, at(3, 2.75), geom.Vec{})}}, &p.config)
	if delay, byTraffic := p.expectedDelay(at(2.9, 3), at(2, 3)); delay > 0 || !byTraffic {
		t.Errorf("a delay of %v s is expected; by traffic: %v", delay, byTraffic)
	}
}

func TestANewRouteThatComesRoundToTheOldOneIsJoinedAtItsStart(t *testing.T) {
	p, scene := planner(floor(), at(1, 1), at(2, 1), at(2, 0.5)), Scene{Time: time.Unix(1, 0)}
	for x := 1.0; x < 6; x += 0.5 { // it is pushed past its turning
		scene.Pose.Vec = at(x, 1)
		p.Plan(scene)
	}
	loop := geom.Path{scene.Pose.Vec, at(9, 1), at(9, 5), at(1, 5), at(1, 1), at(2, 1), at(2, 0.5)}
	p.Revise(floor(), loop)
	if left := p.Plan(scene).Remaining; left < loop.Length()-1 {
		t.Errorf("%.1f m of %.1f m are left", left, loop.Length())
	}
}
