# Where to be over the next seconds. A repeated point is a wait.
std_msgs/Header header  # the time of the first point, in the odometry frame
uint64 mission_id
float64 step            # s between points
geometry_msgs/Point[] points
