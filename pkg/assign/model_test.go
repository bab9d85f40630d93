package assign

import (
	"math"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat/combin"
	"pgregory.net/rapid"
)

// cage1 has the paper's base costs and b for its map cage_1. The paper prints no overlaps; these are fitted to its table.
func cage1() Costs {
	c := Costs{
		Alone:   []float64{8.803, 9.803, 10.603},
		Overlap: [][]float64{{8.803, 1.47034, 2.92969}, {1.47034, 9.77807, 2.68043}, {2.92969, 2.68043, 8.70346}},
	}
	for _, row := range c.Overlap {
		floats.Scale(0.04548, row)
	}
	return c
}

func TestThePublishedTable(t *testing.T) {
	for _, row := range []struct {
		model  Model
		robots int
		want   []float64
	}{
		{TwoRobot, 5, []float64{0.70690, 0.29310, 0}},
		{TwoRobot, 10, []float64{0.55048, 0.34206, 0.10746}},
		{TwoRobot, 15, []float64{0.48449, 0.33841, 0.17710}},
		{TwoRobot, 20, []float64{0.45323, 0.33669, 0.21009}},
		{TwoRobot, 25, []float64{0.43499, 0.33568, 0.22933}},
		{TwoRobot, 30, []float64{0.42304, 0.33502, 0.24194}},
		{Ensemble, 5, []float64{0.36570, 0.33185, 0.30245}},
		{Ensemble, 500, []float64{0.36570, 0.33185, 0.30245}},
	} {
		if got := cage1().Probabilities(row.robots, row.model, Average); !floats.EqualApprox(got, row.want, 1.5e-5) {
			t.Errorf("%s, %d robots: got %.5f, want %.5f", row.model, row.robots, got, row.want)
		}
	}
}

// The paper ran out of memory at 20 robots; these values come from a separate implementation.
func TestTheCompleteModelForTheMaximum(t *testing.T) {
	for robots, want := range map[int][]float64{10: {0.69065, 0.30935, 0}, 20: {0.53271, 0.32755, 0.13974}} {
		if got := cage1().Probabilities(robots, Complete, Maximum); floats.Distance(got, want, math.Inf(1)) > 1e-4 {
			t.Errorf("%d robots: got %.5f, want %.5f", robots, got, want)
		}
	}
	huge := cage1().Probabilities(5000, Complete, Maximum)
	if ensemble := cage1().Probabilities(5000, Ensemble, Maximum); floats.Distance(huge, ensemble, math.Inf(1)) > 0.02 {
		t.Errorf("5000 robots get %.3f, far from the ensemble's %.3f", huge, ensemble)
	}
}

func TestOnlyThePublishedEnsembleSendsAPairOnDetours(t *testing.T) {
	if got := cage1().Probabilities(2, EnsembleBase, Maximum); got[0] != 1 {
		t.Errorf("with the base cost: %v", got)
	}
	if got := cage1().Probabilities(2, Ensemble, Maximum); got[0] > 0.5 {
		t.Errorf("without it: %v", got)
	}
}

// everyJointChoice is the paper's definition, term by term: the expected cost of some robots, each of which
// delays another as though it were several.
func everyJointChoice(c Costs, robots int, standsFor float64, objective Objective) func(p []float64) float64 {
	lengths := make([]int, robots)
	for i := range lengths {
		lengths[i] = len(c.Alone)
	}
	choices := combin.Cartesian(lengths)
	costs := make([]float64, len(choices))
	for i, choice := range choices {
		times := make([]float64, robots)
		for robot, own := range choice {
			times[robot] = c.Alone[own]
			for other, theirs := range choice {
				if other != robot {
					times[robot] += standsFor * c.Overlap[own][theirs]
				}
			}
		}
		costs[i] = map[Objective]float64{Average: floats.Sum(times) / float64(robots), Maximum: floats.Max(times)}[objective]
	}
	return func(p []float64) (expected float64) {
		for i, choice := range choices {
			term := costs[i]
			for _, route := range choice {
				term *= p[route]
			}
			expected += term
		}
		return expected
	}
}

func slowestInUse(c Costs, others float64) func(p []float64) float64 {
	return func(p []float64) (slowest float64) {
		for j := range p {
			if p[j] > 0 {
				slowest = max(slowest, c.Alone[j]+others*floats.Dot(c.Overlap[j], p))
			}
		}
		return slowest
	}
}

func TestNoDistributionOnAGridBeatsAModels(t *testing.T) {
	const routes, steps = 3, 20
	rapid.Check(t, func(t *rapid.T) {
		c := Costs{Alone: make([]float64, routes), Overlap: newMatrix(routes)}
		for j := range routes {
			c.Alone[j] = float64(rapid.IntRange(80, 120).Draw(t, "alone")) / 10
			for k := range routes {
				c.Overlap[j][k] = float64(rapid.IntRange(0, 20).Draw(t, "overlap")) / 10
			}
		}
		robots := rapid.IntRange(1, 4).Draw(t, "robots")
		others := float64(robots - 1)
		for _, model := range []struct {
			Model
			Objective
			cost func([]float64) float64
		}{
			{Complete, Average, everyJointChoice(c, robots, 1, Average)},
			{Complete, Maximum, everyJointChoice(c, robots, 1, Maximum)},
			{TwoRobot, Average, everyJointChoice(c, 2, others, Average)},
			{TwoRobot, Maximum, everyJointChoice(c, 2, others, Maximum)},
			{EnsembleBase, Maximum, slowestInUse(c, others)},
			{Ensemble, Maximum, slowestInUse(Costs{make([]float64, routes), c.Overlap}, 1)},
		} {
			got := c.Probabilities(robots, model.Model, model.Objective)
			if math.Abs(floats.Sum(got)-1) > 1e-9 || floats.Min(got) < 0 {
				t.Fatalf("%s, %s: %v is no distribution", model.Model, model.Objective, got)
			}
			for first := range steps + 1 {
				for second := range steps + 1 - first {
					p := []float64{float64(first) / steps, float64(second) / steps, float64(steps-first-second) / steps}
					if model.cost(p) < model.cost(got)-1e-4 {
						t.Fatalf("%s, %s: %.3f costs %.4f, and %.3f only %.4f", model.Model, model.Objective, got, model.cost(got), p, model.cost(p))
					}
				}
			}
		}
	})
}
