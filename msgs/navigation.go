package msgs

// LaserScan is sensor_msgs/LaserScan.
type LaserScan struct {
	Header                             Header
	AngleMin, AngleMax, AngleIncrement float32
	TimeIncrement, ScanTime            float32
	RangeMin, RangeMax                 float32
	Ranges, Intensities                []float32
}

func (*LaserScan) TypeName() string { return "sensor_msgs/msg/LaserScan" }

// Odometry is nav_msgs/Odometry.
type Odometry struct {
	Header       Header
	ChildFrameID string
	Pose         PoseWithCovariance
	Twist        TwistWithCovariance
}

func (*Odometry) TypeName() string { return "nav_msgs/msg/Odometry" }

// MapMetaData is nav_msgs/MapMetaData.
type MapMetaData struct {
	MapLoadTime   Time
	Resolution    float32
	Width, Height uint32
	Origin        Pose
}

// OccupancyGrid is nav_msgs/OccupancyGrid.
type OccupancyGrid struct {
	Header Header
	Info   MapMetaData
	Data   []int8
}

func (*OccupancyGrid) TypeName() string { return "nav_msgs/msg/OccupancyGrid" }

// Path is nav_msgs/Path.
type Path struct {
	Header Header
	Poses  []PoseStamped
}

func (*Path) TypeName() string { return "nav_msgs/msg/Path" }
