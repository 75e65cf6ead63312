# Two shear layers in a periodic box roll up into vortices.
# A larger rho makes them thinner, and needs more modes.
fourier: {size: [1, 1], modes: [192, 192]}
viscosity: 1e-4
constants: {rho: 30}
initial:
  - "tanh(rho * (y <= 0.5 ? y - 0.25 : 0.75 - y))"
  - "0.05 * sin(2 * pi * x)"
time: {end: 1.2, step: 5e-4, order: 4}
monitors:
  energy: {measure: energy}
  enstrophy: {measure: enstrophy}
