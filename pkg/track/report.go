package track

import (
	"math"

	"manyways/pkg/geom"
)

// report lists the agents, and as obstacles all returns that none of them covers.
func (t *Tracker) report() {
	t.agents, t.obstacles = t.agents[:0], t.obstacles[:0]
	for _, tr := range t.tracks {
		if !tr.scenery && tr.doubt < 1 {
			tr.shown = tr.agent(&t.peer, t.now)
			t.agents = append(t.agents, tr.shown)
		}
	}
	for i := range t.blobs {
		if b := &t.blobs[i]; b.owner == nil || b.owner.scenery {
			t.addObstacles(b.hits, geom.Vec{}, -1)
		}
	}
	t.structural = len(t.obstacles)
	for i := range t.blobs {
		if b := &t.blobs[i]; b.owner != nil && !b.owner.scenery {
			t.addObstacles(b.hits, b.owner.shown.Position, b.owner.shown.Radius+surfaceNoise)
		}
	}
}

// addObstacles thins the hits that lie outside a disc.
func (t *Tracker) addObstacles(hits []hit, centre geom.Vec, radius float64) {
	const spacing = 0.05 // m
	first := len(t.obstacles)
	for i, h := range hits {
		if h.Dist(centre) > radius && (len(t.obstacles) == first || i == len(hits)-1 || h.Dist(t.obstacles[len(t.obstacles)-1]) >= spacing) {
			t.obstacles = append(t.obstacles, h.Vec)
		}
	}
}

// agent describes the whole body.
func (t *track) agent(peer *Peer, now float64) Agent {
	a := Agent{ID: t.id, Position: t.position, Radius: t.core(peer), Peer: t.kind == turret && !t.fast(peer), Unseen: now - t.seen}
	if t.standing() {
		a.Still = t.seen - t.anchor.since
		if t.resting() && !t.anchor.strayed || a.Unseen > 0 {
			a.Position = t.anchor.place
		}
	} else {
		a.Velocity = t.velocity
	}
	switch {
	case a.Peer:
		a.Position, a.Radius = peer.body(a.Position, a.Velocity)
	case t.kind != disc:
		a.Radius = t.personOrPost(a)
	}
	return a
}

// personOrPost returns the radius of something as thick as a leg. A person's takes in both legs at any stride. What
// has stood alone for a while, round and never moving, is a post.
func (t *track) personOrPost(a Agent) float64 {
	const (
		patience = 2.0 // s
		mostly   = 0.7
	)
	if !t.moved && !t.paired && a.Still > patience && t.rounds.value > mostly {
		return t.girth.value
	}
	radius := personRadius
	for _, part := range t.parts {
		if part != nil {
			radius = max(radius, part.hits[0].Dist(a.Position), part.hits[len(part.hits)-1].Dist(a.Position))
		}
	}
	return min(radius, longestStride/2)
}

// body returns a disc that holds a peer. The turret is off the axle in an unknown direction, until the peer drives
// faster than it would backwards and so shows its heading.
func (p *Peer) body(turret, velocity geom.Vec) (centre geom.Vec, radius float64) {
	const mostSure = 0.75
	sure := min(max(2*(velocity.Len()/p.MaxSpeed-0.5), 0), mostSure)
	return turret.Sub(velocity.Unit().Scale(sure * p.TurretOffset)), p.Radius + (1-sure)*math.Abs(p.TurretOffset)
}
