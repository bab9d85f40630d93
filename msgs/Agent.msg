# A person, a robot or some other body that the map does not show.
uint32 id
geometry_msgs/Point position
geometry_msgs/Vector3 velocity
float64 radius  # m, of a disc that holds the whole body, seen or not
bool peer       # it looks and moves like a robot of this fleet
float64 still   # s for which it has stood in one place
float64 unseen  # s since the laser last hit it
