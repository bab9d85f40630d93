package replanner

import (
	"testing"

	"manyways/pkg/replan"
)

func TestDoesNotGiveUpWhileOthersMoveCloseBy(t *testing.T) {
	for _, hindrance := range []replan.Hindrance{replan.Blocked, replan.GoalTaken} {
		for _, busy := range []bool{false, true} {
			if got := isHopeless(replan.Plan{Hindrance: hindrance, Stalled: 100, Held: 100, Busy: busy}, 90); got == busy {
				t.Errorf("hindrance %d, busy %v: hopeless is %v", hindrance, busy, got)
			}
		}
	}
}

func TestARobotThatIsAstrayWaitsForANewRouteBeforeItGivesUp(t *testing.T) {
	after := func(seconds float64) bool {
		return isHopeless(replan.Plan{Hindrance: replan.Astray, Stalled: 100, Held: seconds}, 90)
	}
	if after(1) || !after(40) {
		t.Errorf("hopeless after a second: %v; after 40 s: %v", after(1), after(40))
	}
}
