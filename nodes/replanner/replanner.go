// Package replanner is the node that turns the chosen route and each scan's agents into a trajectory.
package replanner

import (
	"fmt"
	"time"

	"manyways/internal/agentmsg"
	"manyways/internal/bus"
	"manyways/internal/robot"
	"manyways/internal/tf"
	"manyways/internal/topic"
	"manyways/internal/worldmap"
	"manyways/msgs"
	"manyways/pkg/geom"
	"manyways/pkg/gridmap"
	"manyways/pkg/replan"
)

const (
	statusPeriod   = 500 * time.Millisecond
	blockagePeriod = time.Second
	headway        = 0.3 // m along the route that count as progress
)

type parameters struct {
	robot.Body
	Margin   float64 `param:"plan_margin" unit:"m" min:"0.005" max:"1" doc:"The least gap that a plan leaves to people and robots. Read for each new route."`
	Horizon  float64 `param:"horizon" unit:"s" min:"1" max:"10" doc:"How far ahead motion is predicted and searched. Read for each new route."`
	Patience float64 `param:"patience" unit:"s" min:"1" doc:"A goal is given up after being hindered this long without getting nearer."`
}

type replanner struct {
	node   bus.Node
	params parameters
	frames *tf.Listener

	publishTrajectory func(*msgs.Trajectory)
	publishBlockage   func(*msgs.Blockage)
	publishStatus     func(*msgs.Status)

	walls   *gridmap.Map
	mission *msgs.Mission
	routes  *msgs.Routes
	run     *run // nil until all three fit together
	scene   replan.Scene
}

// run is the state of following one route.
type run struct {
	planner                  *replan.Planner
	nearest                  float64 // the least distance that has remained
	hindered                 float64 // seconds since then
	planned                  time.Time
	reason                   string
	statusSent, blockageSent time.Time
}

// Start runs the replanner on a bus.
func Start(n bus.Node) error {
	r := &replanner{
		node:              n,
		params:            parameters{Margin: 0.02, Horizon: 3.5, Patience: 90},
		publishTrajectory: topic.Trajectory.Advertise(n),
		publishBlockage:   topic.Blockage.Advertise(n),
		publishStatus:     topic.Status.Advertise(n),
	}
	err := n.Declare(&r.params)
	if err != nil {
		return err
	}
	if r.frames, err = tf.Listen(n); err != nil {
		return err
	}
	topic.Mission.Subscribe(n, func(mission *msgs.Mission) { r.mission = mission; r.restart() })
	topic.Routes.Subscribe(n, func(routes *msgs.Routes) { r.routes = routes; r.restart() })
	topic.Agents.Subscribe(n, r.onAgents)
	return worldmap.Watch(n, func(walls *gridmap.Map) { r.walls = walls; r.restart() })
}

func (r *replanner) restart() {
	r.run = nil
	if r.walls == nil || r.mission == nil || r.routes == nil || !r.mission.Active || r.routes.MissionID != r.mission.ID {
		return
	}
	route, err := r.chosenRoute()
	if err != nil {
		r.node.Log().Warn("route ignored: " + err.Error())
		return
	}
	config := replan.Config{
		Radius: r.params.Radius, Speed: r.params.MaxSpeed, TurnRate: r.params.MaxTurnRate,
		Margin: r.params.Margin, Horizon: r.params.Horizon,
	}
	r.run = &run{planner: replan.New(r.walls, route, config, r.node.Rand()), nearest: route.Length(), planned: r.node.Now()}
}

func (r *replanner) chosenRoute() (geom.Path, error) {
	if int(r.routes.Chosen) >= len(r.routes.Routes) || len(r.routes.Routes[r.routes.Chosen].Points) == 0 {
		return nil, fmt.Errorf("number %d of %d is missing or empty", r.routes.Chosen, len(r.routes.Routes))
	}
	var route geom.Path
	for _, point := range r.routes.Routes[r.routes.Chosen].Points {
		if r.walls.Occupancy(r.walls.CellAt(point.Planar())) == gridmap.Unknown && len(route) > 0 || !point.Planar().Finite() {
			return nil, fmt.Errorf("its point %v, %v is off the map", point.X, point.Y)
		}
		route = append(route, point.Planar())
	}
	return route, nil
}

// onAgents plans once for each scan. Where tf is missing it stays silent: the controller then stops, and says why.
func (r *replanner) onAgents(agents *msgs.Agents) {
	odomInMap := agents.Alignment.Planar() // the scan laid on the map places the walls better than a localizer does
	if r.run == nil || !agents.Aligned {
		return
	}
	base, err := r.frames.Lookup(r.frames.Odom(), r.frames.Base(), agents.Header.Stamp.Time())
	if err != nil {
		return
	}
	r.scene = replan.Scene{
		Time:      agents.Header.Stamp.Time(),
		Pose:      odomInMap.Compose(base.Planar()),
		Agents:    agentmsg.Agents(r.scene.Agents[:0], agents, odomInMap),
		Obstacles: agentmsg.Obstacles(r.scene.Obstacles[:0], agents, odomInMap),
	}
	plan := r.run.planner.Plan(r.scene)

	mapInOdom, points := odomInMap.Inverse(), make([]msgs.Point, len(plan.Points))
	for i, point := range plan.Points {
		points[i] = msgs.PointOf(mapInOdom.Apply(point))
	}
	header := msgs.Header{Stamp: agents.Header.Stamp, FrameID: r.frames.Odom()}
	r.publishTrajectory(&msgs.Trajectory{Header: header, MissionID: r.mission.ID, Step: plan.Step, Points: points})
	r.report(plan)
}
