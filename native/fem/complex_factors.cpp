// The LU factors of a complex matrix A + iB, as the real matrix with a block [a −b; b a] for each entry.
#include "arguments.hpp"
#include "factors.hpp"
#include "ordering.hpp"

namespace eddy {
namespace {

SparseMatrix doubledPattern(const SparseMatrix& real) {
  SparseMatrix doubled;
  doubled.columns.reserve(4 * real.columns.size());
  for (int row = 0; row < 2 * real.size(); row++) {
    for (int column : real.columnsOf(row / 2))
      doubled.columns.insert(doubled.columns.end(), {2 * column, 2 * column + 1});
    doubled.rowStart.push_back(doubled.columns.size());
  }
  return doubled;
}

std::vector<int> doubledOrder(const Cells& cells, const Assembly& assembly) {
  const VertexGraph vertices = vertexGraph(cells);
  std::vector<int> order;
  for (int row : expandOrder(cells, vertices, nestedDissection(vertices.graph), assembly.rowOf))
    order.insert(order.end(), {2 * row, 2 * row + 1});
  return order;
}

class ComplexFactors : public Object {
 public:
  // It assembles through `real`, whose factors it leaves alone.
  explicit ComplexFactors(std::shared_ptr<Factors> real)
      : real_(std::move(real)),
        matrix_(doubledPattern(*real_->assembly.matrix)),
        lu_(matrix_, doubledOrder(*real_->system->cells, real_->assembly)) {}

  // A is the matrix of the first form, and A + B that of the second.
  void factor(Context& context, const Doubles& realForm, const Doubles& sumForm) {
    Assembly& assembly = real_->assembly;
    const SparseMatrix& part = *assembly.matrix;
    assembly.assemble(context.threads, Form(context, *real_->system->cells, realForm));
    const AlignedVector<double> realPart = part.values;
    assembly.assemble(context.threads, Form(context, *real_->system->cells, sumForm));
    matrix_.values.resize(matrix_.columns.size());
    for (int row = 0; row < part.size(); row++) {
      double* upper = &matrix_.values[matrix_.rowStart[2 * row]];
      double* lower = &matrix_.values[matrix_.rowStart[2 * row + 1]];
      for (size_t at = part.rowStart[row]; at < part.rowStart[row + 1]; at++, upper += 2, lower += 2) {
        upper[0] = lower[1] = realPart[at];
        lower[0] = part.values[at] - realPart[at];
        upper[1] = -lower[0];
      }
    }
    lu_.factor(matrix_, Precision::kDouble, context.threads);
  }

  // x = −(A + iB)⁻¹ x on the free unknowns, and 0 elsewhere.
  void correct(Threads& threads, Doubles& realPart, Doubles& imaginaryPart) {
    const System& system = *real_->system;
    const std::vector<int>& unknownOf = real_->assembly.unknownOf;
    double* parts[] = {entriesOn(*system.cells, &realPart), entriesOn(*system.cells, &imaginaryPart)};
    std::vector<double> packed(2 * unknownOf.size());
    for (double* part : parts) system.restrictResidual(part);
    for (size_t i = 0; i < packed.size(); i++) packed[i] = -parts[i % 2][unknownOf[i / 2]];
    lu_.solve(packed.data(), threads);
    for (double* part : parts) std::fill_n(part, system.cells->size(), 0.0);
    for (size_t i = 0; i < packed.size(); i++) parts[i % 2][unknownOf[i / 2]] = packed[i];
    for (double* part : parts) system.restrictCorrection(part);
  }

 private:
  std::shared_ptr<Factors> real_;
  SparseMatrix matrix_;
  SparseLU lu_;
};

}  // namespace

void exportComplexFactors(Exports& exports) {
  exports.add("complexFactors",
              [](std::shared_ptr<Factors> real) { return std::make_shared<ComplexFactors>(std::move(real)); });
  exports.add("complexFactorsFactor", [](Context& context, ComplexFactors& factors, const Doubles& realForm,
                                         const Doubles& sumForm) { factors.factor(context, realForm, sumForm); });
  exports.add("complexFactorsCorrect", [](Threads& threads, ComplexFactors& factors, Doubles& real,
                                          Doubles& imaginary) { factors.correct(threads, real, imaginary); });
}

}  // namespace eddy
