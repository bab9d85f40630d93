# A reconstruction of the single-passage map on which Wang, Sahin and Bhattacharya (arXiv 2205.00955) fit their cost
# constants. The passage is as wide and as long as one of cage_2's: 0.7 by 1.5 m.
map: maps/passage.yaml
robot: burger
timeout: 400
groups:
  - {robots: 10, start: [1.7, 3.0], goal: [7.3, 3.0]}
pedestrians: {count: 5, radius: 0.15, speed: 0.25, shape: disc}
