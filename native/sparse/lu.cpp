#include "lu.hpp"

#include <cmath>
#include <limits>
#include <optional>

#include "multifrontal.hpp"
#include "sweeps.hpp"
#include "transposed_sweeps.hpp"

namespace eddy {
namespace {

constexpr size_t kPermutationGrain = 1 << 16;
constexpr int kScanStep = 4 * kLanes<double>;

// Never zero. The length is a multiple of kScanStep.
double largestMagnitude(const std::vector<double>& values) {
  double largest[kScanStep];
  std::fill_n(largest, kScanStep, std::numeric_limits<double>::min());
  for (size_t i = 0; i < values.size(); i += kScanStep) {
    EDDY_UNROLL
    for (int k = 0; k < kScanStep; k += kLanes<double>) {
      const Simd<double> value = load(&values[i + k]), magnitude = value > -value ? value : -value,
                         most = load(largest + k);
      store(largest + k, magnitude > most ? magnitude : most);
    }
  }
  return *std::max_element(largest, largest + kScanStep);
}

// All that depends on the precision and on the number of threads.
template <class T>
class Numeric {
 public:
  Numeric(const SupernodeTree& tree, int threads) : tree_(tree), factors_(tree) { planFor(threads); }

  int factor(const double* values, const ScatterMaps& maps, const Scaling& scaling, bool isHalf, Threads& threads) {
    factors_.isHalf = kHasHalf && isHalf;
    planFor(threads.size());
    if (!workspace_) workspace_.emplace(plan_->workspace);
    return Multifrontal<T>{tree_, maps, scaling, *plan_, values, workspace_->data(), factors_}.factor(threads);
  }

  void solve(double* x, const int* places, int count, double factor, const Scaling& scaling, Threads& threads) {
    planFor(threads.size());
    const size_t size = tree_.order.size();
    vectors_.resize(count * size);
    magnitudes_.resize(count);
    permuted_.resize(roundUp(int(size), kScanStep));
    // Each right-hand side is brought near 1, since single precision has little range.
    for (int c = 0; c < count; c++) {
      threads.split(size, kPermutationGrain, [&](size_t begin, size_t end, int) {
        for (size_t i = begin; i < end; i++) permuted_[i] = x[size_t(places[i]) * count + c] * scaling.rows[i];
      });
      magnitudes_[c] = largestMagnitude(permuted_);
      const double inverse = 1 / magnitudes_[c];
      T* vector = vectors_.data() + c * size;
      for (size_t i = 0; i < size; i++) vector[i] = T(permuted_[i] * inverse);
    }
    sweeps_->solve(vectors_.data(), count, threads);
    for (int c = 0; c < count; c++) {
      const double magnitude = factor * magnitudes_[c];
      const T* vector = vectors_.data() + c * size;
      threads.split(size, kPermutationGrain, [&, magnitude](size_t begin, size_t end, int) {
        for (size_t i = begin; i < end; i++)
          x[size_t(places[i]) * count + c] = vector[i] * scaling.columns[i] * magnitude;
      });
    }
  }

  void solveTransposed(double* x, const Scaling& scaling) const {
    require(!factors_.isHalf, "a transposed solve needs single or double precision");
    const std::vector<int>& order = tree_.order;
    std::vector<double> permuted(order.size());
    for (size_t i = 0; i < order.size(); i++) permuted[i] = x[order[i]] * scaling.columns[i];
    sweepTransposed(tree_, factors_, permuted.data());
    for (size_t i = 0; i < order.size(); i++) x[order[i]] = permuted[i] * scaling.rows[i];
  }

 private:
  void planFor(int threads) {
    if (threads == threads_) return;
    threads_ = 0;
    workspace_.reset();
    plan_ = planFactorization<T>(tree_, threads);
    sweeps_.emplace(tree_, factors_, threads);
    threads_ = threads;
  }

  const SupernodeTree& tree_;
  Factors<T> factors_;
  int threads_ = 0;
  std::optional<FactorPlan> plan_;
  std::optional<Sweeps<T>> sweeps_;
  std::optional<Buffer<T>> workspace_;
  std::vector<T> vectors_;
  std::vector<double> permuted_, magnitudes_;
};

}  // namespace

struct SparseLU::State {
  SupernodeTree tree;
  size_t matrixEntries;
  std::optional<ScatterMaps> maps{};
  std::optional<Scaling> scaling{};
  std::unique_ptr<Numeric<float>> inSingle{};
  std::unique_ptr<Numeric<double>> inDouble{};
  bool factored = false;

  template <class T, class Other>
  int factor(std::unique_ptr<Numeric<T>>& numeric, Other& other, const double* values, bool isHalf, Threads& threads) {
    other.reset();
    if (!numeric) numeric = std::make_unique<Numeric<T>>(tree, threads.size());
    return numeric->factor(values, *maps, *scaling, isHalf, threads);
  }

  void solve(double* x, const int* places, int count, double factor, Threads& threads) {
    require(factored, "a solve needs a factorization first");
    if (inSingle) return inSingle->solve(x, places, count, factor, *scaling, threads);
    inDouble->solve(x, places, count, factor, *scaling, threads);
  }
};

SparseLU::SparseLU(const SparseMatrix& pattern, const std::vector<int>& order) {
  requireValidPattern(pattern);
  state_.reset(new State{analyse(pattern, order), pattern.columns.size()});
}

SparseLU::~SparseLU() = default;

int SparseLU::factor(const SparseMatrix& matrix, Precision precision, Threads& threads) {
  State& state = *state_;
  require(matrix.size() == size() && matrix.columns.size() == state.matrixEntries &&
              matrix.values.size() == state.matrixEntries,
          "the matrix has another pattern than the one analysed");
  state.factored = false;
  if (!state.maps) state.maps.emplace(matrix, state.tree);
  if (!state.scaling) state.scaling.emplace(size());
  const double* values = matrix.values.data();
  state.scaling->equilibrate(values, state.tree, *state.maps);
  const int replaced =
      precision == Precision::kDouble
          ? state.factor(state.inDouble, state.inSingle, values, false, threads)
          : state.factor(state.inSingle, state.inDouble, values, precision == Precision::kHalf, threads);
  state.factored = true;
  return replaced;
}

void SparseLU::solve(double* x, Threads& threads, int count) {
  require(count >= 1, "a solve needs a right-hand side");
  state_->solve(x, order().data(), count, 1, threads);
}

void SparseLU::solveAmong(double* x, const std::vector<int>& places, double factor, Threads& threads) {
  state_->solve(x, places.data(), 1, factor, threads);
}

void SparseLU::solveTransposed(double* x) {
  State& state = *state_;
  require(state.factored, "a solve needs a factorization first");
  if (state.inSingle) return state.inSingle->solveTransposed(x, *state.scaling);
  state.inDouble->solveTransposed(x, *state.scaling);
}

int SparseLU::size() const { return int(state_->tree.order.size()); }

const std::vector<int>& SparseLU::order() const { return state_->tree.order; }

double SparseLU::entries() const { return state_->tree.entries(); }

double SparseLU::nonzeros() const { return state_->tree.nonzeros; }

double SparseLU::flops() const {
  double sum = 0;
  for (const Supernode& node : state_->tree.supernodes) sum += node.flops();
  return sum;
}

double SparseLU::bytes(Precision precision, int threads) const {
  constexpr double kBytesPerUnknown = 64, kBytesPerSupernode = 128;  // scales, work vectors, panels and plans
  const SupernodeTree& tree = state_->tree;
  const double numbers = precision != Precision::kDouble
                             ? sizeof(float) * (entries() + planFactorization<float>(tree, threads).workspace)
                             : sizeof(double) * (entries() + planFactorization<double>(tree, threads).workspace);
  return numbers + ScatterMaps::bytes(double(state_->matrixEntries), tree) + double(tree.rows.size()) * sizeof(int) +
         kBytesPerUnknown * size() + kBytesPerSupernode * double(tree.supernodes.size());
}

}  // namespace eddy
