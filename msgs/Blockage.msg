# A place where the chosen route cannot be passed, from wall to wall. Repeated while it lasts.
std_msgs/Header header  # in the global frame
uint64 mission_id
geometry_msgs/Point position
float64 delay           # s that passing here is expected to cost
bool astray             # nothing is in the way: the robot is too far off its route, and needs one from where it is
