package assign

import (
	"math"
	"math/bits"

	"gonum.org/v1/gonum/floats"
)

// minimizeQuadratic returns the distribution p with the least pᵀ·form·p, for any symmetric form, convex or not.
// At a minimum, the routes in use all have the same form·p, which is also the value.
func minimizeQuadratic(form [][]float64) []float64 {
	return minimax(make([]float64, len(form)), form, 1)
}

// minimax returns the distribution p for which the greatest of offset + weight·slopes·p, over the routes in use,
// is least. There is always one for which those are all equal, so it solves for that on every subset of the routes.
// Of equally good subsets it takes the one with the earlier routes.
func minimax(offset []float64, slopes [][]float64, weight float64) []float64 {
	const tie = 1e-9
	best, least := make([]float64, len(offset)), math.Inf(1)
	system, used := newMatrix(len(offset)+2), make([]int, 0, len(offset))
	for subset := uint(1); subset < 1<<len(offset); subset++ {
		used = used[:0]
		for rest := subset; rest != 0; rest &= rest - 1 {
			used = append(used, bits.TrailingZeros(rest))
		}
		// The unknowns are the probabilities and their common cost; the last equation makes them sum to one.
		size := len(used)
		for row, j := range used {
			for column, k := range used {
				system[row][column] = weight * slopes[j][k]
			}
			system[row][size], system[row][size+1], system[size][row] = -1, -offset[j], 1
		}
		system[size][size], system[size][size+1] = 0, 1
		if solution, ok := solve(system, size+1); ok && solution[size] < least-tie && floats.Min(solution[:size]) > 0 {
			least = solution[size]
			clear(best)
			for column, k := range used {
				best[k] = solution[column] / floats.Sum(solution[:size]) // exactly one for a single route
			}
		}
	}
	return best
}

// solve does Gaussian elimination in place on the first rows of an augmented matrix, and puts the solution in the
// next row. Unlike gonum's solver it allocates nothing, which matters for dozens of tiny systems per goal.
func solve(system [][]float64, size int) (solution []float64, ok bool) {
	const singular = 1e-10
	for column := range size {
		for row := column + 1; row < size; row++ {
			if math.Abs(system[row][column]) > math.Abs(system[column][column]) {
				system[row], system[column] = system[column], system[row]
			}
		}
		pivot := system[column][column : size+1]
		if math.Abs(pivot[0]) < singular {
			return nil, false
		}
		for _, row := range system[column+1 : size] {
			factor := row[column] / pivot[0]
			for i, value := range pivot {
				row[column+i] -= factor * value
			}
		}
	}
	solution = system[size][:size]
	for row := size - 1; row >= 0; row-- {
		rest := system[row][size]
		for column := row + 1; column < size; column++ {
			rest -= system[row][column] * solution[column]
		}
		solution[row] = rest / system[row][row]
	}
	return solution, true
}
