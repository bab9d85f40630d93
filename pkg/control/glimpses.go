package control

import (
	"slices"

	"manyways/internal/algo/margin"
	"manyways/pkg/track"
)

// glimpses is the people of the last few scans, each walking on as they then did. Among legs that swing and hide each other a
// track is lost or misled for a scan or two, and the robot must not set off on that.
type glimpses struct {
	people []glimpse
	age    float64 // of the newest scan
}

type glimpse struct {
	track.Agent
	kept float64 // seconds
}

// update is called once a period.
func (g *glimpses) update(scene *Scene, period float64) {
	const memory, wholeBody = 0.25, 0.01 // s, and m of doubt
	g.people = slices.DeleteFunc(g.people, func(p glimpse) bool { return p.kept >= memory })
	isNew := scene.Age < g.age+period/2
	for i := range g.people {
		p := &g.people[i]
		p.Position, p.kept = p.Position.Add(p.Velocity.Scale(g.age+period-scene.Age)), p.kept+period
	}
	for i := range scene.Agents {
		if agent := &scene.Agents[i]; isNew && margin.IsPerson(agent) && agent.Doubt() > wholeBody {
			g.people = append(g.people, glimpse{Agent: *agent})
		}
	}
	g.age = scene.Age
}
