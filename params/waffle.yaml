# TurtleBot 3 Waffle or Waffle Pi with an LDS-01 laser.
/**:
  ros__parameters:
    base_frame: base_footprint
    radius: 0.238  # m, round the axle centre
    max_speed: 0.26  # m/s
    max_turn_rate: 1.82  # rad/s
    max_acceleration: 2.5  # m/s²
    max_turn_acceleration: 3.2  # rad/s²
    max_reverse_distance: 1.0  # m
    command_delay: 0.1  # s
    turret_radius: 0.03  # m, all that another robot's laser sees of this one
    laser_x: -0.064  # m

    # Read by the simulators only.
    wheel_separation: 0.287  # m
    wheel_radius: 0.033  # m
    laser_frame: base_scan
    laser_yaw: 0.0  # rad
    laser_height: 0.132  # m
    laser_rate: 5.0  # Hz
    laser_beams: 360  # in a full turn
    laser_angle_min: 0.0  # rad
    laser_range_min: 0.12  # m
    laser_range_max: 3.5  # m
    laser_noise: 0.01  # m
    laser_no_return: "zero"
