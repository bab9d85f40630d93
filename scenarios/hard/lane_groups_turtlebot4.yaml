# The same with robots that cannot back up.
map: maps/lane.yaml
robot: turtlebot4
timeout: 300
groups:
  - {robots: 3, start: [1.8, 2.0, 0.0], goal: [9.6, 2.0], spacing: 0.9}
  - {robots: 3, start: [9.2, 2.0, 3.14], goal: [1.4, 2.0], spacing: 0.9}
