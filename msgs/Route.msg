# One way to the goal.
float64 probability
geometry_msgs/Point[] points  # the corners, from the robot to the goal
