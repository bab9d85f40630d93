# A robot parks just beyond a passage of cage_2, too near for another to get out.
map: ../maps/cage_2.yaml
robot: burger
timeout: 200
groups:
  - {robots: 1, start: [5.5, 3.5], goal: [7.85, 3.5]}
  - {robots: 1, start: [1.7, 3.5], goal: [8.6, 3.5]}
