# Two corridors, each 1.4 m wide and 8 m long. People walk to and fro in the direct one, which the map cannot tell.
# It shows what a density learned from recordings is good for: see docs/bags.md.
map: maps/busy_corridor.yaml
robot: burger
timeout: 400
groups:
  - {robots: 4, start: [1.2, 2.0], goal: [16.8, 2.0]}
pedestrians: {count: 10, places: [[5.0, 2.0], [13.0, 2.0]], within: 1.5}
