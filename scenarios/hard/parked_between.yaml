# Parked robots stand in a cup, too close to pass between, with the goal behind them.
map: maps/hall.yaml
robot: burger
timeout: 200
groups:
  - {robots: 1, start: [1.0, 4.0, 0.0], goal: [6.0, 4.0]}
  - {robots: 1, start: [3.67, 2.73], goal: [3.67, 2.73]}
  - {robots: 1, start: [4.08, 2.89], goal: [4.08, 2.89]}
  - {robots: 1, start: [4.41, 3.18], goal: [4.41, 3.18]}
  - {robots: 1, start: [4.63, 3.57], goal: [4.63, 3.57]}
  - {robots: 1, start: [4.7, 4.0], goal: [4.7, 4.0]}
  - {robots: 1, start: [4.63, 4.43], goal: [4.63, 4.43]}
  - {robots: 1, start: [4.41, 4.82], goal: [4.41, 4.82]}
  - {robots: 1, start: [4.08, 5.11], goal: [4.08, 5.11]}
  - {robots: 1, start: [3.67, 5.27], goal: [3.67, 5.27]}
