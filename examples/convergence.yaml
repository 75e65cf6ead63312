# A convergence study: eddyline converge convergence.yaml
# The force is derived from the exact solution. Degree 4 holds
# that exactly, which leaves only the error in time. It falls
# 8 times for each halving of the step.
mesh:
  rectangle: {from: [0, 0], to: [1, 1], cells: [4, 4]}
degree: 4
viscosity: 0.01
exact:
  velocity:  # any without divergence will do
    - "cos(3 * t) * x^2 * y^2"
    - "-cos(3 * t) * 2 / 3 * x * y^3"
  pressure: "sin(3 * t) * (x^3 + y^3 - 1 / 2)"
force: manufactured
boundaries:
  default: {velocity: exact}
time: {end: 1, step: 0.05, order: 3}
monitors:
  energy: {measure: energy}
