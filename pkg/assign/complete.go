package assign

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/optimize"
	"gonum.org/v1/gonum/stat/combin"
)

// maxOutcomes bounds the work of the complete model. It allows for 20 robots on six routes.
const maxOutcomes = 60_000

// outcomes are all the ways in which some robots can be shared among the routes.
type outcomes struct {
	robots  int
	counts  [][]int
	weights []float64 // the slowest robot's cost, times the number of draws that give these counts
}

// minimizeExpectedMaximum solves the complete model for the maximum. The problem is not convex, so it descends from
// the uniform distribution and from near each single route.
func (c Costs) minimizeExpectedMaximum(robots int) []float64 {
	all := c.outcomes(robots)
	var best []float64
	least := math.Inf(1)
	for favoured := -1; favoured < len(c.Alone); favoured++ {
		roots := slices.Repeat([]float64{1}, len(c.Alone))
		if favoured >= 0 {
			roots[favoured] = math.Sqrt(float64(4 * robots * len(roots)))
		}
		p := all.descend(roots)
		if cost := all.expectation(p, nil); cost < least {
			best, least = p, cost
		}
	}
	return best
}

// outcomes lists them for the robots, or, if that gives too many, for fewer that each stand for several.
func (c Costs) outcomes(robots int) outcomes {
	routes := len(c.Alone)
	all := outcomes{robots: 2}
	for all.robots < robots && combin.GeneralizedBinomial(float64(all.robots+routes), float64(routes-1)) <= maxOutcomes {
		all.robots++
	}
	standsFor := float64(robots-1) / float64(all.robots-1)
	counts := make([]int, routes)
	var share func(route, left int, draws float64)
	share = func(route, left int, draws float64) {
		if route == routes-1 {
			counts[route] = left
			all.counts = append(all.counts, slices.Clone(counts))
			all.weights = append(all.weights, draws*c.slowest(counts, standsFor))
			return
		}
		for taken := range left + 1 {
			counts[route] = taken
			share(route+1, left-taken, draws*combin.GeneralizedBinomial(float64(left), float64(taken)))
		}
	}
	share(0, all.robots, 1)
	return all
}

// slowest returns the greatest cost of a route in use. A robot is not charged for itself.
func (c Costs) slowest(counts []int, standsFor float64) float64 {
	slowest := 0.0
	for j, own := range counts {
		if own > 0 {
			delay := -c.Overlap[j][j]
			for k, count := range counts {
				delay += float64(count) * c.Overlap[j][k]
			}
			slowest = max(slowest, c.Alone[j]+standsFor*delay)
		}
	}
	return slowest
}

// expectation returns the expected cost under a distribution. It adds to logGradient, unless that is nil,
// the derivatives by the logarithms of the probabilities.
func (o outcomes) expectation(p, logGradient []float64) float64 {
	powers := make([][]float64, len(p))
	for j := range p {
		powers[j] = slices.Repeat([]float64{p[j]}, o.robots+1)
		powers[j][0] = 1
		floats.CumProd(powers[j], powers[j])
	}
	sum := 0.0
	for i, counts := range o.counts {
		term := o.weights[i]
		for j, count := range counts {
			term *= powers[j][count]
		}
		sum += term
		for j := range logGradient {
			logGradient[j] += term * float64(counts[j])
		}
	}
	return sum
}

// descend finds a local minimum. It varies the square roots of unnormalised probabilities, which need no constraints.
func (o outcomes) descend(roots []float64) []float64 {
	floats.Scale(1/floats.Norm(roots, 2), roots)
	distribution := func(roots []float64) []float64 {
		p := floats.MulTo(make([]float64, len(roots)), roots, roots)
		floats.Scale(1/floats.Sum(p), p)
		return p
	}
	problem := optimize.Problem{
		Func: func(roots []float64) float64 { return o.expectation(distribution(roots), nil) },
		Grad: func(gradient, roots []float64) {
			clear(gradient)
			p := distribution(roots)
			cost := o.expectation(p, gradient)
			for j, root := range roots {
				if root != 0 {
					gradient[j] = 2 * (gradient[j] - float64(o.robots)*cost*p[j]) / root
				}
			}
		},
	}
	// An error with a result only says that rounding stopped the line search, which happens at the minimum.
	result, _ := optimize.Minimize(problem, roots, &optimize.Settings{GradientThreshold: 1e-7, MajorIterations: 200}, &optimize.BFGS{})
	if result == nil {
		return distribution(roots)
	}
	return distribution(result.X)
}
