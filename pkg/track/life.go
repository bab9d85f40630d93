package track

import (
	"math"
	"slices"

	"manyways/pkg/geom"
)

const (
	maxTracks = 256 // the returns of any more things are obstacles

	rememberMoving   = 1.5  // s that a thing out of sight is kept
	rememberStanding = 15.0 // s, unless it has stood for less
)

// follow updates a track from the blobs that it has claimed.
func (t *Tracker) follow(tr *track, sweep *Sweep) {
	const (
		restErrors = 2.0
		restSlack  = 0.012 // m
		turnError  = 0.15  // of the angle that the robot has turned, for the timing of a real scan
	)
	tr.recognise(&t.peer)
	position, noise := tr.locate(tr.parts, &t.peer)
	noise = math.Hypot(noise, turnError*t.turned*tr.parts[0].middle.length/restErrors)
	tr.correct(position, noise)
	tr.anchor.observe(position, restSlack+restErrors*noise, t.now)
	tr.seen, tr.doubt = t.now, 0
	tr.sightings++
	if !tr.mobile {
		t.watchForMotion(tr, sweep)
	}
	if tr.scenery && (tr.mobile || t.standsAlone(tr.parts[0])) {
		tr.scenery = false
	}
}

// watchForMotion believes that a thing moves once it has moved on twice, and has either left a place empty or entered
// one that was. The lit part of a wall also wanders, between moving shadows, but does neither.
func (t *Tracker) watchForMotion(tr *track, sweep *Sweep) {
	surface := tr.parts[0].middle.Vec
	switch {
	case tr.anchor.strayed || tr.anchor.since == t.now:
		tr.strides++
	case tr.anchor.holds(t.now):
		tr.strides, tr.origin = 0, surface
	}
	if tr.strides >= 2 {
		tr.mobile = sweep.look(tr.origin, 0) >= silent || t.past[0].look(surface, 0) >= silent
	}
}

// standsAlone reports whether a blob is surely a thing by itself.
func (t *Tracker) standsAlone(b *blob) bool { return b.round || b.free() && !nearWall(b) }

// nearWall reports whether a blob may be a wall that the map has slightly wrong.
func nearWall(b *blob) bool {
	const mapError = 0.15 // m
	return !slices.ContainsFunc(b.hits, func(h hit) bool { return h.clearance > mapError })
}

// adopt starts tracks for the blobs that none has claimed, the discs first.
func (t *Tracker) adopt(mapped bool) {
	for _, round := range [...]bool{true, false} {
		for i := range t.blobs {
			b := &t.blobs[i]
			if b.owner != nil || round && (!b.round || b.width <= widestLeg) {
				continue
			}
			if b.owner = t.discUnder(b); b.owner != nil {
				continue
			}
			if _, _, body := t.peer.classify(b); body && len(t.tracks) < maxTracks {
				t.begin([2]*blob{b, t.otherLeg(i)}, t.isScenery(b, mapped))
			}
		}
	}
}

// discUnder finds the disc on whose rim a blob lies: a beam that grazed it, or a part beyond a shadow.
func (t *Tracker) discUnder(b *blob) *track {
	const onRim = 0.035 // m
	for _, tr := range t.tracks {
		if tr.kind == disc && tr.parts[0] != nil && b.middle.Dist(tr.position) < tr.girth.value+2*onRim &&
			b.misfit(tr.position, tr.girth.value) < onRim {
			return tr
		}
	}
	return nil
}

// otherLeg finds a partner for a new blob that is as thick as a leg, among those after it.
func (t *Tracker) otherLeg(index int) *blob {
	const usualStride = 0.5 // m
	isLeg := func(b *blob) bool { return b.owner == nil && b.width <= widestLeg && !t.peer.speck(b) }
	one := &t.blobs[index]
	for i := index + 1; i < min(index+3, len(t.blobs)) && isLeg(one); i++ {
		if other := &t.blobs[i]; isLeg(other) && (one.free() || other.free()) && one.middle.Dist(other.middle.Vec) < usualStride {
			return other
		}
	}
	return nil
}

// isScenery reports whether a new blob is likelier a piece of something large than a body. With a map, whatever is
// clear of the walls is a body, unless it lies where there were obstacles just now.
func (t *Tracker) isScenery(b *blob, mapped bool) bool {
	const beside = 0.12 // m
	switch {
	case b.round || b.free():
		return false
	case !mapped || nearWall(b) && !b.open[0] && !b.open[1]:
		return true
	}
	return slices.ContainsFunc(t.obstacles, func(o geom.Vec) bool { return o.Dist(b.middle.Vec) < beside })
}

func (t *Tracker) begin(parts [2]*blob, scenery bool) {
	const unknownSpeed = 0.7 // m/s
	var tr *track
	if last := len(t.spare) - 1; last >= 0 {
		tr, t.spare = t.spare[last], t.spare[:last]
	} else {
		tr = new(track)
	}
	t.lastID++
	*tr = track{id: t.lastID, parts: parts, scenery: scenery && parts[1] == nil, sightings: 1, seen: t.now, origin: parts[0].middle.Vec}
	tr.position = tr.origin
	tr.weigh(&t.peer)
	position, noise := tr.locate(parts, &t.peer)
	tr.filter = filter{position: position, positionVariance: square(noise), velocityVariance: square(unknownSpeed)}
	tr.anchor = anchor{place: position, since: t.now, sightings: 1}
	for _, part := range parts {
		if part != nil {
			part.owner = tr
		}
	}
	t.tracks = append(t.tracks, tr)
}

// miss weighs the absence of a track from a sweep.
func (t *Tracker) miss(tr *track, sweep *Sweep) {
	doubts := [...]float64{hidden: 0, filled: 0.2, silent: 0.34, empty: 0.5}
	core := tr.core(&t.peer)
	radius := core / 2
	if !tr.standing() {
		radius = core + min(math.Sqrt(tr.positionVariance), personRadius)/2
	}
	doubt := doubts[sweep.look(tr.position, radius)]
	if spacing := tr.position.Dist(sweep.Origin) * math.Abs(sweep.Step); spacing > 2*core {
		doubt *= core / spacing // it can hide between two beams
	}
	tr.doubt += doubt
	if t.replaced(tr) {
		tr.doubt++
	}
}

// replaced reports whether something that is seen now takes up the place of a track that is not.
func (t *Tracker) replaced(tr *track) bool {
	return slices.ContainsFunc(t.tracks, func(other *track) bool {
		return other.parts[0] != nil && !other.scenery &&
			other.position.Dist(tr.position) < max(other.core(&t.peer), tr.core(&t.peer), t.peer.Radius)+legRadius
	})
}

// expired reports whether a track is to be forgotten. One that is gone is no agent, but a walker is kept a little
// longer, to get its identity back.
func (t *track) expired(now float64) bool {
	const fewSightings = 3
	unseen := now - t.seen
	switch {
	case t.parts[0] != nil:
		return false
	case t.scenery, t.doubt > 0 && t.sightings < fewSightings:
		return true
	case t.standing():
		return t.doubt >= 1 || unseen > min(max(4*(t.seen-t.anchor.since), rememberMoving/2), rememberStanding)
	}
	return unseen > rememberMoving
}
