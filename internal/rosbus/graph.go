//go:build ros2

package rosbus

import (
	"errors"
	"path"
	"slices"

	"go.uber.org/zap"

	"manyways/internal/bus"
	"manyways/internal/rcl"
)

// requestDepth is how many requests to one service may wait for a busy node.
const requestDepth = 100

func (m *member) Resolve(topic string) string { return m.robot.topics.resolve(topic) }

func (m *member) Subscribers(topic string) []bus.Endpoint {
	return m.endpoints(m.robot.ros.Subscribers(m.Resolve(topic)))
}

func (m *member) Publishers(topic string) []bus.Endpoint {
	return m.endpoints(m.robot.ros.Publishers(m.Resolve(topic)))
}

func (m *member) endpoints(found []rcl.Endpoint, err error) []bus.Endpoint {
	complain(m.log, "reading the ROS graph", err)
	endpoints := make([]bus.Endpoint, len(found))
	for i, endpoint := range found {
		endpoints[i] = bus.Endpoint{Node: endpoint.Node, TypeName: endpoint.TypeName}
	}
	return endpoints
}

func (m *member) HasNode(name string) bool {
	nodes, err := m.robot.ros.Nodes()
	complain(m.log, "reading the ROS graph", err)
	return slices.Contains(nodes, path.Join(m.Namespace(), name))
}

func (m *member) Serve(name, typeName string, blank func() any, handle func(any, func(any))) (withdraw func(), err error) {
	requests := &lane{depth: requestDepth}
	service, err := m.robot.ros.Serve(name, typeName, blank, func(request any, reply func(any) error) {
		m.mailbox.post(requests, func() {
			handle(request, func(response any) {
				go func() { complain(m.log, "answering "+name, reply(response)) }() // it may wait for discovery
			})
		})
	})
	if err != nil {
		return nil, err
	}
	return func() { complain(m.log, "withdrawing "+name, service.Close()) }, nil
}

// complain logs an error that the robot can go on after.
func complain(log *zap.Logger, doing string, err error) {
	if err != nil && !errors.Is(err, rcl.ErrClosed) {
		log.Warn(doing + ": " + err.Error())
	}
}
