package assigner

import (
	"manyways/msgs"
	"manyways/pkg/assign"
	"manyways/pkg/route"
)

func (a *assigner) send(offer assign.Offer, chosen int) {
	a.pending, a.present = false, &offer.Routes[chosen]
	message := &msgs.Routes{Header: a.header(), MissionID: a.mission.ID, Chosen: uint32(chosen)}
	for i, r := range offer.Routes {
		points := make([]msgs.Point, len(r.Points))
		for k, point := range r.Points {
			points[k] = msgs.PointOf(point)
		}
		message.Routes = append(message.Routes, msgs.Route{Probability: offer.Probabilities[i], Points: points})
	}
	a.publishRoutes(message)
	a.report(msgs.StatusWorking, "")
}

func (a *assigner) sendOnly(r route.Route) {
	a.send(assign.Offer{Routes: []route.Route{r}, Probabilities: []float64{1}}, 0)
}

func (a *assigner) fail(err error) {
	a.pending = false
	a.report(msgs.StatusFailed, err.Error())
}

// report sends a status if it differs from the last.
func (a *assigner) report(state uint8, reason string) {
	status := msgs.Status{MissionID: a.mission.ID, Node: "assigner", State: state, Reason: reason}
	if status != a.status {
		a.status = status
		status.Header = a.header()
		a.publishStatus(&status)
	}
}

func (a *assigner) header() msgs.Header {
	return msgs.Header{Stamp: msgs.Stamp(a.node.Now()), FrameID: a.frames.Global()}
}
