package assign

import (
	"maps"
	"slices"

	"manyways/pkg/geom"
	"manyways/pkg/route"
)

// pressures scale the tolls with which new routes are sought. A high one finds ways that share nothing with those in
// use, and a low one ways round the worst places only.
var pressures = [...]float64{1, 0.25, 0.06}

// spread begins with the cheapest route. It then adds the route that is cheapest under the congestion that the present
// probabilities would cause, and solves again, until no new route helps.
func (p *Planner) spread(trip *route.Trip, robots int, tolls route.Tolls) Offer {
	if !p.ReliefRoutes {
		return p.share(trip.Cheapest(p.Classes, tolls), robots, tolls)
	}
	offer := Offer{trip.Cheapest(1, tolls), []float64{1}}
	for _, pressure := range pressures {
		for tries := 0; tries < p.Classes && offer.inUse() < p.Classes; tries++ {
			found := trip.Cheap(p.congestionTolls(offer, robots, pressure, tolls))
			if slices.ContainsFunc(offer.Routes, func(r route.Route) bool { return p.Atlas.SameAisles(r.Points, found.Points) }) {
				break
			}
			offer = p.share(append(offer.trimmed(p.Classes-1), found), robots, tolls)
			if offer.Probabilities[len(offer.Routes)-1] == 0 {
				break
			}
		}
	}
	return offer
}

// share finds the probabilities that give the least mean travel time.
func (p *Planner) share(routes []route.Route, robots int, tolls route.Tolls) Offer {
	costs := p.Costs(routes, tolls)
	if p.KeepRight {
		for i := 1; i < len(routes); i++ {
			costs.Alone[i] += p.oncomingCost(routes[i], routes[0])
		}
	}
	return Offer{routes, costs.Probabilities(robots, Complete, Average)}
}

// oncomingCost compares a route with the cheapest one for meeting robots that make the trip the other way.
// Where the two run through different corridors, those robots lean to their right by this same rule.
func (p *Planner) oncomingCost(r, cheapest route.Route) float64 {
	shared, cost := neckSetOf(r), 0.0
	for _, neck := range cheapest.Necks {
		if !shared.has(neck) {
			cost += p.oncomingDelay(neck)
		}
	}
	if sweptArea(r.Points) > sweptArea(cheapest.Points) {
		return -cost
	}
	return cost
}

func (p *Planner) oncomingDelay(neck route.Neck) float64 {
	return p.OncomingWeight * route.NeckSpacing / p.Speed / p.lanes(neck.Width)
}

// sweptArea is greater for that one of two paths with the same ends which lies more to the right.
func sweptArea(path geom.Path) float64 {
	area := 0.0
	for i := 2; i < len(path); i++ {
		area += path[i-1].Sub(path[0]).Cross(path[i].Sub(path[0])) / 2
	}
	return area
}

// congestionTolls prices the necks in use by the delay that one more robot there would suffer and cause.
func (p *Planner) congestionTolls(offer Offer, robots int, pressure float64, fixed route.Tolls) route.Tolls {
	tolls := make(route.Tolls, len(fixed)+len(offer.Routes)*len(offer.Routes[0].Necks))
	maps.Copy(tolls, fixed)
	density, weight := p.crowding()
	for i, r := range offer.Routes {
		if offer.Probabilities[i] == 0 {
			continue
		}
		for _, neck := range r.Necks {
			delay := pressure * 2 * float64(robots-1) * p.queueDelay(neck.Width)
			if p.KeepRight {
				delay += p.oncomingDelay(neck)
			}
			toll := delay * p.Speed
			if weight > 0 {
				toll += weight * density.At(neck.Left.Lerp(neck.Right, 0.5)) * route.NeckSpacing
			}
			tolls[neck.ID] += offer.Probabilities[i] * toll
		}
	}
	return tolls
}

func (o Offer) inUse() int {
	count := 0
	for _, probability := range o.Probabilities {
		if probability > 0 {
			count++
		}
	}
	return count
}

// trimmed returns at most so many routes, dropping the last unused one if need be.
func (o Offer) trimmed(most int) []route.Route {
	for i := len(o.Routes) - 1; i >= 0 && len(o.Routes) > most; i-- {
		if o.Probabilities[i] == 0 {
			return slices.Delete(o.Routes, i, i+1)
		}
	}
	return o.Routes
}
