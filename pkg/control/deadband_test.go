package control

import (
	"testing"

	"manyways/pkg/geom"
	"manyways/pkg/motion"
)

func TestPulsesShowADeadBandOnlyIfTheyMoveNothing(t *testing.T) {
	const period, rate = 0.05, 0.3
	for _, obeys := range []bool{false, true} {
		var learner deadBand
		var scene Scene // whose velocity misses every pulse
		least := 0.0
		for step := range 50 {
			var command geom.Twist
			if step%4 == 0 {
				command.Angular = rate
			}
			if obeys {
				scene.Pose = scene.Pose.Drive(command, period)
			}
			least = learner.learn(motion.Base{Speed: 0.3, TurnRate: 2}, &scene, command, period).MinTurnRate
		}
		if obeys && least > 0 || !obeys && least <= rate {
			t.Errorf("a base that obeys (%v) is taken to need %v rad/s", obeys, least)
		}
	}
}

func TestMotorsThatWereOffLeaveNoDeadBand(t *testing.T) {
	const period = 0.05
	for off := 20; off < 200; off++ {
		var learner deadBand
		var learned motion.Base
		for step := range off {
			command := geom.Twist{Linear: min(0.1*float64(step+1), 0.3), Angular: 0.2}
			learned = learner.learn(motion.Base{Speed: 0.3, TurnRate: 2}, &Scene{}, command, period)
		}
		if learned.MinSpeed > 0 || learned.MinTurnRate > 0 {
			t.Fatalf("after %.2f s it is taken to need %v m/s and %v rad/s", float64(off)*period, learned.MinSpeed, learned.MinTurnRate)
		}
	}
}
