# A channel that doubles its height at a step, at Re 400 (mean inflow,
# outlet height). The flow separates at the edge and leaves a long eddy.
mesh:
  outline:
    polygon: [[-1, 0], [0, 0], [0, -0.5], [8, -0.5], [8, 0.5], [-1, 0.5]]
    sides: [walls, {name: walls, size: 0.04}, walls, outlet, walls, inlet]
  size: 0.08
viscosity: 1 / 400
gradDiv: 0.01
boundaries:
  inlet: {velocity: ["tanh(2 * t) * 24 * y * (0.5 - y)", 0]}
  outlet: {outflow: {backflow: true}}  # stays stable as eddies leave
  walls: wall
time: {end: 40, tolerance: 1e-4}
monitors:
  backflow: {probe: u, at: [2, -0.4]}  # negative within the eddy
  dp: {probe: p, at: [8, 0], minus: [-1, 0.25]}
