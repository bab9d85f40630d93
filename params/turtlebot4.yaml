# TurtleBot 4 with an RPLIDAR A1M8. Its base refuses to back up more than a short way.
/**:
  ros__parameters:
    base_frame: base_link
    radius: 0.171  # m, round the axle centre
    max_speed: 0.306  # m/s
    max_turn_rate: 1.9  # rad/s
    max_acceleration: 0.9  # m/s²
    max_turn_acceleration: 7.725  # rad/s²
    max_reverse_distance: 0.05  # m
    command_delay: 0.1  # s
    turret_radius: 0.03  # m, all that another robot's laser sees of this one
    laser_x: -0.04  # m

    # Read by the simulators only.
    wheel_separation: 0.233  # m
    wheel_radius: 0.03575  # m
    laser_frame: rplidar_link
    laser_yaw: 1.5708  # rad
    laser_height: 0.193  # m
    laser_rate: 7.7  # Hz
    laser_beams: 720  # in a full turn
    laser_angle_min: -3.1329  # rad
    laser_range_min: 0.15  # m
    laser_range_max: 12.0  # m
    laser_noise: 0.01  # m
    laser_no_return: "inf"
