# A reconstruction of cage_1 of Wang, Sahin and Bhattacharya (arXiv 2205.00955), whose map is not public.
# Its three shortest ways are about 8.8, 9.8 and 10.6 m long, as the published costs are, and it has over six classes.
map: maps/cage_1.yaml
robot: burger
timeout: 400
groups:
  - {robots: 10, start: [1.7, 3.5], goal: [10.3, 3.5]}
pedestrians: {count: 10, radius: 0.15, speed: 0.25, shape: disc}
