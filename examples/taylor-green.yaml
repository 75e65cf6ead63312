# The Taylor-Green vortex at Re 200: large eddies break into
# smaller ones. A higher Re needs more modes.
fourier: {size: [2 * pi, 2 * pi, 2 * pi], modes: [48, 48, 48]}
viscosity: 1 / 200
initial:
  - "sin(x) * cos(y) * cos(z)"
  - "-cos(x) * sin(y) * cos(z)"
  - 0
time: {end: 8, step: 0.02, order: 3}
monitors:  # the scale gives means over the box
  energy: {measure: energy, scale: 1 / (2 * pi)^3}
  dissipation: {measure: dissipation, scale: 1 / (2 * pi)^3}
