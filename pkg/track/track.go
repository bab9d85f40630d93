package track

import (
	"math"

	"manyways/pkg/geom"
)

// track is one thing followed from sweep to sweep. Its position is that of the turret, of the middle of the legs or
// of the disc's centre.
type track struct {
	id uint32
	filter
	anchor anchor

	kind     kind
	evidence evidence
	girth    mean // the radius of its blob
	rounds   mean // how often that was round
	alone    mean // how often it stood clear of other things
	paired   bool // it has shown two legs

	sightings int
	seen      float64 // when the laser last hit it
	stepUntil float64 // it has leapt, and may be a walker of whom only the foot on the ground shows
	born      float64
	missed    bool     // the sweep before this one did not hit it
	doubt     float64  // grows while its place is seen to be empty; at 1 it is gone
	scenery   bool     // it is taken for a piece of something larger, until it stands free or moves
	mobile    bool     // it has been seen to leave a place, so its velocity is believed
	origin    geom.Vec // a point of its surface before it first moved
	credit    int      // the sightings that say so, less those that say otherwise
	moved     bool     // it has ever been mobile
	parts     [2]*blob // what the present sweep shows of it
	shown     Agent    // what the present sweep reports of it
}

// mean is a weighted average that favours recent values.
type mean struct{ value, weight float64 }

func (m *mean) add(value, weight float64) {
	const kept = 0.9
	m.weight = kept*m.weight + weight
	m.value += (value - m.value) * weight / m.weight
}

// start takes in the first measured position, with its standard deviation.
func (t *track) start(position geom.Vec, noise, now float64) {
	const unknownSpeed = 0.7 // m/s
	t.filter = filter{position: position, positionVariance: square(noise), velocityVariance: square(unknownSpeed)}
	t.anchor = anchor{place: position, since: now, sightings: 1}
	t.sightings, t.born, t.seen = 1, now, now
}

// observe takes in each later one.
func (t *track) observe(position geom.Vec, noise, now float64) {
	const (
		restSlack  = 0.012 // m
		restErrors = 2.0
	)
	t.correct(position, noise)
	t.anchor.observe(position, restSlack+restErrors*noise, now)
	t.sightings, t.seen, t.doubt = t.sightings+1, now, 0
}

// agility is how fast each kind changes its velocity, for filter.predict.
func (t *track) agility() float64 {
	const (
		ofRobot  = 0.2
		ofPerson = 0.7
		perSpeed = 0.6
	)
	if t.kind == legs {
		return ofPerson
	}
	return min(max(ofRobot, perSpeed*t.velocity.Len()), ofPerson)
}

// core is the radius of what the laser sees of it.
func (t *track) core(peer *Peer) float64 {
	switch t.kind {
	case turret:
		return peer.TurretRadius
	case disc:
		return t.girth.value
	}
	return personRadius
}

// locate returns where the thing is, and the standard deviation of that, if it shows these one or two blobs.
func (t *track) locate(parts [2]*blob, peer *Peer) (position geom.Vec, noise float64) {
	const (
		footNoise   = 0.2  // m between the foot on the ground and the body
		legNoise    = 0.04 // m between one leg and the body, and
		legPerSpeed = 0.1  // s more for the stride
	)
	one, other := parts[0], parts[1]
	switch {
	case other != nil:
		return limb(one).Lerp(limb(other), 0.5), pairNoise
	case t.kind == legs && one.width > widestLeg:
		return limb(one), pairNoise
	case t.stepping():
		return limb(one), footNoise
	case t.kind == legs:
		return limb(one), legNoise + legPerSpeed*t.velocity.Len()
	}
	radius := t.core(peer)
	return one.centre(radius, t.position), one.noise(radius)
}

// limb returns the centre of a leg, or of two side by side.
func limb(b *blob) geom.Vec { return b.centre(min(b.radius, widestLeg/2), b.middle.Vec) }

// recognise weighs what the present parts say of the kind. When that changes, the point that stands for the thing
// moves, and the thing does not.
func (t *track) recognise(peer *Peer) {
	before, _ := t.locate(t.parts, peer)
	was := t.kind
	t.weigh(peer)
	if t.kind != was {
		after, noise := t.locate(t.parts, peer)
		t.shift(after.Sub(before))
		t.positionVariance += square(noise)
	}
}

func (t *track) shift(by geom.Vec) {
	t.position, t.anchor.place = t.position.Add(by), t.anchor.place.Add(by)
}

func (t *track) weigh(peer *Peer) {
	one, other := t.parts[0], t.parts[1]
	looks, weight, _ := peer.classify(one)
	switch fast := t.fast(peer); {
	case other != nil && (fast || peer.twoLegs(one, other)):
		looks, weight, t.paired = legs, 2, true
	case other != nil && !(peer.speck(one) && peer.speck(other)):
		looks, weight = legs, vague
	case looks == turret && fast:
		looks, weight = legs, 1
	case looks == turret && t.thick(peer):
		weight = vague // an ankle is at times as thin as a turret
		if one.free() {
			t.girth.add(one.radius, 1/square(rangeNoise+one.spacing))
		}
	case other == nil && (one.free() || one.round):
		t.girth.add(one.radius, 1/square(rangeNoise+one.spacing))
		t.rounds.add(boolToFloat(one.round), 1)
	}
	if !peer.speck(one) {
		t.evidence[turret] /= 3 // a turret can look narrower than it is, but hardly wider
	}
	t.evidence.add(looks, weight)
	t.kind = t.evidence.likeliest()
}

func boolToFloat(b bool) float64 {
	if b {
		return 1
	}
	return 0
}

// fast reports whether the thing has been seen to outrun the fleet.
func (t *track) fast(peer *Peer) bool { return t.mobile && peer.tooFast(t.leastSpeed()) }

func (t *track) stepping() bool { return t.seen < t.stepUntil }

// proven reports whether the thing has been a turret for longer than a walker's foot stays on the ground.
func (t *track) proven() bool {
	return t.kind == turret && t.evidence[turret] > settled && !t.stepping() && t.seen-t.born > longRest
}

// thick reports whether the thing, where all of it was seen, has been as thick as a leg.
func (t *track) thick(peer *Peer) bool {
	return t.kind == legs && t.girth.value > peer.TurretRadius+widthMargin/2
}

// isPerson reports whether more speaks for a person than the thickness of one leg.
func (t *track) isPerson(peer *Peer) bool { return t.kind == legs && (t.paired || t.fast(peer)) }

// resting reports whether the thing has stayed in one place, and not just because that place is vague.
func (t *track) resting() bool {
	return t.anchor.holds(t.seen) && !t.stepping() && (t.seen-t.anchor.since > longRest || t.velocity.Dot(t.velocity) < square(creeping))
}

// standing reports whether the thing is to be given no velocity.
func (t *track) standing() bool { return !t.mobile || t.resting() }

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
