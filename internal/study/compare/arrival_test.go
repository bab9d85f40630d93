package compare

import (
	"flag"
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"manyways/internal/sim/scenario"
	"manyways/internal/test/testkit"
)

var allSeeds = flag.Bool("all-seeds", false, "also cross each real map on five seeds, under real conditions")

// trial is one policy on the seeds from 1 up.
type trial struct {
	scenario   string
	conditions scenario.Conditions
	policy     string
	crowd      int // robots, and as many people; the scenario's own if 0
	seeds      int
}

// run fails unless every robot arrives, and no contact is a robot's fault.
func (r trial) run(t *testing.T) Figures {
	t.Setenv("MANYWAYS_CACHE", "off")
	if !slices.Contains(scenario.Names(), r.scenario) {
		r.scenario = testkit.Shared(t, "scenarios/"+r.scenario+".yaml")
	}
	s := testkit.Must(scenario.Load(r.scenario))(t)
	if s.Conditions = r.conditions; r.crowd > 0 {
		s = s.WithRobots(r.crowd).WithPedestrians(r.crowd)
	}
	c := testkit.Must(New(Plan{Scenario: s, Policies: []string{r.policy}, FirstSeed: 1, Runs: r.seeds}))(t)
	if err := c.Run(t.Context(), func() {}); err != nil {
		t.Fatal(err)
	}
	if failures := c.failures(); len(failures) > 0 {
		t.Error(strings.Join(failures, "\n"))
	}
	return c.Cells[0].Figures
}

// The figures are those of the first seeds behind docs/results.md. One that improves must be published too.
func TestEveryRobotArrivesAsPublished(t *testing.T) {
	for _, headline := range []struct {
		trial
		want float64 // the mean travel time, or a shift's trips an hour
	}{
		{trial{"cage_2", scenario.Real, "spread", 9, 10}, 59.8},
		{trial{"cage_2", scenario.Real, "shortest", 9, 10}, 71.0},
		{trial{"bookstore", scenario.Real, "spread", 0, 3}, 102.6},
		{trial{"depot", scenario.Real, "spread", 0, 2}, 88.7},
		{trial{"cage_2", scenario.Ideal, "spread", 9, 20}, 39.9},
		{trial{"cage_2", scenario.Ideal, "spread", 20, 5}, 54.5},
		{trial{"bookstore", scenario.Ideal, "spread", 0, 3}, 66.2},
		{trial{"depot", scenario.Ideal, "spread", 0, 2}, 69.4},
		{trial{"aisles", scenario.Ideal, "spread", 0, 1}, 1296},
		{trial{"doors", scenario.Ideal, "spread", 0, 1}, 2160},
		{trial{"offices", scenario.Ideal, "spread", 0, 1}, 798},
	} {
		t.Run(fmt.Sprint(headline.trial), func(t *testing.T) {
			figures := headline.run(t)
			got := figures.MeanS
			if figures.ShiftFigures != nil {
				got = figures.TripsPerHour
			}
			if t.Logf("%.1f, against %v", got, headline.want); !(math.Abs(got/headline.want-1) <= 0.1) {
				t.Error("that is over 10 % off: mend it, or run `make results` and put the new figure here")
			}
		})
	}
}

func TestEveryRobotArrivesOnRealMaps(t *testing.T) {
	if !*allSeeds {
		t.Skip("takes minutes: `make acceptance` runs it")
	}
	for _, name := range []string{"bookstore", "depot", "hospital", "willow"} {
		t.Run(name, func(t *testing.T) { trial{name, scenario.Real, "spread", 0, 5}.run(t) })
	}
}
