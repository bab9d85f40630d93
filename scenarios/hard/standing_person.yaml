# Someone stands on the path, with room on both sides.
map: maps/hall.yaml
robot: burger
timeout: 200
groups:
  - {robots: 1, start: [1.0, 4.0], goal: [7.0, 4.0]}
obstacles:
  - {at: [3.0, 4.0], radius: 0.25}
