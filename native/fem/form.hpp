// The one family of weak forms that the element kernels evaluate.
#pragma once

namespace eddy {

// For a solution (u, p), a wind w and a history `past`:
//
//   (shift u + past, v) + viscosity (∇u, ∇v) + gradDiv (∇·u, ∇·v) − (p, ∇·v) − (∇·u, q)
//     + uu c(u, u) + wu c(w, u) + uw c(u, w) + ww c(w, w)
//   c(a, b) = ((a·∇)b + divergenceShare (∇·a) b + transposeShare (∇b)ᵀa, v)
//
// A form with pressureMass or pressureStiffness is instead pressureMass (p, q) + pressureStiffness (∇p, ∇q).
struct Form {
  double shift, viscosity, gradDiv;
  double uu, wu, uw, ww;
  double divergenceShare, transposeShare;
  double pressureMass, pressureStiffness;

  bool usesWind() const { return wu != 0 || uw != 0 || ww != 0; }
  bool onPressure() const { return pressureMass != 0 || pressureStiffness != 0; }
  bool isLinear() const { return uu == 0 && ww == 0; }
};

}  // namespace eddy
