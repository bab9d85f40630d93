package replan

import (
	"math/rand/v2"
	"testing"
	"time"

	"manyways/pkg/geom"
	"manyways/pkg/track"
)

// BenchmarkPlan plans five times a second for a robot that stays where it is, on an empty floor and among 20 agents.
func BenchmarkPlan(b *testing.B) {
	random := rand.New(rand.NewPCG(1, 2))
	crowd := make([]track.Agent, 20)
	for i := range crowd {
		crowd[i] = track.Agent{ID: uint32(i), Position: at(2.6+3*random.Float64(), 1+4*random.Float64()), Radius: 0.2}
		if i%2 == 0 {
			crowd[i].Velocity = geom.Polar(0.5, 7*random.Float64())
		}
	}
	for _, c := range []struct {
		name   string
		agents []track.Agent
	}{{"alone", nil}, {"20_agents", crowd}} {
		b.Run(c.name, func(b *testing.B) {
			p := planner(floor(), at(2, 3), at(9, 3))
			scene := Scene{Time: time.Unix(1, 0), Pose: geom.Pose{Vec: at(2, 3)}, Agents: c.agents}
			b.ReportAllocs()
			for b.Loop() {
				scene.Time = scene.Time.Add(200 * time.Millisecond)
				p.Plan(scene)
			}
		})
	}
}
