# Flow enters a square duct at Re 20, with a mean speed of 1.
# Far downstream the speed on the axis is 2.096, and the pressure
# falls by 28.45 times the viscosity for each unit of length.
mesh:
  box:
    from: [0, -0.5, -0.5]
    to: [4, 0.5, 0.5]
    cells: [14, 6, 6]
    grading: [1, 2, 2]  # finer at the walls
viscosity: 0.05
constants:
  blunt: (5 / 4)^2 * (1 - (2 * y)^4) * (1 - (2 * z)^4)
boundaries:
  left: {velocity: [blunt, 0, 0]}
  right: outflow
  default: wall
time: steady
monitors:
  centre: {probe: u, at: [3.5, 0, 0]}
  dp: {probe: p, at: [2.5, 0, 0], minus: [3.5, 0, 0], scale: 1 / nu}
  flux: {flux: right}
