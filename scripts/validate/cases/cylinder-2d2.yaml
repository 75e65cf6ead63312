# Schäfer and Turek's 2D-2: periodic, at Re 100. The Strouhal number is a tenth of the lift's frequency.
mesh:
  outline: {rectangle: {from: [0, 0], to: [2.2, H]}, sides: {left: inlet, right: outlet}}
  holes: [{circle: {centre: [0.2, 0.2], radius: 0.05}, name: cylinder, size: 0.012}]
  size: 0.07
  growth: 0.15
degree: 4
viscosity: 1e-3
gradDiv: 0.01
constants: {H: 0.41}
boundaries:
  inlet: {velocity: ["4 * 1.5 * y * (H - y) / H^2", 0]}
  outlet: outflow
  default: wall
initial: stokes
time: {end: 9, tolerance: 1e-5, order: 5}
window: [8, 9]
monitors:
  drag: {force: cylinder, direction: [1, 0], scale: 20}
  lift: {force: cylinder, direction: [0, 1], scale: 20}
