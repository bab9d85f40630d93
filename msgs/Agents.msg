# All that one scan shows and the map does not.
std_msgs/Header header           # the scan's stamp, in the odometry frame
Agent[] agents
geometry_msgs/Point[] obstacles  # returns from things that are no agent, such as a shut door
