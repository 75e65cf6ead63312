# The lid-driven cavity at Re 1000, from rest until it is nearly steady.
mesh:
  # grading makes the cells finer at the walls.
  rectangle: {from: [0, 0], to: [1, 1], cells: [32, 32], grading: 4}
viscosity: 1e-3
gradDiv: 0.01
boundaries:
  top: {velocity: ["tanh(4 * t)", 0]}  # the lid starts smoothly
  default: wall
time: {end: 40, tolerance: 1e-4}
monitors:
  u: {probe: u, at: [0.5, 0.17]}  # the fastest return flow
  energy: {measure: energy}
