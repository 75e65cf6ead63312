// PETSc's flexible GMRES, on the matrix-free Jacobian and the block preconditioner of native/krylov.
#pragma once

#include "../krylov/krylov.hpp"
#include "global_rows.hpp"

namespace eddy {

class PetscGmres final : public Krylov {
 public:
  PetscGmres(std::shared_ptr<Preconditioner> preconditioner, std::shared_ptr<MpiHalo> halo);

  double start(Threads& threads, const double* residual, const double* metric) override;
  Cycle solve(Threads& threads, const Form& form, const double* metric, double target, int length, double* x) override;
  void shrink() override;

 private:
  static PetscErrorCode testConvergence(KSP, PetscInt iteration, PetscReal norm, KSPConvergedReason* reason,
                                        void* self);
  void createSolver(int length);
  void weighImage(Vec out);
  void multiply(Vec x, Vec y);
  void precondition(Vec x, Vec y);
  void findDirection(Threads& threads, Vec x, double scale, bool isFirst);

  std::shared_ptr<MpiHalo> halo_;
  GlobalRows rows_;
  // The solve under way.
  struct {
    Threads* threads;
    const Form* form;
    Cycle* cycle;
  } current_{};
  // The weighted residual's norm at the start, and the error's estimate over that.
  double firstNorm_ = 0, errorRatio_ = 0;
  // Whether `direction_` holds the preconditioner's answer to the first vector of the basis.
  bool hasFirstDirection_ = false;
  Floats weighted_;
  std::vector<double> direction_, image_;
  OwnedVec known_, unknown_;
  OwnedKsp ksp_;
};

}  // namespace eddy
