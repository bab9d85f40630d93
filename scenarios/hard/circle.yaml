# Twelve robots on a circle swap sides.
map: maps/hall.yaml
robot: burger
timeout: 200
groups:
  - {robots: 1, start: [7.0, 4.0, -3.14], goal: [1.0, 4.0]}
  - {robots: 1, start: [6.6, 5.5, -2.62], goal: [1.4, 2.5]}
  - {robots: 1, start: [5.5, 6.6, -2.09], goal: [2.5, 1.4]}
  - {robots: 1, start: [4.0, 7.0, -1.57], goal: [4.0, 1.0]}
  - {robots: 1, start: [2.5, 6.6, -1.05], goal: [5.5, 1.4]}
  - {robots: 1, start: [1.4, 5.5, -0.52], goal: [6.6, 2.5]}
  - {robots: 1, start: [1.0, 4.0, 0.0], goal: [7.0, 4.0]}
  - {robots: 1, start: [1.4, 2.5, 0.52], goal: [6.6, 5.5]}
  - {robots: 1, start: [2.5, 1.4, 1.05], goal: [5.5, 6.6]}
  - {robots: 1, start: [4.0, 1.0, 1.57], goal: [4.0, 7.0]}
  - {robots: 1, start: [5.5, 1.4, 2.09], goal: [2.5, 6.6]}
  - {robots: 1, start: [6.6, 2.5, 2.62], goal: [1.4, 5.5]}
