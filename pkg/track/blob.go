package track

import (
	"math"

	"manyways/pkg/geom"
)

const (
	rangeNoise    = 0.012 // m
	widestLeg     = 0.2   // m
	widestFoot    = 0.3   // m
	widestPerson  = 0.55  // m, with both legs together or in a coat
	largestRadius = 1.5   // m; anything flatter is a wall
	roundWithin   = 0.018 // m, root mean square
)

// blob is the near side of one thing.
type blob struct {
	hits    []hit
	laser   geom.Vec
	turn    float64 // from one beam to the next
	middle  hit
	spacing float64 // between beams at the blob
	width   float64 // across the beams, from the first hit to the last
	sides   [2]side // at the first hit and the last
	radius  float64 // the best guess from this sweep alone
	round   bool    // it has enough hits to tell, and they lie on a circle of that radius
	owner   *track
}

func newBlob(sweep *Sweep, hits []hit) blob {
	first, last := hits[0], hits[len(hits)-1]
	b := blob{hits: hits, laser: sweep.Origin, turn: sweep.Step, middle: hits[len(hits)/2]}
	b.spacing = b.middle.length * math.Abs(sweep.Step)
	b.width = float64(last.beam-first.beam) * b.spacing
	b.sides = [2]side{sideOf(sweep, first, -1), sideOf(sweep, last, +1)}
	b.radius = (b.width + b.spacing) / 2
	if !pathWithin(hits, 3*largestRadius) {
		return b
	}
	if b.free() {
		// The beams that graze a disc give its radius better than a fit to noisy ranges does.
		sine := math.Sin(min(float64(last.beam-first.beam+1)*math.Abs(sweep.Step)/2, 1))
		b.radius = b.middle.length * sine / (1 - sine)
		b.round = len(hits) > 2 && b.radius < largestRadius && b.misfit(b.centre(b.radius, b.middle.Vec), b.radius) < roundWithin
	}
	if !b.round && b.width > widestLeg {
		b.fitArc()
	}
	return b
}

// side is how a blob ends.
type side int

const (
	open     side = iota // at its outline: the next beam goes past
	shadowed             // behind something else, or at the limit of the laser
	attached             // against something just as far away
)

func sideOf(sweep *Sweep, end hit, direction int) side {
	const (
		clearlyFarther = 0.05 // m
		clearlyNearer  = 0.25 // m
		fringe         = 0.15 // m of the laser's reach, in which the rest of a thing may be too far to see
		mostSkipped    = 30   // beams
	)
	for skipped := range max(skippable, int(min(widestJoin/end.length/math.Abs(sweep.Step), mostSkipped))) + 1 {
		switch next := sweep.rangeOf(end.beam + direction*(skipped+1)); {
		case math.IsInf(next, 1):
		case next > end.length+clearlyFarther:
			return open
		case next > end.length-clearlyNearer:
			return attached
		case skipped > skippable:
			return open
		default:
			return shadowed
		}
	}
	if end.length > sweep.Reach-fringe {
		return shadowed
	}
	return open
}

// free reports whether the blob stands in front of whatever is on either side, so that its whole width is seen.
func (b *blob) free() bool { return b.sides == [2]side{open, open} }

// legSized reports whether the blob could be one leg.
func (b *blob) legSized() bool {
	return b.extent() <= widestFoot && b.sides != [2]side{attached, attached}
}

// flat reports whether the blob is a straight piece too long for two legs.
func (b *blob) flat() bool {
	const longest, straight = 0.3, 0.012 // m
	first, along := b.hits[0], b.hits[len(b.hits)-1].Sub(b.hits[0].Vec)
	if len(b.hits) < 3 || along.Len() < longest {
		return false
	}
	var sum, squares float64
	along = along.Unit()
	for _, h := range b.hits {
		aside := along.Cross(h.Sub(first.Vec))
		sum, squares = sum+aside, squares+square(aside)
	}
	count := float64(len(b.hits))
	return squares/count-square(sum/count) < square(straight)
}

// extent is the distance between the blob's ends, which exceeds its width when it is seen at a slant.
func (b *blob) extent() float64 { return b.hits[0].Dist(b.hits[len(b.hits)-1].Vec) }

// centre returns the middle of a disc of the given radius that shows this blob. Where both sides are cut off, the
// hits do not tell its bearing, and the nearest possible one to that of expected is taken.
func (b *blob) centre(radius float64, expected geom.Vec) geom.Vec {
	first, last := b.hits[0], b.hits[len(b.hits)-1]
	toFirst := first.Sub(b.laser).Scale(1 / first.length)
	toLast := last.Sub(b.laser).Scale(1 / last.length)
	axis := toFirst.Add(toLast).Unit()
	distance := b.middle.length + radius
	if unseen := radius/distance - float64(last.beam-first.beam+1)*math.Abs(b.turn)/2; unseen > 0 && !b.free() {
		var aside float64
		switch {
		case b.sides[0] == open:
			aside = math.Copysign(unseen, b.turn)
		case b.sides[1] == open:
			aside = -math.Copysign(unseen, b.turn)
		default:
			aside = min(max(axis.Cross(expected.Sub(b.laser))/distance, -unseen), unseen)
		}
		axis = axis.Add(axis.Left().Scale(aside)).Unit()
	}
	// Each hit gives the distance, and gives it best where the surface faces the laser.
	var sum, weights float64
	for _, h := range b.hits {
		offset := h.Sub(b.laser)
		across := axis.Cross(offset)
		depth := math.Sqrt(max(radius*radius-across*across, 0))
		weight := depth + radius/10
		sum, weights = sum+weight*(axis.Dot(offset)+depth), weights+weight
	}
	return b.laser.Add(axis.Scale(sum / weights))
}

// noise returns the standard deviation of centre.
func (b *blob) noise(radius float64) float64 {
	const (
		perSpacing = 0.25
		perUnseen  = 0.25
	)
	variance := square(rangeNoise)/float64(len(b.hits)) + square(perSpacing*b.spacing)
	if !b.free() {
		variance += square(perUnseen * max(2*radius-b.width, 0))
	}
	return math.Sqrt(variance)
}

// misfit returns the root mean square distance of the hits from a circle.
func (b *blob) misfit(centre geom.Vec, radius float64) float64 {
	sum := 0.0
	for _, h := range b.hits {
		sum += square(h.Dist(centre) - radius)
	}
	return math.Sqrt(sum / float64(len(b.hits)))
}

// fitArc takes the blob for part of a disc if Kåsa's least-squares circle fits it and bulges well toward the laser.
func (b *blob) fitArc() {
	const (
		fewestHits = 8
		leastChord = 1.4 // radii, which is a quarter of the circle
	)
	if len(b.hits) < fewestHits {
		return
	}
	var mean, moment geom.Vec
	for _, h := range b.hits {
		mean = mean.Add(h.Vec)
	}
	count := float64(len(b.hits))
	mean = mean.Scale(1 / count)
	var xx, xy, yy float64
	for _, h := range b.hits {
		d := h.Sub(mean)
		xx, xy, yy = xx+d.X*d.X, xy+d.X*d.Y, yy+d.Y*d.Y
		moment = moment.Add(d.Scale(d.Dot(d) / 2))
	}
	offset := geom.Vec{X: yy*moment.X - xy*moment.Y, Y: xx*moment.Y - xy*moment.X}.Scale(1 / (xx*yy - xy*xy))
	radius := math.Sqrt(offset.Dot(offset) + (xx+yy)/count)
	if radius < largestRadius && b.extent() > leastChord*radius && offset.Dot(mean.Sub(b.laser)) > 0 &&
		b.misfit(mean.Add(offset), radius) < roundWithin {
		b.radius, b.round = radius, true
	}
}

func square(x float64) float64 { return x * x }
