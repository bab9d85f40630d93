# A parked robot fills the short side of a ring. The long side is free.
map: maps/ring.yaml
robot: burger
timeout: 200
groups:
  - {robots: 1, start: [1.0, 0.5], goal: [8.0, 0.5]}
  - {robots: 1, start: [6.0, 0.275], goal: [6.0, 0.275]}
