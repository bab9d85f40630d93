// Package msgs holds the Go form of every ROS 2 message that Manyways sends or receives.
// Fields stand in the order of the message definition, which is their order on the wire.
package msgs

import "time"

// Message is a pointer to a ROS 2 message. Once published, a message is shared and must not be changed.
type Message interface {
	// TypeName returns the ROS type, such as "sensor_msgs/msg/LaserScan". It works on a nil pointer.
	TypeName() string
}

// Time is builtin_interfaces/Time.
type Time struct {
	Sec     int32
	Nanosec uint32
}

// Stamp converts a Go time.
func Stamp(t time.Time) Time { return Time{int32(t.Unix()), uint32(t.Nanosecond())} }

// Time converts to a Go time.
func (t Time) Time() time.Time { return time.Unix(int64(t.Sec), int64(t.Nanosec)) }

// Header is std_msgs/Header.
type Header struct {
	Stamp   Time
	FrameID string
}

// Clock is rosgraph_msgs/Clock.
type Clock struct{ Clock Time }

func (*Clock) TypeName() string { return "rosgraph_msgs/msg/Clock" }
