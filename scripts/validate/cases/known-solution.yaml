# The solution of de Frutos, García-Archilla and Novo (2019), and of García-Archilla and Novo (2021).
mesh:
  rectangle: {from: [0, 0], to: [1, 1], cells: [12, 12]}
viscosity: 1e-6
gradDiv: 0.05
constants: {g: (6 + 4 * cos(4 * t)) / 10}
exact:
  velocity: ["16 * g * sin(pi * x)^2 * y * (1 - y) * (1 - 2 * y)", "-8 * pi * g * sin(2 * pi * x) * y^2 * (1 - y)^2"]
  pressure: g * sin(pi * x) * cos(pi * y)
force: manufactured
boundaries: {default: wall}
time: {end: 4, tolerance: 1e-4, order: 2, convection: semi-implicit}
