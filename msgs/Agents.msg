# All that one scan shows and the map does not.
std_msgs/Header header           # the scan's stamp, in the odometry frame
Agent[] agents
geometry_msgs/Point[] obstacles  # returns from things that are no agent, such as a shut door
bool aligned                     # false without a map, or without a pose on it
geometry_msgs/Pose alignment     # of the header's frame on the map: tf's, refined until the scan lies on the walls
