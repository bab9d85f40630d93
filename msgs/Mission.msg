# The goal in force. Latched.
std_msgs/Header header   # in the global frame
uint64 id                # new for every goal
bool active              # false once the goal is reached, cancelled or given up
geometry_msgs/Pose goal
