# Two long files meet in a lane one robot wide. The first to back out take the places that the rest need.
map: maps/lane.yaml
robot: burger
timeout: 300
groups:
  - {robots: 6, start: [1.8, 2.0, 0.0], goal: [9.5, 2.0]}
  - {robots: 6, start: [9.2, 2.0, 3.14], goal: [1.5, 2.0]}
