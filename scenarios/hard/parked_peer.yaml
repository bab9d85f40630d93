# A Waffle is parked in the way. A laser sees 6 cm of its 48.
map: maps/hall.yaml
robot: waffle
timeout: 200
groups:
  - {robots: 1, start: [2.0, 4.0, 0.0], goal: [6.0, 4.0]}
  - {robots: 1, start: [3.0, 4.0, 1.57], goal: [3.0, 4.0]}
