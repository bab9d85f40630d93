# Two robots meet exactly head-on. Both should keep right.
map: maps/hall.yaml
robot: burger
timeout: 200
groups:
  - {robots: 1, start: [1.0, 4.0, 0.0], goal: [7.0, 4.0]}
  - {robots: 1, start: [7.0, 4.0, 3.14], goal: [1.0, 4.0]}
