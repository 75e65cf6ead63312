// An approximate inverse of the Schur complement S = B F⁻¹ Bᵀ, from matrices on the pressure alone:
//
//   S⁻¹ ≈ (viscosity + gradDiv) M⁻¹ + L⁻¹ (shift + N M⁻¹)
//
// M is the mass matrix, L the Laplacian, and N the convection −(p w, ∇q). Without N this is the preconditioner of
// Cahouet and Chabard, and with it that of pressure convection-diffusion.
#pragma once

#include "../fem/system.hpp"
#include "complete_lu.hpp"
#include "incomplete_lu.hpp"

namespace eddy {

class SchurComplement {
 public:
  // `open` tells for each pressure node whether it lies on an open boundary.
  SchurComplement(const System& system, const Incidence& incidence, const Integers& open, int threads);

  const Rows rows;

  double bytes(int threads) const;
  void prepare(Threads& threads, const Form& form, const double* wind);
  // x ← S⁻¹ x, approximately
  void solve(Threads& threads, float* x);

 private:
  template <class Fill>
  void assemble(Threads& threads, BlockMatrix<1>& matrix, const Fill& fill) const;
  void assemble(Threads& threads, BlockMatrix<1>& matrix, double Form::*coefficient) const;
  void factorConstantParts(Threads& threads);

  const System& system_;
  std::vector<char> open_;
  BlockPattern pattern_;
  CompleteLU laplacian_;
  IncompleteLU<1> mass_;
  BlockMatrix<1> convection_;
  Form form_{};
  Floats density_;
  std::vector<double> potential_;
};

}  // namespace eddy
