#include "krylov.hpp"

namespace eddy {
namespace {

// Calls a member from PETSc's C code, which no exception may cross.
template <class Handle, PetscErrorCode (*Context)(Handle, void*), void (PetscGmres::*Member)(Vec, Vec)>
PetscErrorCode callback(Handle shell, Vec x, Vec y) {
  PetscGmres* solver;
  try {
    check(Context(shell, &solver));
    (solver->*Member)(x, y);
    return 0;
  } catch (const std::exception& error) {
    SETERRQ(PETSC_COMM_SELF, PETSC_ERR_LIB, "%s", error.what());
  }
}

}  // namespace

PetscGmres::PetscGmres(std::shared_ptr<Preconditioner> preconditioner, std::shared_ptr<MpiHalo> halo)
    : Krylov(std::move(preconditioner)),
      halo_(std::move(halo)),
      rows_(*halo_, *preconditioner_->system),
      weighted_(cells().size()),
      direction_(cells().size()),
      image_(cells().size()),
      known_(rows_.newVector()),
      unknown_(rows_.newVector()) {}

void PetscGmres::createSolver(int length) {
  OwnedMat shell;
  PC pc;
  const PetscInt size = rows_.owned.size();
  check(MatCreateShell(PETSC_COMM_WORLD, size, size, rows_.total, rows_.total, this, shell.fresh()));
  check(MatShellSetOperation(shell, MATOP_MULT,
                             reinterpret_cast<void (*)()>(callback<Mat, MatShellGetContext, &PetscGmres::multiply>)));
  check(KSPCreate(PETSC_COMM_WORLD, ksp_.fresh()));
  check(KSPSetOptionsPrefix(ksp_, "flow_"));
  check(KSPSetOperators(ksp_, shell, shell));
  check(KSPGetPC(ksp_, &pc));
  check(PCSetType(pc, PCSHELL));
  check(PCShellSetContext(pc, this));
  check(PCShellSetApply(pc, callback<PC, PCShellGetContext, &PetscGmres::precondition>));
  check(KSPSetType(ksp_, KSPFGMRES));
  check(KSPGMRESSetRestart(ksp_, length));
  check(KSPSetFromOptions(ksp_));
  check(KSPSetConvergenceTest(ksp_, testConvergence, this, nullptr));
}

double PetscGmres::start(Threads& threads, const double* residual, const double* metric) {
  require(preconditioner_->weights.size() == image_.size(), "the preconditioner is not prepared");
  for (size_t i = 0; i < image_.size(); i++) image_[i] = -residual[i];
  weighImage(known_);
  check(VecNorm(known_, NORM_2, &firstNorm_));
  if (firstNorm_ == 0 || !std::isfinite(firstNorm_)) return firstNorm_;
  findDirection(threads, known_, 1 / firstNorm_, true);
  hasFirstDirection_ = true;
  double square = 0;
  for (size_t i = 0; i < direction_.size(); i++) square += metric[i] * direction_[i] * direction_[i];
  halo_->sumOverRanks({&square, 1});
  errorRatio_ = std::sqrt(square);
  return errorRatio_ * firstNorm_;
}

Cycle PetscGmres::solve(Threads& threads, const Form& form, const double*, double target, int length, double* x) {
  require(hasFirstDirection_, "there is nothing to iterate on");
  if (!ksp_) createSolver(length);
  Cycle cycle(firstNorm_, target, length);
  current_ = {&threads, &form, &cycle};
  check(KSPSolve(ksp_, known_, unknown_));
  // PETSc stops by itself at a residual that is not finite, or when the basis breaks down.
  if (cycle.iterations() == 0) cycle.record(firstNorm_, NAN);
  rows_.scatter(unknown_, x);
  preconditioner_->system->restrictCorrection(x);
  return cycle;
}

void PetscGmres::shrink() {
  Krylov::shrink();
  ksp_.reset();
}

PetscErrorCode PetscGmres::testConvergence(KSP, PetscInt iteration, PetscReal norm, KSPConvergedReason* reason,
                                           void* self) {
  const PetscGmres& solver = *static_cast<PetscGmres*>(self);
  Cycle& cycle = *solver.current_.cycle;
  if (iteration > cycle.iterations()) cycle.record(norm, norm * solver.errorRatio_);
  *reason = iteration > 0 && cycle.isOver() ? KSP_CONVERGED_ITS : KSP_CONVERGED_ITERATING;
  return 0;
}

// out = weights · the sum of the ranks' images
void PetscGmres::weighImage(Vec out) {
  preconditioner_->system->restrictResidual(image_.data());
  rows_.gather(image_.data(), out, preconditioner_->weights.data());
}

void PetscGmres::multiply(Vec x, Vec y) {
  rows_.scatter(x, direction_.data());
  jacobian_.apply(*current_.threads, *current_.form, direction_.data(), image_.data());
  weighImage(y);
}

// An unknown's owner has all of its residual, and the other ranks none.
void PetscGmres::findDirection(Threads& threads, Vec x, double scale, bool isFirst) {
  const double* entries;
  check(VecGetArrayRead(x, &entries));
  for (size_t i = 0; i < rows_.owned.size(); i++) weighted_[rows_.owned[i]] = float(scale * entries[i]);
  check(VecRestoreArrayRead(x, &entries));
  preconditioner_->apply(threads, weighted_.data(), direction_.data(), isFirst);
  preconditioner_->system->restrictCorrection(direction_.data());
}

void PetscGmres::precondition(Vec x, Vec y) {
  if (!std::exchange(hasFirstDirection_, false)) findDirection(*current_.threads, x, 1, false);
  double* entries;
  check(VecGetArrayWrite(y, &entries));
  for (size_t i = 0; i < rows_.owned.size(); i++) entries[i] = direction_[rows_.owned[i]];
  check(VecRestoreArrayWrite(y, &entries));
}

}  // namespace eddy
