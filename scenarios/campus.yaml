# An invented campus, in place of the lehigh map of Wang, Sahin and Bhattacharya (arXiv 2205.00955), which is not public.
# 28 x 18 m at the robots' scale, with alleys of 0.9 m and up between its buildings, and room for 50 robots at each end.
map: maps/campus.yaml
robot: burger
timeout: 600
groups:
  - {robots: 20, start: [3.5, 9.0], goal: [24.5, 9.0]}
pedestrians: {count: 40, radius: 0.15, speed: 0.25, shape: disc}
