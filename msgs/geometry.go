package msgs

import (
	"math"

	"manyways/pkg/geom"
)

// Point is geometry_msgs/Point.
type Point struct{ X, Y, Z float64 }

// PointOf places a point on the floor.
func PointOf(v geom.Vec) Point { return Point{X: v.X, Y: v.Y} }

// Planar drops the height.
func (p Point) Planar() geom.Vec { return geom.Vec{X: p.X, Y: p.Y} }

// Vector3 is geometry_msgs/Vector3.
type Vector3 struct{ X, Y, Z float64 }

// Quaternion is geometry_msgs/Quaternion.
type Quaternion struct{ X, Y, Z, W float64 }

// Pose is geometry_msgs/Pose.
type Pose struct {
	Position    Point
	Orientation Quaternion
}

// PoseOf places a pose on the floor.
func PoseOf(p geom.Pose) Pose {
	sin, cos := math.Sincos(p.Yaw / 2)
	return Pose{PointOf(p.Vec), Quaternion{Z: sin, W: cos}}
}

// Planar keeps the position on the floor and the heading. The orientation need not be normalised.
func (p Pose) Planar() geom.Pose {
	q := p.Orientation
	return geom.Pose{Vec: p.Position.Planar(), Yaw: math.Atan2(2*(q.W*q.Z+q.X*q.Y), q.W*q.W+q.X*q.X-q.Y*q.Y-q.Z*q.Z)}
}

// PoseStamped is geometry_msgs/PoseStamped.
type PoseStamped struct {
	Header Header
	Pose   Pose
}

func (*PoseStamped) TypeName() string { return "geometry_msgs/msg/PoseStamped" }

// PoseWithCovariance is geometry_msgs/PoseWithCovariance.
type PoseWithCovariance struct {
	Pose       Pose
	Covariance [36]float64
}

// PoseWithCovarianceStamped is geometry_msgs/PoseWithCovarianceStamped.
type PoseWithCovarianceStamped struct {
	Header Header
	Pose   PoseWithCovariance
}

func (*PoseWithCovarianceStamped) TypeName() string {
	return "geometry_msgs/msg/PoseWithCovarianceStamped"
}

// Twist is geometry_msgs/Twist.
type Twist struct{ Linear, Angular Vector3 }

func (*Twist) TypeName() string { return "geometry_msgs/msg/Twist" }

// TwistOf gives a unicycle's velocity in its own frame.
func TwistOf(t geom.Twist) Twist { return Twist{Vector3{X: t.Linear}, Vector3{Z: t.Angular}} }

// Planar keeps what a unicycle can do.
func (t *Twist) Planar() geom.Twist { return geom.Twist{Linear: t.Linear.X, Angular: t.Angular.Z} }

// TwistStamped is geometry_msgs/TwistStamped.
type TwistStamped struct {
	Header Header
	Twist  Twist
}

func (*TwistStamped) TypeName() string { return "geometry_msgs/msg/TwistStamped" }

// TwistWithCovariance is geometry_msgs/TwistWithCovariance.
type TwistWithCovariance struct {
	Twist      Twist
	Covariance [36]float64
}

// Transform is geometry_msgs/Transform.
type Transform struct {
	Translation Vector3
	Rotation    Quaternion
}

// TransformOf returns the transform to a parent frame from the frame at the given pose in it.
func TransformOf(p geom.Pose) Transform {
	pose := PoseOf(p)
	return Transform{Vector3(pose.Position), pose.Orientation}
}

// TransformStamped is geometry_msgs/TransformStamped.
type TransformStamped struct {
	Header       Header
	ChildFrameID string
	Transform    Transform
}

// TFMessage is tf2_msgs/TFMessage.
type TFMessage struct{ Transforms []TransformStamped }

func (*TFMessage) TypeName() string { return "tf2_msgs/msg/TFMessage" }
