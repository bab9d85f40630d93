package assign_test

import (
	"fmt"

	"manyways/pkg/assign"
)

// Two doors: the second is 4 s further, and each robot costs another at the same door a second.
func ExampleCosts_Probabilities() {
	costs := assign.Costs{Alone: []float64{30, 34}, Overlap: [][]float64{{1, 0}, {0, 1}}}
	for _, robots := range []int{2, 5, 21} {
		fmt.Printf("%2d robots: %.2f\n", robots, costs.Probabilities(robots, assign.Complete, assign.Average))
	}
	// Output:
	//  2 robots: [1.00 0.00]
	//  5 robots: [0.75 0.25]
	// 21 robots: [0.55 0.45]
}
