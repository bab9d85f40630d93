package assign

import (
	"slices"
)

// Model is a way of turning the costs of routes into the probabilities of taking them.
type Model string

// The models of the paper, and one more.
const (
	Complete     Model = "complete"      // every robot draws for itself
	TwoRobot     Model = "two_robot"     // two robots draw, and each stands for all the others
	Ensemble     Model = "ensemble"      // so many robots that only overlap counts; always minimises the maximum
	EnsembleBase Model = "ensemble_base" // the same, but keeping each route's own cost
)

// Objective is what a model minimises the expectation of.
type Objective string

// The objectives.
const (
	Average Objective = "average" // of the robots' travel times
	Maximum Objective = "maximum" // over the routes that someone takes
)

// Costs are travel times in seconds.
type Costs struct {
	Alone   []float64   // of each route, with no contending robot
	Overlap [][]float64 // what one robot on the column's route adds for a robot on the row's
}

// Probabilities returns how likely each route should be, for a number of robots that all draw alike.
// The work doubles with each route.
func (c Costs) Probabilities(robots int, model Model, objective Objective) []float64 {
	others := float64(max(robots, 1) - 1)
	switch {
	case model == Ensemble:
		return minimax(make([]float64, len(c.Alone)), c.Overlap, 1)
	case model == EnsembleBase:
		return minimax(c.Alone, c.Overlap, others)
	case objective == Average:
		// The complete model's expected average is exactly the two-robot model's.
		return minimizeQuadratic(c.pairCosts(others, func(a, b float64) float64 { return (a + b) / 2 }))
	case model == TwoRobot || robots <= 2:
		return minimizeQuadratic(c.pairCosts(others, func(a, b float64) float64 { return max(a, b) }))
	default:
		return c.minimizeExpectedMaximum(robots)
	}
}

// pairCosts tabulates the joint cost of two robots' choices, when each is delayed as by so many others.
func (c Costs) pairCosts(others float64, joint func(a, b float64) float64) [][]float64 {
	costs := newMatrix(len(c.Alone))
	for j := range costs {
		for k := range costs {
			costs[j][k] = joint(c.Alone[j]+others*c.Overlap[j][k], c.Alone[k]+others*c.Overlap[k][j])
		}
	}
	return costs
}

func newMatrix(size int) [][]float64 {
	return slices.AppendSeq(make([][]float64, 0, size), slices.Chunk(make([]float64, size*size), size))
}
