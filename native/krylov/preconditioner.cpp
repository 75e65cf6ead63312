#include "preconditioner.hpp"

#include <list>

#include "approximate_form.hpp"
#include "coupling.hpp"
#include "jacobian.hpp"
#include "schur.hpp"

namespace eddy {
namespace {

// A cell with no free node has about the mobility h² / (this · ν).
constexpr double kClosedCellFriction = 50;
// In the triangular form, iterations are fewest with this multiple of S⁻¹.
constexpr float kTriangularWeight = 1.8f;

bool has(Preconditioner::Fields fields, int field) { return fields >> field & 1; }

bool isSolvedFor(const System& system, int field) {
  double ranks = system.isSolvedFor(field);
  system.halo->sumOverRanks({&ranks, 1});
  return ranks > 0;
}

template <int D>
class BlockPreconditioner final : public Preconditioner {
 public:
  BlockPreconditioner(const BlockSetting& setting, const Integers& open) : cells_(*setting.system.cells) {
    if (isSolvedFor(setting.system, 0)) velocity_.emplace(setting, 0);
    if (velocity_ && isSolvedFor(setting.system, 1)) {
      schur_.emplace(setting, open);
      divergence_.emplace(setting, velocity_->rows, schur_->rows());
    }
    for (int field = 2; field < cells_.fieldCount(); field++) {
      if (!isSolvedFor(setting.system, field)) continue;
      Scalar& scalar = scalars_.emplace_back(setting, field);
      if (velocity_) scalar.coupling.emplace(setting, velocity_->rows, scalar.block.rows);
    }
  }

  PreconditionerBytes bytes(Fields twoLevels, int threads) override {
    PreconditionerBytes total{};
    forEachBlock([&](auto& block) {
      total.held += block.bytes(has(twoLevels, block.field), threads);
      total.passing += block.matrixBytes();
    });
    if (schur_) total.held += schur_->bytes(has(twoLevels, 0), threads) + divergence_->bytes();
    for (const Scalar& scalar : scalars_) total.held += scalar.coupling ? scalar.coupling->bytes() : 0;
    return total;
  }

  Fields prepare(Threads& threads, Form& form, double extent, const Doubles& diagonalShifts,
                 Fields twoLevels) override {
    require(int(diagonalShifts.size()) == cells_.fieldCount(), "each field has a diagonal shift");
    forEachBlock([&](auto& block) { require(form.hasEquation(cells_, block.field), "a free field has no equation"); });
    const bool isNewtonian = isNewtonianFlow(cells_, form);
    const std::vector<double> viscosities = approximate(form, *system, extent);
    assemble(threads, form, isNewtonian);
    Fields unstable = 0;
    forEachBlock([&](auto& block) {
      const bool isStable = block.factor(threads, {diagonalShifts[block.field], has(twoLevels, block.field)});
      unstable |= Fields(!isStable) << block.field;
    });
    if (unstable) return unstable;
    // Only there does the second solve with F cost more than the iterations that it saves.
    isTriangular_ = D == 3 && cells_.degree == 3 && !has(twoLevels, 0);
    Quads diagonal = schur_ ? divergence_->schurDiagonal(velocity_->scales()) : Quads();
    if (schur_) schur_->addUp(diagonal.data());
    setWeights(diagonal);
    if (schur_)
      schur_->prepare(threads, form, has(twoLevels, 0) ? mobility(threads, form) : Floats(), std::move(diagonal));
    return 0;
  }

  void apply(Threads& threads, const float* weighted, double* correction, bool isFirst) override {
    if (velocity_) applyToFlow(threads, weighted, correction, isFirst || !isTriangular_);
    for (Scalar& scalar : scalars_) {
      read<1>(threads, scalar.block.rows, weighted, scalarWork_);
      if (scalar.coupling) scalar.coupling->subtract(threads, force_.data(), scalarWork_.data());
      scalar.block.solve(threads, scalarWork_.data(), scalarWork_.data());
      write<1>(threads, scalar.block.rows, scalarWork_, correction);
    }
  }

 private:
  struct Scalar {
    Scalar(const BlockSetting& setting, int field) : block(setting, field) {}
    FieldBlock<1> block;
    // Absent if the velocity is given.
    std::optional<Coupling<D>> coupling;
  };

  template <class Visit>
  void forEachBlock(const Visit& visit) {
    if (velocity_) visit(*velocity_);
    for (Scalar& scalar : scalars_) visit(scalar.block);
  }

  // u* = F⁻¹ f,  p = S⁻¹ (B u* − g),  u = F⁻¹ (f − Bᵀ p). It leaves u in `force_`. Unless `isWhole`, u* counts as 0.
  void applyToFlow(Threads& threads, const float* weighted, double* correction, bool isWhole) {
    read<D>(threads, velocity_->rows, weighted, force_);
    if (schur_) {
      read<1>(threads, schur_->rows(), weighted, pressure_);
      if (isWhole) {
        flow_.resize(force_.size());
        velocity_->solve(threads, force_.data(), flow_.data());
        divergence_->subtract(threads, flow_.data(), pressure_.data());
      }
      const float scale = isWhole ? -1 : -kTriangularWeight;
      for (Quad& value : pressure_) value *= scale;
      schur_->solve(threads, pressure_.data());
      divergence_->subtractTransposed(threads, pressure_.data(), force_.data());
      write<1>(threads, schur_->rows(), pressure_, correction);
    }
    velocity_->solve(threads, force_.data(), force_.data());
    write<D>(threads, velocity_->rows, force_, correction);
  }

  // Calls visit(row, its first unknown).
  template <int W, class Visit>
  void forEachRow(Threads& threads, const Rows& rows, const Visit& visit) const {
    const size_t offset = W == 1 ? (D - 1) * size_t(cells_.nodeCount) : 0;
    threads.split(rows.size(), 4 * kRowGrain, [&](size_t begin, size_t end, int) {
      for (size_t row = begin; row < end; row++) visit(row, offset + W * size_t(rows.siteOf[row]));
    });
  }

  template <int W>
  void read(Threads& threads, const Rows& rows, const float* weighted, Quads& out) const {
    out.resize(rows.size());
    forEachRow<W>(threads, rows, [&](size_t row, size_t at) { out[row] = loadNode<W>(weighted + at) / weights[at]; });
  }

  template <int W>
  void write(Threads& threads, const Rows& rows, const Quads& values, double* out) const {
    forEachRow<W>(threads, rows, [&](size_t row, size_t at) { storeNode<W>(out + at, values[row]); });
  }

  void assemble(Threads& threads, const Form& form, bool isNewtonian) {
    std::vector<Coupling<D>*> couplings;
    if (divergence_ && !divergence_->isAssembled()) couplings.push_back(&*divergence_);
    for (Scalar& scalar : scalars_)
      if (scalar.coupling) couplings.push_back(&*scalar.coupling);
    forEachBlock([&](auto& block) { block.startAssembly(threads); });
    for (Coupling<D>* coupling : couplings) coupling->startAssembly();
    const auto addToBlocks = [&](const auto& cell) { forEachBlock([&](auto& block) { block.add(cell); }); };
    const auto addToAll = [&](const auto& cell) {
      addToBlocks(cell);
      for (Coupling<D>* coupling : couplings) coupling->add(cell);
    };
    if (D == 3 && isNewtonian) {
      Jacobian(cells_).forEachMatrix(threads, form, addToAll);
    } else {
      forEachCellMatrix(cells_, threads, form, addToAll);
    }
    forEachFacetMatrix(cells_, form, addToBlocks);
    for (Coupling<D>* coupling : couplings) coupling->finishAssembly();
  }

  void setWeights(const Quads& diagonal) {
    Threads alone;
    weights.resize(cells_.size());
    forEachBlock([&]<int W>(FieldBlock<W>& block) {
      forEachRow<W>(alone, block.rows,
                    [&](size_t row, size_t at) { std::fill_n(&weights[at], W, block.scales()[row]); });
    });
    if (!schur_) return;
    // A pressure that no free velocity sees has no diagonal.
    forEachRow<1>(alone, schur_->rows(), [&](size_t row, size_t at) {
      weights[at] = diagonal[row][0] > 0 ? 1 / std::sqrt(diagonal[row][0]) : 1;
    });
  }

  // For each cell, the largest velocity that F⁻¹ gives for a unit force along an axis.
  Floats mobility(Threads& threads, const Form& form) {
    const Rows& rows = velocity_->rows;
    std::vector<double> volumes(cells_.size());
    addLumpedMass(cells_, volumes.data());
    Floats speeds(rows.size()), byCell(cells_.count());
    force_.resize(rows.size());
    for (int axis = 0; axis < D; axis++) {
      forEachRow<D>(threads, rows, [&](size_t row, size_t at) { (force_[row] = Quad{})[axis] = float(volumes[at]); });
      for (size_t slip = 0; slip < system->slipNodes.size(); slip++)
        system->projectSlip(slip, reinterpret_cast<float*>(&force_[rows.rowOf[system->slipNodes[slip]]]));
      velocity_->solve(threads, force_.data(), force_.data());
      for (int row = 0; row < rows.size(); row++) speeds[row] = std::max(speeds[row], std::abs(force_[row][axis]));
    }
    const AlignedVector<Lanes> viscosities = normalViscosities(cells_, threads, form);
    for (size_t batch = 0; batch < cells_.batches.size(); batch++) {
      const Lanes spacing = cells_.spacings[batch];
      const Lanes closed =
          1 / (form.massCoefficient() + kClosedCellFriction * viscosities[batch] / (spacing * spacing));
      for (int lane = 0; lane < cells_.batches[batch].size; lane++) {
        const int cell = cells_.batches[batch].cells[lane];
        float sum = 0;
        for (int i = 0; i < cells_.cellNodes; i++) {
          const int row = rows.rowOf[cells_.sitesOf(cell)[i]];
          if (row >= 0) sum += speeds[row];
        }
        byCell[cell] = sum > 0 ? sum / float(cells_.cellNodes) : float(closed[lane]);
      }
    }
    return byCell;
  }

  const Cells& cells_;
  std::optional<FieldBlock<D>> velocity_;
  std::optional<SchurComplement> schur_;
  std::optional<Coupling<D>> divergence_;
  std::list<Scalar> scalars_;
  bool isTriangular_ = false;
  Quads force_, flow_, pressure_, scalarWork_;
};

}  // namespace

std::shared_ptr<Preconditioner> createPreconditioner(std::shared_ptr<System> system,
                                                     std::shared_ptr<const Decomposition> ranks,
                                                     const Doubles& barycentric, const Integers& open, int threads) {
  const Cells& cells = *system->cells;
  require(int(barycentric.size()) == cells.cellNodes * (cells.dimension + 1), "bad coordinates of the nodes");
  require(cells.fieldCount() <= 52, "the iterative solver takes at most 50 scalars");
  const Incidence incidence(cells);
  const std::vector<double> coordinates(barycentric.begin(), barycentric.end());
  const BlockSetting setting{*system, *ranks, incidence, coordinates, threads};
  std::shared_ptr<Preconditioner> result;
  if (cells.dimension == 2) {
    result = std::make_shared<BlockPreconditioner<2>>(setting, open);
  } else {
    result = std::make_shared<BlockPreconditioner<3>>(setting, open);
  }
  result->system = std::move(system);
  result->ranks = std::move(ranks);
  return result;
}

}  // namespace eddy
