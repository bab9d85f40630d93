# The only way to the goal is shut. The robot should stop and say so.
map: maps/lane.yaml
robot: burger
timeout: 200
groups:
  - {robots: 1, start: [1.5, 2.0], goal: [9.5, 2.0]}
obstacles:
  - {at: [6.0, 2.0], radius: 0.25}
