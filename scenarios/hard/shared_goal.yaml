# Two robots have one goal. The later one should stop short of it and say so.
map: maps/hall.yaml
robot: burger
timeout: 200
groups:
  - {robots: 1, start: [2.0, 4.0], goal: [5.0, 4.0]}
  - {robots: 1, start: [5.0, 0.5, 1.57], goal: [5.0, 4.0]}
