# Schäfer and Turek's 2D-3 in P2/P1, on a coarse mesh for the studies of the steps. `scale` multiplies the cell sizes.
constants: {H: 0.41, scale: 1}
mesh:
  outline: {rectangle: {from: [0, 0], to: [2.2, H]}, sides: {left: ends, right: ends}}
  holes: [{circle: {centre: [0.2, 0.2], radius: 0.05}, name: cylinder, size: 0.01 * scale}]
  size: 0.042 * scale
viscosity: 1e-3
gradDiv: 0.01
boundaries:
  ends: {velocity: ["6 * sin(pi * t / 8) * y * (H - y) / H^2", 0]}
  default: wall
time: {end: 8, tolerance: 1e-4}
monitors:
  drag: {force: cylinder, direction: [1, 0], scale: 20}
  lift: {force: cylinder, direction: [0, 1], scale: 20}
  dp: {probe: p, at: [0.15, 0.2], minus: [0.25, 0.2]}
