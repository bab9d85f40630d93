# Something that the map lacks covers the goal. The robot should stop beside it and say so.
map: maps/hall.yaml
robot: burger
timeout: 200
groups:
  - {robots: 1, start: [2.0, 4.0], goal: [5.0, 4.0]}
obstacles:
  - {at: [5.0, 4.0], radius: 0.4}
