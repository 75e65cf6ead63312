// The ordering and the LU on arrays from TypeScript, for tests and benchmarks.
#include "../core/exports.hpp"

#include "../core/simd.hpp"
#include "dissection.hpp"
#include "lu.hpp"

namespace eddy {
namespace {

void dissect(const Integers& start, const Integers& neighbours, Integers& order) {
  const Graph graph{{start.begin(), start.end()}, {neighbours.begin(), neighbours.end()}};
  requireSymmetricRows(graph.start, graph.neighbours, false);
  require(order.size() == size_t(graph.size()), "the order needs one place for each vertex");
  const std::vector<int> found = nestedDissection(graph);
  std::copy(found.begin(), found.end(), order.data());
}

std::shared_ptr<SparseMatrix> makeMatrix(const Integers& rowStart, const Integers& columns, const Doubles& values) {
  auto matrix = std::make_shared<SparseMatrix>();
  matrix->rowStart.assign(rowStart.begin(), rowStart.end());
  matrix->columns.assign(columns.begin(), columns.end());
  matrix->values.assign(values.begin(), values.end());
  requireValidPattern(*matrix);
  require(values.size() == columns.size(), "a matrix needs one value for each entry");
  return matrix;
}

void copyMatrix(const SparseMatrix& matrix, Integers& rowStart, Integers& columns, Doubles& values) {
  require(rowStart.size() == matrix.rowStart.size() && columns.size() == matrix.columns.size() &&
              values.size() == matrix.values.size(),
          "the arrays do not have the matrix's sizes");
  std::copy(matrix.rowStart.begin(), matrix.rowStart.end(), rowStart.data());
  std::copy(matrix.columns.begin(), matrix.columns.end(), columns.data());
  std::copy(matrix.values.begin(), matrix.values.end(), values.data());
}

void solve(Threads& threads, SparseLU& lu, Doubles& x, int count) {
  require(x.size() == uint64_t(lu.size()) * uint64_t(count), "the right-hand sides do not have the matrix's size");
  lu.solve(x.data(), threads, count);
}

// Reads the array once and does little else: the time that no solve with as many bytes can beat.
double streamThrough(const Doubles& array) {
  constexpr size_t kSums = 8, kStep = kSums * kLanes<double>;
  Simd<double> sums[kSums] = {};
  size_t i = 0;
  for (; i + kStep <= array.size(); i += kStep)
    for (size_t k = 0; k < kSums; k++) sums[k] += load(array.data() + i + k * kLanes<double>);
  double total = 0;
  for (const Simd<double>& sum : sums) total += sumOfLanes(sum);
  for (; i < array.size(); i++) total += array[i];
  return total;
}

}  // namespace

void exportSparse(Exports& exports) {
  exports.add("nestedDissection", dissect);
  exports.add("sparseMatrix", makeMatrix);
  exports.add("sparseSize", [](const SparseMatrix& matrix) { return matrix.size(); });
  exports.add("sparseEntries", [](const SparseMatrix& matrix) { return matrix.columns.size(); });
  exports.add("sparseCopy", copyMatrix);
  exports.add("luAnalyse", [](const SparseMatrix& pattern, const Integers& order) {
    return std::make_shared<SparseLU>(pattern, std::vector<int>(order.begin(), order.end()));
  });
  exports.add("luFactor", [](Threads& threads, SparseLU& lu, const SparseMatrix& matrix, int precision) {
    return lu.factor(matrix, precisionOf(precision), threads);
  });
  exports.add("luSolve", solve);
  exports.add("luEntries", [](const SparseLU& lu) { return lu.entries(); });
  exports.add("luNonzeros", [](const SparseLU& lu) { return lu.nonzeros(); });
  exports.add("luFlops", [](const SparseLU& lu) { return lu.flops(); });
  exports.add("luBytes", [](Threads& threads, const SparseLU& lu, int precision) {
    return lu.bytes(precisionOf(precision), threads.size());
  });
  exports.add("streamThrough", streamThrough);
}

}  // namespace eddy
