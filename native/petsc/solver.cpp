#include "solver.hpp"

#include <algorithm>

namespace eddy {
namespace {

// In each closed part, the node with the largest volume on any rank. Only its owner lists it.
std::vector<int> pinnedSites(const System& system, const MpiHalo& halo, int parts) {
  struct Bid {
    double volume;
    int rank;
  };
  const Cells& cells = *system.cells;
  std::vector<Bid> bids(parts, {-1, thisRank()});
  std::vector<int> best(parts), pinned;
  for (int i = 0; i < cells.pressureCount; i++) {
    const int part = system.closedParts[i], site = cells.nodeCount + i;
    if (part < 0 || !halo.owns(cells.unknownOf(site)) || system.volumes[i] <= bids[part].volume) continue;
    bids[part].volume = system.volumes[i];
    best[part] = site;
  }
  if (parts > 0) MPI_Allreduce(MPI_IN_PLACE, bids.data(), parts, MPI_DOUBLE_INT, MPI_MAXLOC, PETSC_COMM_WORLD);
  for (int part = 0; part < parts; part++)
    if (bids[part].rank == thisRank()) pinned.push_back(best[part]);
  return pinned;
}

class DirectSolver final : public Solver {
 public:
  DirectSolver(std::shared_ptr<System> system, std::shared_ptr<MpiHalo> halo) : Solver(system, halo, "direct_") {
    preset("direct_ksp_type", "preonly");
    preset("direct_pc_type", "lu");
    preset("direct_pc_factor_mat_solver_type", "mumps");
    check(KSPSetFromOptions(ksp_));
  }

  void prepare() override {
    // The pattern stays, so that MUMPS orders it only once.
    if (matrix_)
      check(MatZeroEntries(matrix_));
    else
      matrix_ = allocateBlock(*assembly_, rows_, rows_, Zeros::kKept);
    addBlock(matrix_, *assembly_, rows_, rows_, Zeros::kKept);
    assembly_->matrix->values = AlignedVector<double>();
    if (rows_.total == 0) return;
    while (!factor()) {
      if (spareRoom_ > kMostRoom) throw std::bad_alloc();
      spareRoom_ *= 2;
      check(KSPReset(ksp_));
    }
  }

 private:
  static constexpr int kMostRoom = 5000;

  // False if the pivots that MUMPS put off needed more room. A singular matrix shows in the solution.
  bool factor() {
    PC lu;
    Mat factors;
    PCFailedReason failure;
    check(KSPSetOperators(ksp_, matrix_, matrix_));
    check(KSPGetPC(ksp_, &lu));
    check(PCFactorSetUpMatSolverType(lu));
    check(PCFactorGetMatrix(lu, &factors));
    check(MatMumpsSetIcntl(factors, 14, spareRoom_));
    check(KSPSetUp(ksp_));
    check(PCGetFailedReason(lu, &failure));
    return failure != PC_FACTOR_OUTMEMORY;
  }

  OwnedMat matrix_;
  // In per cent of MUMPS's estimate.
  int spareRoom_ = 50;
};

class DefiniteSolver final : public Solver {
 public:
  DefiniteSolver(std::shared_ptr<System> system, std::shared_ptr<MpiHalo> halo) : Solver(system, halo, "projection_") {
    preset("projection_ksp_type", "cg");
    preset("projection_ksp_rtol", "1e-11");
    presetMultigrid("projection_", cells().dimension);
    check(KSPSetFromOptions(ksp_));
  }

  void prepare() override {
    const OwnedMat matrix = sparseBlock(*assembly_, rows_, rows_);
    assembly_.reset();
    check(KSPSetOperators(ksp_, matrix, matrix));
    if (rows_.total > 0) check(KSPSetUp(ksp_));
  }
};

}  // namespace

Solver::Solver(std::shared_ptr<System> system, std::shared_ptr<MpiHalo> halo, const char* prefix)
    : system_(std::move(system)),
      halo_(std::move(halo)),
      pinned_(pinnedSites(*system_, *halo_, system_->closedCount)),
      rows_(*halo_, *system_, pinned_),
      known_(rows_.newVector()),
      unknown_(rows_.newVector()) {
  check(KSPCreate(PETSC_COMM_WORLD, ksp_.fresh()));
  check(KSPSetOptionsPrefix(ksp_, prefix));
}

void Solver::assemble(Threads& threads, const Form& form) {
  if (!assembly_) assembly_ = std::make_unique<Assembly>(system_, std::vector<int>());
  assembly_->assemble(threads, form);
}

void Solver::correct(const double* residual, double* correction) {
  for (size_t i = 0; i < cells().size(); i++) correction[i] = -residual[i];
  system_->restrictResidual(correction);
  rows_.gather(correction, known_);
  if (rows_.total > 0) check(KSPSolve(ksp_, known_, unknown_));
  rows_.scatter(unknown_, correction);
  system_->restrictCorrection(correction);
}

bool Solver::hasConverged() const {
  KSPConvergedReason reason;
  check(KSPGetConvergedReason(ksp_, &reason));
  return reason >= 0;
}

std::shared_ptr<Solver> directSolver(std::shared_ptr<System> system, std::shared_ptr<MpiHalo> halo) {
  return std::make_shared<DirectSolver>(system, halo);
}

std::shared_ptr<Solver> definiteSolver(std::shared_ptr<System> system, std::shared_ptr<MpiHalo> halo) {
  return std::make_shared<DefiniteSolver>(system, halo);
}

void presetMultigrid(const std::string& prefix, int dimension) {
  preset(prefix + "pc_type", "hypre");
  // hypre's own defaults suit 2D, and in 3D make the coarse levels dense.
  preset(prefix + "pc_hypre_boomeramg_coarsen_type", "HMIS");
  preset(prefix + "pc_hypre_boomeramg_interp_type", "ext+i");
  preset(prefix + "pc_hypre_boomeramg_P_max", "4");
  preset(prefix + "pc_hypre_boomeramg_strong_threshold", dimension == 2 ? "0.25" : "0.5");
  preset(prefix + "pc_hypre_boomeramg_no_CF", "true");
}

}  // namespace eddy
