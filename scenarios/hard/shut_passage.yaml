# Something that the map lacks shuts the short side of a ring.
map: maps/ring.yaml
robot: burger
timeout: 200
groups:
  - {robots: 3, start: [1.0, 1.0], goal: [8.0, 1.0]}
obstacles:
  - {at: [6.0, 0.3], radius: 0.3}
