package control

import (
	"math"
	"testing"

	"manyways/pkg/geom"
	"manyways/pkg/motion"
	"manyways/pkg/track"
)

var (
	realBurger = Config{Radius: 0.124, Period: 0.05, Margin: 0.03, Base: motion.Base{
		Speed: 0.2, TurnRate: 2.84, Acceleration: 2.5, TurnAcceleration: 3.2, Delay: 0.14, Lag: 0.05,
	}}
	realTurtleBot4 = Config{Radius: 0.171, Period: 0.05, Margin: 0.03, Base: motion.Base{
		Speed: 0.306, TurnRate: 1.9, Acceleration: 0.9, TurnAcceleration: 7.7, Delay: 0.05, Lag: 0.16,
	}}
)

// meet drives a robot along the x axis past someone who stands beside it, and sets off at it on some tick. Another person
// walks far away. The robot sees both late. It returns how fast the robot closes on the first as they touch, if they do.
func meet(config Config, aside float64, setsOff int) (closing, slowest float64) {
	const pace, radius, age, seenLate = 0.8, 0.25, 0.1, 6
	c, scene := Controller{Config: config}, Scene{Age: age}
	seen := []track.Agent{{Position: geom.Vec{X: 1.5, Y: aside}, Radius: radius, Still: 1}}
	passerBy := track.Agent{Position: geom.Vec{Y: -5}, Velocity: geom.Vec{X: pace}, Radius: radius}
	commands := make([]geom.Twist, int(math.Round(config.Base.Delay/c.Period)))
	for tick := range 300 {
		person := seen[tick]
		toward := person.Position.Sub(scene.Pose.Vec)
		if toward.Len() < radius+c.Radius {
			return scene.Velocity.Linear * toward.Unit().X, slowest
		}
		if tick >= setsOff {
			person.Velocity = toward.Unit().Scale(-min(person.Velocity.Len()+3*c.Period, pace))
			person.Position = person.Position.Add(person.Velocity.Scale(c.Period))
		}
		seen = append(seen, person)
		scene.Agents = []track.Agent{seen[max(tick-seenLate, 0)], passerBy}
		command, _ := c.Drive(geom.Twist{Linear: 1}, scene)
		commands = append(commands, command)
		scene.Velocity = config.Base.Respond(scene.Velocity, commands[tick], c.Period)
		scene.Pose, slowest = scene.Pose.Drive(scene.Velocity, c.Period), min(slowest, scene.Velocity.Linear)
	}
	return 0, slowest
}

func TestIsAtRestBeforeSomeoneWhoSetsOffAtIt(t *testing.T) {
	for _, config := range []Config{realBurger, realTurtleBot4} {
		for aside := 0.0; aside < 1; aside += 0.1 {
			for setsOff := 40; setsOff < 200; setsOff += 7 {
				if closing, slowest := meet(config, aside, setsOff); closing > 0.005 || slowest < -0.005 {
					t.Fatalf("%.1f m aside, setting off on tick %d: closing at %.3f m/s, and backing at %.3f", aside, setsOff, closing, -slowest)
				}
			}
		}
	}
}

func TestKeepsFartherFromPeopleTheFasterTheyWalk(t *testing.T) {
	gapAmong := func(pace float64) float64 {
		c := Controller{Config: realBurger, model: realBurger.Base}
		for range 100 {
			c.crowd.Observe([]track.Agent{{Velocity: geom.Vec{X: pace}, Radius: 0.25}})
		}
		return c.gapTo(&track.Agent{Radius: 0.25}, geom.Vec{X: 1})
	}
	if strolling, striding := gapAmong(0.3), gapAmong(1.3); strolling < 3*realBurger.Margin || striding < 2*strolling {
		t.Errorf("%.2f m among people who stroll, and %.2f among those who stride", strolling, striding)
	}
}

func TestDoesNotSetOffWhenATrackIsLostForAScan(t *testing.T) {
	c := Controller{Config: realBurger}
	for tick := range 40 {
		scene := Scene{Age: 0.1 + c.Period*float64(tick%2)}
		if lost := tick >= 30 && tick < 32; !lost && tick < 34 {
			scene.Agents = []track.Agent{{Position: geom.Vec{X: 0.6, Y: 0.3}, Velocity: geom.Vec{X: -0.5}, Radius: 0.25}}
		}
		command, _ := c.Drive(geom.Twist{Linear: 1}, scene)
		if tick >= 20 && tick < 34 && command.Linear > 0 || tick == 39 && command.Linear == 0 {
			t.Fatalf("%.2f m/s on tick %d", command.Linear, tick)
		}
	}
}

func TestStopsForSomeoneWhoCutsInButNotForOneWhoFollows(t *testing.T) {
	heldBy := func(position, velocity geom.Vec) (held bool) {
		c := Controller{Config: realBurger}
		for range 20 {
			_, held = c.Drive(geom.Twist{Linear: 1}, Scene{Age: 0.1, Agents: []track.Agent{{Position: position, Velocity: velocity, Radius: 0.25}}})
		}
		return held
	}
	cuttingIn, following := heldBy(geom.Vec{X: -0.15, Y: 0.7}, geom.Vec{Y: -1}), heldBy(geom.Vec{X: -0.7}, geom.Vec{X: 1})
	if !cuttingIn || following {
		t.Errorf("held by one who cuts in: %v; by one who follows: %v", cuttingIn, following)
	}
}

// commandAmong returns what a robot that is under way makes of full speed, once it has seen people walk at some pace.
func commandAmong(config Config, pace float64, agents ...track.Agent) float64 {
	c, scene := Controller{Config: config}, Scene{Age: 0.1, Velocity: geom.Twist{Linear: config.Base.Speed}}
	if pace > 0 {
		scene.Agents = []track.Agent{{Position: geom.Vec{Y: -5}, Velocity: geom.Vec{X: pace}, Radius: 0.25}}
	}
	for range 100 {
		c.Drive(geom.Twist{Linear: 1}, scene)
	}
	scene.Agents = agents
	command, _ := c.Drive(geom.Twist{Linear: 1}, scene)
	return command.Linear
}

func TestSlowsForSomeoneJustPassedOnlyIfTheyMayCutIn(t *testing.T) {
	for name, c := range map[string]struct {
		position geom.Vec
		still    float64
		slows    bool
	}{
		"paused a step aside": {geom.Vec{X: -0.1, Y: 0.8}, 2, true},
		"on the other side":   {geom.Vec{X: -0.1, Y: -0.8}, 2, true},
		"standing for long":   {geom.Vec{X: -0.1, Y: 0.8}, 10, false},
		"close alongside":     {geom.Vec{X: -0.1, Y: 0.55}, 2, false},
		"well behind":         {geom.Vec{X: -1.2, Y: 0.8}, 2, false},
	} {
		speed := commandAmong(realTurtleBot4, 1.2, track.Agent{Position: c.position, Radius: 0.25, Still: c.still})
		if speed < 0.9*realTurtleBot4.Base.Speed != c.slows {
			t.Errorf("%s: %.2f m/s", name, speed)
		}
	}
}

func TestTakesTheFirstPersonToAppearForOneInFullStride(t *testing.T) {
	appeared := track.Agent{Position: geom.Vec{X: 0.7, Y: 0.6}, Radius: 0.25}
	if first, strolling := commandAmong(realBurger, 0, appeared), commandAmong(realBurger, 0.25, appeared); first > 0 || strolling < 0.15 {
		t.Errorf("%.2f m/s for the first, and %.2f m/s where people are known to stroll", first, strolling)
	}
}

func TestARoughlyKnownLagIsNotBrakedAgainstWithSomeoneCloseBehind(t *testing.T) {
	coming := track.Agent{Position: geom.Vec{X: 0.9}, Velocity: geom.Vec{X: -1}, Radius: 0.25}
	behind := track.Agent{Position: geom.Vec{X: -0.45}, Radius: 0.25, Still: 1}
	burger := realBurger
	burger.Base.Acceleration = 5 // so that it is braked from the first command on
	if alone, followed := commandAmong(burger, 1, coming), commandAmong(burger, 1, coming, behind); alone >= 0 || followed != 0 {
		t.Errorf("%.2f m/s with nobody behind, and %.2f m/s with someone", alone, followed)
	}
}

func TestABaseWithLagIsSlowedToItsSafeSpeedAtOnce(t *testing.T) {
	c := Controller{Config: realTurtleBot4, model: realTurtleBot4.Base}
	c.model.Acceleration = 10
	const speed, safe = 0.3, 0.25
	for range 40 {
		c.sent.add(geom.Twist{Linear: speed})
	}
	scene := Scene{Velocity: geom.Twist{Linear: speed}}
	thrust := geom.Twist{Linear: c.counterThrust(safe, &scene)}
	if after := c.model.Respond(scene.Velocity, thrust, c.Period).Linear; math.Abs(after-safe) > 0.002 {
		t.Errorf("%.3f m/s after one period of %.2f m/s", after, thrust.Linear)
	}
}
