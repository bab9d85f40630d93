# A wide pillar that the map lacks stands dead ahead. The robot should pick a side and keep to it.
map: maps/hall.yaml
robot: burger
timeout: 200
groups:
  - {robots: 1, start: [0.7, 4.0, 0.0], goal: [7.3, 4.0]}
obstacles:
  - {at: [4.0, 4.0], radius: 0.9}
