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
func (t *Tracker) follow(tr *track, sweep *Sweep, mapped bool) {
	tr.recognise(&t.peer)
	position, noise := tr.locate(tr.parts, &t.peer)
	if leap := position.Dist(tr.position); leap > tr.gate(noise) && tr.kind != disc {
		tr.positionVariance += square(leap / 2) // one foot of a stride says little of the speed
		if leap > longestStride/2 {
			tr.stepUntil = t.now + longRest
			tr.velocityVariance += square(leap)
			tr.covariance += square(leap) / 2
		}
	} else if tr.parts[1] == nil && tr.stepping() && position.Dist(tr.anchor.place) > longestStride/2 {
		tr.stepUntil = t.now + longRest
	}
	onward := position.Sub(tr.anchor.place).Dot(tr.velocity) >= 0
	tr.observe(position, math.Sqrt(square(noise)+square(t.blur*tr.parts[0].middle.length)), t.now)
	t.watchForMotion(tr, sweep, onward, mapped)
	if part := tr.parts[0]; standsAlone(part) || tr.mobile {
		tr.alone.add(1, 1)
	} else if (tr.scenery || !mapped) && (part.sides[0] == attached || part.sides[1] == attached) {
		tr.alone.add(0, 1)
	}
	tr.scenery = tr.alone.value < 0.5
}

// watchForMotion believes that a thing moves once it has moved on twice, each time leaving a place empty or entering one
// that was. The lit part of a wall wanders too, between moving shadows, and a track can hop along a row of chair legs.
// Both give themselves away by being where something was before.
func (t *Tracker) watchForMotion(tr *track, sweep *Sweep, onward, mapped bool) {
	const (
		convinced  = 2
		mostCredit = 4
	)
	surface, before := tr.parts[0].middle, &t.past[0]
	if !tr.anchor.strayed && tr.anchor.since != t.now && (tr.resting() || tr.leastSpeed() < creeping/2) {
		if tr.resting() && (!tr.mobile || t.now-tr.anchor.since > longRest) {
			tr.mobile, tr.credit, tr.origin = false, 0, surface.Vec
		}
		return
	}
	blur := t.blur * surface.length
	travelled := tr.velocity.Len() * sweep.Stamp.Sub(before.Stamp).Seconds()
	switch was := before.look(surface.Vec, blur); {
	case !onward && !tr.mobile:
		tr.credit = min(tr.credit, 1)
	case !tr.mobile && tr.stepping() && tr.anchor.since != t.now:
	case vacant(was, tr):
		tr.credit = min(tr.credit+1, mostCredit)
	case was == filled && !tr.stepping() && travelled > tr.core(&t.peer)+widestLeg:
		tr.credit = max(tr.credit-1, 0)
	case tr.mobile:
	case tr.credit == 0 && tr.anchor.strayed, was == hidden && mapped && !tr.scenery && tr.sightings > convinced, was != filled && vacant(sweep.look(tr.origin, blur), tr):
		tr.credit++
	}
	tr.mobile = tr.credit >= convinced || tr.mobile && tr.credit > 0
	tr.moved = tr.moved || tr.mobile
}

// vacant reports whether a view proves a place to be empty. Along a dark or slanting wall, silence proves nothing.
func vacant(v view, tr *track) bool {
	return v == empty || v == silent && (tr.parts[0].free() || tr.parts[1] != nil && tr.parts[1].free())
}

// standsAlone reports whether a blob is surely a thing by itself.
func standsAlone(b *blob) bool { return b.round || b.free() && !nearWall(b) }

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
			if b.owner = t.bodyUnder(b); b.owner != nil {
				continue
			}
			if _, _, body := t.peer.classify(b); body && len(t.tracks) < maxTracks {
				t.begin([2]*blob{b, t.otherLeg(i)}, t.isScenery(b, mapped))
			}
		}
	}
}

// bodyUnder finds the track that a stray blob is part of: a beam that grazed a disc, a piece beyond a shadow, a foot.
func (t *Tracker) bodyUnder(b *blob) *track {
	const onRim = 0.035 // m
	for _, tr := range t.tracks {
		if tr.parts[0] == nil || tr.scenery || b.middle.Dist(tr.position) > tr.core(&t.peer)+onRim {
			continue
		}
		if tr.kind == disc && b.misfit(tr.position, tr.girth.value) < onRim || tr.isPerson(&t.peer) && b.legSized() {
			return tr
		}
	}
	return nil
}

// otherLeg finds a partner for a new blob among the next two, as a turret may stand between a person's legs.
func (t *Tracker) otherLeg(index int) *blob {
	const usualStride = 0.5 // m
	one := &t.blobs[index]
	for i := index + 1; i < min(index+3, len(t.blobs)) && one.legSized(); i++ {
		other := &t.blobs[i]
		if other.owner == nil && other.legSized() && one.middle.Dist(other.middle.Vec) < usualStride && t.peer.twoLegs(one, other) {
			return other
		}
	}
	return nil
}

// isScenery reports whether a new blob is likelier a piece of something large than a body. With a map, whatever is
// clear of the walls is a body, unless it lies where something long was just now.
func (t *Tracker) isScenery(b *blob, mapped bool) bool {
	const beside = 0.12 // m
	switch {
	case b.round || b.free():
		return false
	case !mapped || nearWall(b) && b.sides[0] != open && b.sides[1] != open:
		return true
	}
	return slices.ContainsFunc(t.obstacles[:t.structural], func(o geom.Vec) bool { return o.Dist(b.middle.Vec) < beside })
}

func (t *Tracker) begin(parts [2]*blob, scenery bool) {
	var tr *track
	if last := len(t.spare) - 1; last >= 0 {
		tr, t.spare = t.spare[last], t.spare[:last]
	} else {
		tr = new(track)
	}
	t.lastID++
	*tr = track{id: t.lastID, parts: parts, scenery: scenery && parts[1] == nil, origin: parts[0].middle.Vec}
	tr.position = tr.origin
	tr.alone.add(boolToFloat(!tr.scenery), 1)
	tr.weigh(&t.peer)
	position, noise := tr.locate(parts, &t.peer)
	tr.start(position, noise, t.now)
	for _, part := range parts {
		if part != nil {
			part.owner = tr
		}
	}
	t.tracks = append(t.tracks, tr)
}

// merge ends the younger of two tracks that follow one person.
func (t *Tracker) merge() {
	const widestStance = 0.4 // m
	for i, older := range t.tracks {
		if older.parts[0] == nil || older.kind != legs {
			continue
		}
		for _, younger := range t.tracks[i+1:] {
			apart := younger.position.Sub(older.position)
			if younger.parts[0] == nil || apart.Dot(apart) > square(widestStance) {
				continue
			}
			switch one, other := older.parts[0], younger.parts[0]; {
			case younger.proven():
			case older.parts[1] == nil && younger.parts[1] == nil && one.legSized() && other.legSized() && (t.peer.twoLegs(one, other) || older.thick(&t.peer) && other.free()):
				older.shift(apart.Scale(0.5))
				older.parts[1], older.paired = other, true
				younger.yield(older)
			case older.isPerson(&t.peer): // an arm, or the hem of a coat
				younger.yield(older)
			}
		}
	}
}

// yield gives a track's blobs to another, which leaves it to expire.
func (t *track) yield(to *track) {
	for _, part := range t.parts {
		if part != nil {
			part.owner = to
		}
	}
	t.parts, t.scenery = [2]*blob{}, true
}

// miss weighs the absence of a track from a sweep.
func (t *Tracker) miss(tr *track, sweep *Sweep) {
	doubts := [...]float64{hidden: 0, filled: 0.2, silent: 0.34, empty: 0.5}
	core := tr.core(&t.peer)
	radius := min(core+t.peer.MaxSpeed*(t.now-tr.seen)/2, max(core/2, widestLeg/2))
	if !tr.standing() {
		radius = core + min(math.Sqrt(tr.positionVariance), personRadius)/2
	}
	doubt := doubts[sweep.look(tr.position, radius)]
	if spacing := tr.position.Dist(sweep.Origin) * math.Abs(sweep.Step); spacing > 2*core {
		doubt *= core / spacing // it can hide between two beams
	}
	const fewSightings = 3
	if tr.doubt += doubt; doubt > 0 && tr.sightings < fewSightings {
		tr.doubt++
	}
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
	unseen := now - t.seen
	switch {
	case t.parts[0] != nil:
		return false
	case t.scenery:
		return true
	case t.standing():
		return unseen > rememberMoving/2 && (t.doubt >= 1 || unseen > min(4*(t.seen-t.anchor.since), rememberStanding))
	}
	return unseen > rememberMoving
}
