# A reconstruction of the three-group case of Wang, Sahin and Bhattacharya (arXiv 2205.00955), whose map is not public.
# Three groups of five cross each other in a field of blocks with 0.8 m lanes.
map: maps/group.yaml
robot: burger
timeout: 400
groups:
  - {robots: 5, start: [1.5, 6.5], goal: [11.5, 6.5]}
  - {robots: 5, start: [6.5, 1.5, 1.57], goal: [6.5, 11.5]}
  - {robots: 5, start: [11.3, 11.3, -2.36], goal: [1.7, 1.7]}
