package control

import (
	"math"
	"testing"

	"pgregory.net/rapid"

	"manyways/pkg/geom"
	"manyways/pkg/motion"
	"manyways/pkg/track"
)

var robots = []Config{
	{Radius: 0.124, Speed: 0.22, TurnRate: 2.84, Acceleration: 2.5, TurnAcceleration: 3.2, Delay: 0.1, Period: 0.05, Margin: 0.02},
	{Radius: 0.171, Speed: 0.46, TurnRate: 1.9, Acceleration: 0.9, TurnAcceleration: 7.7, Delay: 0.1, Period: 0.05, Margin: 0.02},
}

// chase drives a delayed base of limited acceleration for ten seconds, on trajectories that lead straight at a target
// whatever is in the way. It passes on each command and the scene after it.
func chase(config Config, scene Scene, target geom.Vec, check func(previous, command geom.Twist, scene Scene)) Scene {
	c := Controller{Config: config}
	commands := make([]geom.Twist, int(math.Round(config.Delay/config.Period)))
	for tick := range int(10 / config.Period) {
		line := geom.Path{scene.Pose.Vec, target}
		trajectory := Trajectory{Points: geom.Path{line[0], line.At(config.Speed), line.At(2 * config.Speed)}, Step: 1}
		command, _ := c.Follow(trajectory, scene)
		previous := commands[len(commands)-1]
		commands = append(commands, command)
		scene.Velocity.Linear += clamp(commands[tick].Linear-scene.Velocity.Linear, config.Acceleration*config.Period)
		scene.Velocity.Angular = commands[tick].Angular
		scene.Pose = scene.Pose.Drive(scene.Velocity, config.Period)
		check(previous, command, scene)
	}
	return scene
}

func TestReachesATargetInAnyDirectionWithinItsLimits(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		config := rapid.SampledFrom(robots).Draw(t, "robot")
		target := geom.Polar(1, rapid.Float64Range(-math.Pi, math.Pi).Draw(t, "bearing"))
		end := chase(config, Scene{}, target, func(previous, command geom.Twist, _ Scene) {
			const slack = 1e-9
			if command.Linear < 0 || command.Linear > config.Speed || math.Abs(command.Angular) > config.TurnRate ||
				command.Linear-previous.Linear > config.Acceleration*config.Period+slack ||
				math.Abs(command.Angular-previous.Angular) > config.TurnAcceleration*config.Period+slack {
				t.Fatalf("%+v after %+v is beyond the limits", command, previous)
			}
		})
		if miss := end.Pose.Dist(target); miss > 0.03 {
			t.Fatalf("ended %.3f m from the target", miss)
		}
	})
}

func TestNeverTouchesWhatARecklessPlanRunsInto(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		config := rapid.SampledFrom(robots).Draw(t, "robot")
		place := func() geom.Vec {
			return geom.Polar(rapid.Float64Range(0.45, 1.5).Draw(t, "range"), rapid.Float64Range(-1, 1).Draw(t, "bearing"))
		}
		scene := Scene{Pose: geom.Pose{Yaw: rapid.Float64Range(-3, 3).Draw(t, "yaw")}}
		for range rapid.IntRange(0, 3).Draw(t, "walls") {
			scene.Returns = append(scene.Returns, geom.Path{place(), place()}.Resample(0.02)...)
		}
		for range rapid.IntRange(0, 3).Draw(t, "agents") {
			scene.Agents = append(scene.Agents, track.Agent{Position: place(), Radius: 0.2})
		}
		chase(config, scene, geom.Vec{X: 3}, func(_, _ geom.Twist, now Scene) {
			for _, point := range now.Returns {
				if now.Pose.Dist(point) < config.Radius {
					t.Fatalf("touched the return at %v", point)
				}
			}
			for _, agent := range now.Agents {
				if now.Pose.Dist(agent.Position) < config.Radius+agent.Radius {
					t.Fatalf("touched the agent at %v", agent.Position)
				}
			}
		})
	})
}

func TestSlidesAlongAWall(t *testing.T) {
	wall := geom.Path{{X: -1, Y: 0.2}, {X: 4, Y: 0.2}}.Resample(0.01)
	end := chase(robots[0], Scene{Returns: wall}, geom.Vec{X: 6, Y: 2}, func(_, _ geom.Twist, _ Scene) {})
	if end.Pose.X < 1.7 {
		t.Errorf("got only %.2f m along the wall, of 2.2 m at top speed", end.Pose.X)
	}
}

func TestStopsForSomeoneWalkingAtIt(t *testing.T) {
	c, moving := Controller{Config: robots[0]}, geom.Twist{Linear: 0.22}
	c.sent.add(moving)
	ahead := Trajectory{Points: geom.Path{{}, {X: 0.22}}, Step: 1}
	walker := track.Agent{Position: geom.Vec{X: 0.7}, Velocity: geom.Vec{X: -1.2}, Radius: 0.25}
	if command, held := c.Follow(ahead, Scene{Velocity: moving, Agents: []track.Agent{walker}, Age: 0.1}); command.Linear != 0 || !held {
		t.Errorf("command %+v, held %v", command, held)
	}
}

func TestKeepsTheReturnsThatASecondOldSweepLeadsTo(t *testing.T) {
	for _, config := range robots {
		wall := geom.Vec{X: 2*config.Radius + config.Speed*(1+config.Delay)} // from a laser at the robot's back
		if kept := config.Returns(nil, &track.Sweep{Points: []geom.Vec{wall, {X: 3}}}); len(kept) != 1 {
			t.Errorf("of a wall at %v and one at 3 m, kept %v", wall, kept)
		}
	}
}

func TestSmoothingKeepsTheTipOfACorner(t *testing.T) {
	const tip, step = 0.3, math.Pi / 180
	for _, offset := range []float64{0, 0.25, 0.5} { // of the nearest beam from the tip, in steps
		sweep := &track.Sweep{Noise: 0.01}
		for beam := -25.0; beam <= 25; beam++ {
			angle := (beam + offset) * step
			sweep.Points = append(sweep.Points, geom.Polar(tip/(math.Cos(angle)-math.Abs(math.Sin(angle))), angle))
		}
		nearest := math.Inf(1)
		for _, point := range robots[0].Returns(nil, sweep) {
			nearest = min(nearest, point.Len())
		}
		if math.Abs(nearest-tip) > 0.004 {
			t.Errorf("a corner %v m away is put at %.4f m", tip, nearest)
		}
	}
}

func TestNaNGivesAStop(t *testing.T) {
	for _, scene := range []Scene{{Pose: geom.Pose{Yaw: math.NaN()}}, {PoseAge: math.NaN()}} {
		c := Controller{Config: robots[0]}
		if command, _ := c.Follow(Trajectory{Points: geom.Path{{}, {X: 1}}, Step: 1}, scene); command != (geom.Twist{}) {
			t.Errorf("command %+v in %+v", command, scene)
		}
	}
}

func TestWeakBrakesTakeLessOfASharedGap(t *testing.T) {
	peer := track.Agent{Position: geom.Vec{X: 0.3, Y: 0.42}, Velocity: geom.Vec{Y: -0.01}, Radius: 0.21, Peer: true}
	scene := Scene{Velocity: geom.Twist{Linear: 0.3}, Agents: []track.Agent{peer}, Age: 0.1}
	weak, strong := Controller{Config: robots[1]}, Controller{Config: robots[1]}
	strong.Acceleration = 5
	weak.model, strong.model = weak.base(), strong.base()
	if slow, fast := weak.safeSpeed(1, 0, &scene), strong.safeSpeed(1, 0, &scene); slow > 0.75*fast {
		t.Errorf("%.2f m/s with weak brakes, %.2f with strong ones", slow, fast)
	}
}

// Each takes the other to be standing, where it was 0.3 s before the last sweep. A tracker notices once that is 3 cm off.
func TestTwoThatSetOffAtEachOtherUnnoticedDoNotTouch(t *testing.T) {
	const lag, age, delay, unnoticed = 6, 2, 2, 0.015 // ticks, and metres
	config := robots[0]
	for gap := 0.04; gap < 0.3; gap += 0.01 {
		c, driven, commands := Controller{Config: config}, make([]float64, lag+1), make([]float64, delay)
		for tick := range 100 {
			own, other := driven[tick+lag], max(driven[tick], driven[tick+lag-age]-unnoticed)
			peer := track.Agent{Position: geom.Vec{X: 2*config.Radius + gap - other - own}, Radius: config.Radius, Peer: true, Still: 1}
			command, _ := c.Drive(geom.Twist{Linear: 1}, Scene{Agents: []track.Agent{peer}, Velocity: geom.Twist{Linear: commands[tick]}, Age: 0.1})
			commands = append(commands, command.Linear)
			driven = append(driven, own+commands[tick]*config.Period)
		}
		if left := gap - 2*driven[len(driven)-1]; left <= 0 || left > 2*config.Margin {
			t.Errorf("of a gap of %.2f m, %.3f m are left", gap, left)
		}
	}
}

// A person who walks at the robot from any side of its front half must find it at rest, or the contact is its fault.
func TestIsAtRestBeforeSomeoneWhoDoesNotLookWalksIntoIt(t *testing.T) {
	const age = 0.15
	base := motion.Base{Speed: 0.306, TurnRate: 1.9, Acceleration: 0.9, TurnAcceleration: 7.7, Delay: 0.05, Lag: 0.16}
	for degrees := -85.0; degrees <= 85; degrees += 17 {
		c, scene := Controller{Config: Config{Radius: 0.171, Base: base, Period: 0.05, Margin: 0.03}}, Scene{Age: age}
		pace := geom.Polar(-1.2, degrees*math.Pi/180)
		walker, waiting := geom.Vec{X: 0.9}.Sub(pace.Scale(4)), geom.Twist{}
		for tick := 0; tick < 200 && walker.Dist(scene.Pose.Vec) > 0.25+c.Radius; tick++ {
			scene.Agents = []track.Agent{{Position: walker.Sub(pace.Scale(age)), Velocity: pace, Radius: 0.25}}
			command, _ := c.Drive(geom.Twist{Linear: base.Speed}, scene)
			scene.Velocity, waiting = base.Respond(scene.Velocity, waiting, c.Period), command
			scene.Pose, walker = scene.Pose.Drive(scene.Velocity, c.Period), walker.Add(pace.Scale(c.Period))
		}
		toward := walker.Sub(scene.Pose.Vec)
		if closing := scene.Velocity.Linear * toward.Unit().X; toward.Len() <= 0.25+c.Radius && closing > 0.005 {
			t.Errorf("from %v° the walker meets a robot that comes on at %.3f m/s", degrees, closing)
		}
	}
}

func TestPassesMoreSlowlyTheLessRoomThereIs(t *testing.T) {
	speedPast := func(gap float64) float64 {
		c := Controller{Config: robots[1]}
		c.model = c.base()
		return c.safeSpeed(1, 0, &Scene{Returns: []geom.Vec{{X: 0.01, Y: c.Radius + gap}}})
	}
	if tight, roomy := speedPast(0.02), speedPast(0.1); tight <= 0 || tight > robots[1].Speed/2 || roomy < robots[1].Speed {
		t.Errorf("%.2f m/s at 2 cm, and %.2f at 10 cm", tight, roomy)
	}
}

func TestBacksUpOnlyWhereThereIsRoom(t *testing.T) {
	for x, want := range map[float64]bool{0.13: false, -0.13: true} {
		c := Controller{Config: robots[0]}
		if command, held := c.Drive(geom.Twist{Linear: -0.1}, Scene{Returns: []geom.Vec{{X: x}}}); held != want || (command.Linear == 0) != want {
			t.Errorf("with a return at x = %v: %+v, held %v", x, command, held)
		}
	}
}
