# A reconstruction of o2 of Wang, Sahin and Bhattacharya (arXiv 2205.00955), whose map is not public.
# Two islands, one after the other, make four classes of unequal length.
map: maps/o2.yaml
robot: burger
timeout: 400
groups:
  - {robots: 10, start: [1.7, 3.0], goal: [10.3, 3.0]}
pedestrians: {count: 10, radius: 0.15, speed: 0.25, shape: disc}
