#include "decomposition.hpp"

#include <map>
#include <numeric>

#include "solver.hpp"

namespace eddy {
namespace {

// Sends `counts[rank]` items of `size` numbers to each rank, and returns the `received[rank]` items from each.
template <class Items>
Items sendToEach(const Items& items, const std::vector<int>& counts, const std::vector<int>& received, int size) {
  const auto startsOf = [](const std::vector<int>& lengths) {
    std::vector<int> starts(lengths.size() + 1);
    std::partial_sum(lengths.begin(), lengths.end(), starts.begin() + 1);
    return starts;
  };
  const std::vector<int> from = startsOf(counts), to = startsOf(received);
  Items result(size_t(to.back()) * size);
  MPI_Datatype item;
  MPI_Type_contiguous(size * sizeof items[0], MPI_BYTE, &item);
  MPI_Type_commit(&item);
  MPI_Alltoallv(items.data(), counts.data(), from.data(), item, result.data(), received.data(), to.data(), item,
                PETSC_COMM_WORLD);
  MPI_Type_free(&item);
  return result;
}

class PetscCoarseSolver final : public CoarseSolver {
 public:
  PetscCoarseSolver(const MpiHalo& halo, const BlockPattern& pattern, int width, const std::vector<int>& unknowns,
                    const char* prefix)
      : pattern_(pattern), width_(width), prefix_(prefix) {
    for (int first : unknowns)
      for (int c = 0; c < width; c++) owned_ += halo.owns(first + c);
    PetscInt next;
    MPI_Scan(&owned_, &next, 1, MPIU_INT, MPI_SUM, PETSC_COMM_WORLD);
    MPI_Allreduce(&owned_, &total_, 1, MPIU_INT, MPI_SUM, PETSC_COMM_WORLD);
    next -= owned_;
    std::vector<PetscInt> byUnknown(halo.size(), -1);
    for (int first : unknowns)
      for (int c = 0; c < width; c++) byUnknown[first + c] = halo.owns(first + c) ? next++ : -1;
    halo.broadcast(byUnknown.data());
    for (int first : unknowns) numbers_.insert(numbers_.end(), &byUnknown[first], &byUnknown[first] + width);

    Owned<PetscLayout, PetscLayoutDestroy> layout;
    check(PetscLayoutCreateFromSizes(PETSC_COMM_WORLD, owned_, total_, 1, layout.fresh()));
    check(PetscSFCreate(PETSC_COMM_WORLD, toOwners_.fresh()));
    check(PetscSFSetGraphLayout(toOwners_, layout, numbers_.size(), nullptr, PETSC_COPY_VALUES, numbers_.data()));
    known_ = vectorOf(std::vector<double>(owned_));
    unknown_ = vectorOf(std::vector<double>(owned_));
  }

  void factor(Threads&, const float* blocks) override {
    if (total_ == 0) return;
    if (!matrix_) allocate();
    std::vector<double> values;
    for (int row = 0; row < pattern_.size; row++) {
      pattern_.forEachIn(row, [&](size_t entry, int) {
        values.insert(values.end(), &blocks[entry * width_ * width_], &blocks[(entry + 1) * width_ * width_]);
      });
    }
    check(MatSetValuesCOO(matrix_, values.data(), INSERT_VALUES));
    check(PCSetOperators(inverse_, matrix_, matrix_));
    check(PCSetUp(inverse_));
  }

  void solve(Threads&, double* x) override {
    if (total_ == 0) return;
    double* sums;
    const double* solution;
    check(VecGetArrayWrite(known_, &sums));
    std::fill_n(sums, owned_, 0.0);
    check(PetscSFReduceBegin(toOwners_, MPI_DOUBLE, x, sums, MPI_SUM));
    check(PetscSFReduceEnd(toOwners_, MPI_DOUBLE, x, sums, MPI_SUM));
    check(VecRestoreArrayWrite(known_, &sums));
    check(PCApply(inverse_, known_, unknown_));
    check(VecGetArrayRead(unknown_, &solution));
    check(PetscSFBcastBegin(toOwners_, MPI_DOUBLE, solution, x, MPI_REPLACE));
    check(PetscSFBcastEnd(toOwners_, MPI_DOUBLE, solution, x, MPI_REPLACE));
    check(VecRestoreArrayRead(unknown_, &solution));
  }

  // The matrix alone. src/distributed/plan.ts estimates the rest.
  double bytes(int) const override { return 12.0 * pattern_.entries() * width_ * width_; }

 private:
  void allocate() {
    std::vector<PetscInt> rows, columns;
    for (int row = 0; row < pattern_.size; row++) {
      pattern_.forEachIn(row, [&](int, int column) {
        for (int k = 0; k < width_ * width_; k++) {
          rows.push_back(numbers_[row * width_ + k % width_]);
          columns.push_back(numbers_[column * width_ + k / width_]);
        }
      });
    }
    check(MatCreate(PETSC_COMM_WORLD, matrix_.fresh()));
    check(MatSetSizes(matrix_, owned_, owned_, total_, total_));
    check(MatSetBlockSize(matrix_, width_));
    check(MatSetType(matrix_, MATAIJ));
    check(MatSetPreallocationCOO(matrix_, rows.size(), rows.data(), columns.data()));
    check(PCCreate(PETSC_COMM_WORLD, inverse_.fresh()));
    check(PCSetOptionsPrefix(inverse_, prefix_));
    check(PCSetOperators(inverse_, matrix_, matrix_));
    check(PCSetFromOptions(inverse_));
  }

  const BlockPattern& pattern_;
  int width_;
  const char* prefix_;
  PetscInt owned_ = 0, total_ = 0;
  // For each of this rank's unknowns, its row among those of all ranks.
  std::vector<PetscInt> numbers_;
  OwnedSf toOwners_;
  OwnedVec known_, unknown_;
  OwnedMat matrix_;
  OwnedPc inverse_;
};

}  // namespace

MpiDecomposition::MpiDecomposition(std::shared_ptr<MpiHalo> halo, int dimension)
    : halo_(std::move(halo)), dimension_(dimension), copies_(halo_->size(), 1), exchanged_(halo_->size()) {
  halo_->addUp(copies_.data());
}

bool MpiDecomposition::isFirstWith(bool holds) const {
  int first = holds ? thisRank() : rankCount();
  MPI_Allreduce(MPI_IN_PLACE, &first, 1, MPI_INT, MPI_MIN, PETSC_COMM_WORLD);
  return first == thisRank();
}

void MpiDecomposition::addUp(std::span<const int> unknowns, std::span<double> values) const {
  for (size_t i = 0; i < unknowns.size(); i++) exchanged_[unknowns[i]] = values[i];
  halo_->addUp(exchanged_.data());
  for (size_t i = 0; i < unknowns.size(); i++) values[i] = std::exchange(exchanged_[unknowns[i]], 0);
}

// Each block goes to the owner of its row, who sends back the sum.
void MpiDecomposition::addUpBlocks(std::span<const std::array<int, 2>> places, std::span<float> blocks,
                                   int size) const {
  using Place = std::array<PetscInt, 2>;
  const auto ownerOf = [&](size_t i) { return halo_->ownerOf(places[i][0]); };
  std::vector<size_t> order(places.size());
  std::iota(order.begin(), order.end(), 0);
  std::stable_sort(order.begin(), order.end(), [&](size_t a, size_t b) { return ownerOf(a) < ownerOf(b); });
  std::vector<int> counts(rankCount()), received(rankCount());
  std::vector<Place> names;
  Floats values;
  for (size_t i : order) {
    counts[ownerOf(i)]++;
    names.push_back({halo_->serialNumberOf(places[i][0]), halo_->serialNumberOf(places[i][1])});
    values.insert(values.end(), &blocks[i * size], &blocks[i * size] + size);
  }
  MPI_Alltoall(counts.data(), 1, MPI_INT, received.data(), 1, MPI_INT, PETSC_COMM_WORLD);
  names = sendToEach(names, counts, received, 1);
  values = sendToEach(values, counts, received, size);

  std::map<Place, size_t> firstOf;
  for (size_t i = 0; i < names.size(); i++) {
    const size_t first = firstOf.emplace(names[i], i).first->second;
    for (int k = 0; first != i && k < size; k++) values[first * size + k] += values[i * size + k];
  }
  for (size_t i = 0; i < names.size(); i++)
    for (size_t k = 0, first = firstOf[names[i]]; k < size_t(size); k++)
      values[i * size + k] = values[first * size + k];
  values = sendToEach(values, received, counts, size);
  for (size_t i = 0; i < order.size(); i++) std::copy_n(&values[i * size], size, &blocks[order[i] * size]);
}

std::unique_ptr<CoarseSolver> MpiDecomposition::coarseSolver(const BlockPattern& pattern, int width,
                                                             const std::vector<int>& unknowns, CoarseKind kind) const {
  presetMultigrid("laplacian_", dimension_);
  preset("coarse_pc_type", "lu");
  preset("coarse_pc_factor_mat_solver_type", "mumps");
  preset("coarse_mat_mumps_icntl_14", "100");
  const char* prefix = kind == CoarseKind::kLaplacian ? "laplacian_" : "coarse_";
  return std::make_unique<PetscCoarseSolver>(*halo_, pattern, width, unknowns, prefix);
}

}  // namespace eddy
