# Two robots reach a crossing at the same moment.
map: maps/plus.yaml
robot: burger
timeout: 200
groups:
  - {robots: 1, start: [2.0, 4.5, 0.0], goal: [8.0, 4.5]}
  - {robots: 1, start: [4.5, 2.0, 1.57], goal: [4.5, 8.0]}
