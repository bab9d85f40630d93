# Two robots meet in a lane one robot wide, which has a single bay.
map: maps/bay.yaml
robot: burger
timeout: 200
groups:
  - {robots: 1, start: [1.0, 0.75, 0.0], goal: [8.5, 0.75]}
  - {robots: 1, start: [8.0, 0.75, 3.14], goal: [0.5, 0.75]}
