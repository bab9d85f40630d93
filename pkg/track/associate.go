package track

import (
	"cmp"
	"math"
	"slices"
)

const (
	longestStride = 0.8 // m between a person's legs
	gateSlack     = 0.1 // m beyond gateErrors, for a sudden turn
	gateErrors    = 3.0
	widestGate    = 1.2 // m
)

// claim is the hypothesis that a track shows as one blob, or as two legs.
type claim struct {
	track *track
	parts [2]*blob
	cost  float64 // the negative log likelihood, up to a constant
}

// associate gives blobs to tracks, the likeliest claims first.
func (t *Tracker) associate() {
	t.claims = t.claims[:0]
	for _, tr := range t.tracks {
		tr.parts, tr.missed = [2]*blob{}, tr.parts[0] == nil
		t.propose(tr)
	}
	slices.SortFunc(t.claims, func(a, b claim) int { return cmp.Compare(a.cost, b.cost) })
	for _, c := range t.claims {
		one, other := c.parts[0], c.parts[1]
		if c.track.parts[0] != nil || one.owner != nil || other != nil && other.owner != nil {
			continue
		}
		c.track.parts, one.owner = c.parts, c.track
		if other != nil {
			other.owner = c.track
		}
	}
}

// propose adds the claims that one track can make.
func (t *Tracker) propose(tr *track) {
	const mostNear = 12 // blobs, which bounds the number of pairs
	reach := max(tr.gate(0), tr.leap(t.now)) + tr.core(&t.peer) + longestStride/2
	near := t.near[:0]
	for i := range t.blobs {
		b := &t.blobs[i]
		if offset := b.middle.Sub(tr.position); offset.Dot(offset) > square(reach) {
			continue
		}
		if mismatch := t.mismatch(tr, b); !math.IsInf(mismatch, 1) {
			t.consider(tr, [2]*blob{b}, mismatch)
		}
		if !b.legSized() || len(near) == mostNear {
			continue
		}
		for _, other := range near {
			if mismatch := t.pairMismatch(tr, other, b); !math.IsInf(mismatch, 1) {
				t.consider(tr, [2]*blob{other, b}, mismatch)
			}
		}
		near = append(near, b)
	}
	t.near = near
}

func (t *Tracker) consider(tr *track, parts [2]*blob, mismatch float64) {
	position, noise := tr.locate(parts, &t.peer)
	distance := position.Dist(tr.position)
	if !t.plausible(tr, parts[0], distance, noise) {
		return
	}
	variance := tr.positionVariance + square(noise)
	// A heavy tail, as people turn more sharply than a Gaussian allows.
	const tail = 4.0
	surprise := (tail/2 + 1) * math.Log1p(square(distance)/variance/tail)
	// Where two tracks follow one thing, the older is to keep it.
	const youth = 2.0
	t.claims = append(t.claims, claim{tr, parts, surprise + math.Log(variance) + mismatch + youth/float64(tr.sightings)})
}

// plausible reports whether a thing can have got to a blob that is some distance from its predicted position. It leaps
// only to a place that was seen to be empty, and does not set off by hopping onto what was there before.
func (t *Tracker) plausible(tr *track, b *blob, distance, noise float64) bool {
	switch {
	case distance > tr.gate(noise):
		return distance <= tr.leap(t.now) && b.free() && t.past[0].look(b.middle.Vec, legRadius) >= silent
	case !tr.mobile && distance > gateSlack+noise && distance > tr.core(&t.peer):
		return t.past[0].look(b.middle.Vec, 0) != filled
	}
	return true
}

// gate is how far from its predicted position the thing may be found.
func (t *track) gate(noise float64) float64 {
	return min(gateSlack+gateErrors*math.Sqrt(t.positionVariance+square(noise)), widestGate)
}

// leap is how far a thing that may be a leg can turn up from where it was expected. A foot rests for half a second and
// then swings a whole stride, and a trouser leg may be too dark to show meanwhile.
func (t *track) leap(now float64) float64 {
	const briskWalk = 2.0 // m/s
	if hid := t.missed && t.doubt == 0; hid || t.kind == disc || t.scenery || t.seen-t.anchor.since > longRest || t.proven() {
		return 0
	}
	return min(longestStride*3/4+briskWalk*(now-t.seen), widestGate)
}

// mismatch is the cost of a blob's shape as all that shows of a track.
func (t *Tracker) mismatch(tr *track, b *blob) float64 {
	const unlike = 3.0
	looks, weight, body := t.peer.classify(b)
	sure := min(tr.evidence[tr.kind], unlike)
	switch {
	case tr.kind == disc && !b.round && b.misfit(tr.position, tr.girth.value) < surfaceNoise:
		return -sure
	case !body && tr.fast(&t.peer) && b.extent() < longestStride && b.free():
		return unlike
	case !body:
		return math.Inf(1)
	case looks == disc && tr.kind != turret:
		if ratio := b.radius / max(tr.core(&t.peer), legRadius); ratio > 2 {
			return math.Inf(1)
		}
		return 0
	case looks == tr.kind && tr.proven() && b.free():
		return -sure // a known turret keeps its speck from a passer-by who is a leg short
	case tr.kind == disc && looks == turret && b.misfit(tr.position, tr.girth.value) > gateSlack:
		return math.Inf(1)
	case looks == tr.kind:
		return 0
	case tr.kind == turret:
		weight = 1 // to be wider proves more than to look narrower
	case tr.kind == legs:
		weight /= 2
	}
	if looks != legs && tr.kind != legs && weight*sure >= unlike {
		return math.Inf(1)
	}
	return weight * sure
}

// thinner returns by how many standard deviations a blob is thinner than another, if all its width is seen.
func thinner(b, than *blob) float64 {
	const unevenLegs = 0.012 // m of radius
	if !b.free() {
		return 0
	}
	return max(min(than.radius, legRadius)-b.radius, 0) / (unevenLegs + b.spacing/4)
}

// pairMismatch is the cost of two blobs as a track's legs. It is negative for a good pair, which explains more than
// one blob does. Only of a known person will any two do.
func (t *Tracker) pairMismatch(tr *track, one, other *blob) float64 {
	const (
		bonus          = 3.0
		stance         = 0.25 // m between the legs of someone standing, and
		stridePerSpeed = 0.2  // s more when walking
	)
	apart := one.middle.Dist(other.middle.Vec)
	fast := tr.fast(&t.peer)
	switch {
	case apart > longestStride, tr.scenery:
		return math.Inf(1)
	case tr.isPerson(&t.peer), fast && tr.girth.value < personRadius:
	case tr.proven(), tr.kind == disc && tr.evidence[disc] > settled, !t.peer.twoLegs(one, other):
		return math.Inf(1)
	}
	usual := stance + stridePerSpeed*max(tr.velocity.Len(), math.Sqrt(tr.velocityVariance))
	if apart > 1.5*usual {
		return math.Inf(1)
	}
	return square(square(apart/usual)) + min(square(thinner(one, other)+thinner(other, one))/2, 2*bonus) - bonus
}
