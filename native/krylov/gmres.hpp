// Flexible GMRES in one process, with its bases in single precision.
#pragma once

#include "krylov.hpp"

namespace eddy {

class Gmres final : public Krylov {
 public:
  using Krylov::Krylov;

  double start(Threads& threads, const double* residual, const double* metric) override;
  Cycle solve(Threads& threads, const Form& form, const double* metric, double target, int length, double* x) override;
  void shrink() override;

 private:
  using Vector = AlignedVector<float>;
  struct Rotation {
    double cosine, sine;
  };

  // The weighted norm of the residual, which the iterations minimize.
  double residualNorm() const { return std::abs(rotated_.back()); }
  double extendBasis(Threads& threads, const Form& form);
  void combineDirections(Threads& threads, double* x) const;
  void weighImage(Threads& threads, size_t index, double scale);
  std::vector<double> project(Threads& threads, size_t index, const std::vector<double>& coefficients);
  void precondition(Threads& threads, size_t index, double norm, Rotation rotation, const double* metric);

  const size_t size_ = cells().size();
  // The orthonormal basis of weighted residuals, and the preconditioner's answer to each. They grow as needed.
  std::vector<Vector> basis_, directions_;
  // The preconditioned residual over residualNorm().
  Vector error_;
  // Its norm in the metric.
  double errorRatio_ = 0;
  AlignedVector<double> direction_, image_;
  // The Hessenberg matrix by columns and the right-hand side, both after the rotations.
  std::vector<std::vector<double>> triangle_;
  std::vector<double> rotated_{0};
  std::vector<Rotation> rotations_;
};

}  // namespace eddy
