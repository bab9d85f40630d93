package assign

import (
	"math/rand/v2"
	"testing"

	"manyways/pkg/geom"
)

func TestSumBesideSkipsNoSampleThatCounts(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	wander := func() geom.Path {
		path, heading := geom.Path{{}}, 0.0
		for range 1 + random.IntN(60) {
			heading += random.NormFloat64()
			path = append(path, path[len(path)-1].Add(geom.Polar(random.ExpFloat64(), heading)))
		}
		return path
	}
	for range 200 {
		const within = 0.25
		own, samples := wander(), wander().Resample(fineStep)
		values, want := make([]float64, len(samples)), 0.0
		for i, sample := range samples {
			values[i] = random.Float64()
			if foot, _ := own.Nearest(sample); foot.Dist(sample) <= within {
				want += values[i]
			}
		}
		if got := sumBeside(cutUp(own), within, samples, fineStep, values); got != want {
			t.Fatalf("the sum is %v, want %v", got, want)
		}
	}
}
