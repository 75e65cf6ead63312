// What src/kernel/fem.ts calls.
#include "arguments.hpp"
#include "factors.hpp"
#include "integrals.hpp"

namespace eddy {
namespace {

// An entry of the matrix has a value, a column, and a share of the cells' offsets.
constexpr double kBytesPerEntry = 15;

void requireArgument(const Cells& cells, int argument) {
  require(argument >= Coefficient::kShearRate && argument < cells.scalarCount, "no such argument of a coefficient");
}

void exportCells(Exports& exports) {
  exports.add("cells", [](int dimension, int degree, int nodes, int pressures, int scalars, uint8_t symmetry,
                          const Doubles& coordinates, const Integers& shapes, const Integers& sites,
                          const Doubles& tables, const Integers& supports) {
    return std::make_shared<Cells>(CellsInput{dimension, degree, nodes, pressures, scalars, Symmetry(symmetry),
                                              coordinates, shapes, sites, tables, supports});
  });
  exports.add("cellsLanes", [] { return kBatch; });
  exports.add("cellsBatches", [](const Cells& cells) { return cells.batches.size(); });
  exports.add("cellsOfLanes", [](const Cells& cells, Integers& out) {
    require(out.size() == cells.batches.size() * kBatch, "there is a cell for each lane");
    for (size_t i = 0; i < out.size(); i++) out[i] = cells.batches[i / kBatch].cells[i % kBatch];
  });
  exports.add("cellsAddResidual", [](Context& context, const Cells& cells, Doubles& out, const Doubles& form,
                                     const Integers* batches) {
    if (!batches) return addResidual(cells, context.threads, Form(context, cells, form), entriesOn(cells, &out));
    addResidualOn(cells, {batches->data(), batches->size()}, Form(context, cells, form), entriesOn(cells, &out));
  });
  exports.add("cellsAddTangent",
              [](Context& context, const Cells& cells, Doubles& out, const Doubles& form, const Doubles& direction) {
                addTangent(cells, context.threads, Form(context, cells, form), entriesOn(cells, &direction),
                           entriesOn(cells, &out));
              });
  exports.add("cellsAddLoad", [](Threads& threads, const Cells& cells, Doubles& out, const Doubles& force) {
    const size_t components = cells.dimension + cells.hasSwirl;
    require(force.size() == cells.count() * cells.points * components, "the force has the wrong length");
    addLoad(cells, threads, force.data(), entriesOn(cells, &out));
  });
  exports.add("cellsSample",
              [](Threads& threads, const Cells& cells, Doubles& out, const Doubles& solution, int argument) {
                requireArgument(cells, argument);
                require(out.size() == cells.paddedPoints(), "there is a value for each point");
                sampleArgument(cells, threads, entriesOn(cells, &solution), argument, out.data());
              });
  exports.add("cellsAddLumpedMass",
              [](const Cells& cells, Doubles& out) { addLumpedMass(cells, entriesOn(cells, &out)); });
  exports.add("cellsSquaredNorms", [](Threads& threads, const Cells& cells, Doubles& out, const Doubles& solution) {
    const auto integrals = squaredNorms(cells, threads, entriesOn(cells, &solution));
    require(out.size() == integrals.size(), "there are four integrals");
    std::copy(integrals.begin(), integrals.end(), out.data());
  });
}

void exportSystem(Exports& exports) {
  exports.add("facets", [](std::shared_ptr<Cells> cells, const Integers& pointCells, const Doubles& data) {
    return std::make_shared<Facets>(std::move(cells), pointCells, data);
  });
  exports.add("facetsSample", [](const Facets& facets, Doubles& out, const Doubles& solution, int argument) {
    requireArgument(facets.cells(), argument);
    require(out.size() == facets.size(), "there is a value for each point");
    sampleArgument(facets, entriesOn(facets.cells(), &solution), argument, out.data());
  });
  exports.add("serialHalo", [] { return std::make_shared<Halo>(); });
  exports.add("system", [](std::shared_ptr<Cells> cells, std::shared_ptr<Halo> halo, int closedCount,
                           const Integers& constrained, const Integers& slipNodes, const Doubles& projectors,
                           const Integers& closedParts, const Doubles& volumes) {
    return std::make_shared<System>(
        SystemInput{cells, halo, constrained, slipNodes, projectors, closedCount, closedParts, volumes});
  });
  exports.add("systemRemoveMeanPressure", [](const System& system, Doubles& vector) {
    system.removeMeanPressure(entriesOn(*system.cells, &vector));
  });
}

void exportFactors(Exports& exports) {
  exports.add("factors", [](std::shared_ptr<System> system) { return std::make_shared<Factors>(std::move(system)); });
  exports.add("factorsEntries", [](const Factors& factors) { return factors.lu.entries(); });
  exports.add("factorsFlops", [](const Factors& factors) { return factors.lu.flops(); });
  exports.add("factorsBytes", [](Threads& threads, const Factors& factors, int precision) {
    return factors.lu.bytes(precisionOf(precision), threads.size()) +
           kBytesPerEntry * factors.assembly.matrix->columns.size();
  });
  exports.add("factorsAssemble", [](Context& context, Factors& factors, const Doubles& form) {
    factors.assembly.assemble(context.threads, Form(context, *factors.system->cells, form));
  });
  exports.add("factorsMatrix", [](const Factors& factors) { return factors.assembly.matrix; });
  exports.add("factorsFactor", [](Threads& threads, Factors& factors, int precision) {
    const SparseMatrix& matrix = *factors.assembly.matrix;
    require(matrix.values.size() == matrix.columns.size(), "the matrix is not assembled");
    return factors.lu.factor(matrix, precisionOf(precision), threads);
  });
  exports.add("factorsCorrect", [](Threads& threads, Factors& factors, Doubles& correction, const Doubles& residual) {
    const Cells& cells = *factors.system->cells;
    factors.correct(threads, entriesOn(cells, &residual), entriesOn(cells, &correction));
  });
}

}  // namespace

void exportFem(Exports& exports) {
  exportCells(exports);
  exportSystem(exports);
  exportFactors(exports);
}

}  // namespace eddy
