package route

import (
	"math/rand/v2"
	"testing"

	"manyways/pkg/geom"
)

func TestStraysAgreesWithTheDistance(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	near := func() geom.Vec { return geom.Vec{X: random.Float64(), Y: random.Float64()}.Scale(4 * slack) }
	for i := range 10_000 {
		p, from, to := near(), near(), near()
		if i%10 == 0 {
			to = from
		}
		if want := p.Dist(p.OnSegment(from, to)) > slack; strays(geom.Path{p}, from, to) != want {
			t.Fatalf("%v from the segment %v to %v: want %v", p, from, to, want)
		}
	}
}
