// What src/kernel/krylov.ts calls.
#include "../fem/arguments.hpp"
#include "complete_lu.hpp"
#include "gmres.hpp"

#ifdef __GLIBC__
#include <malloc.h>
#endif

namespace eddy {

void exportKrylov(Exports& exports) {
  exports.add("preconditioner",
              [](Threads& threads, std::shared_ptr<System> system, const Doubles& barycentric, const Integers& open) {
                return createPreconditioner(std::move(system), std::make_shared<Decomposition>(), barycentric, open,
                                            threads.size());
              });
  exports.add("preconditionerBytes",
              [](Threads& threads, Preconditioner& preconditioner, Doubles& out, double twoLevels, bool isNewton) {
                require(out.size() == 3, "the preconditioner, its set-up and the Jacobian have a size each");
                const auto [held, passing] = preconditioner.bytes(Preconditioner::Fields(twoLevels), threads.size());
                out[0] = held;
                out[1] = passing;
                out[2] = Jacobian::bytes(*preconditioner.system->cells, isNewton);
              });
  exports.add("preconditionerPrepare", [](Context& context, Preconditioner& preconditioner,
                                          const Doubles& diagonalShifts, double twoLevels, double extent,
                                          const Doubles& form) {
    Form jacobian(context, *preconditioner.system->cells, form);
    return preconditioner.prepare(context.threads, jacobian, extent, diagonalShifts, Preconditioner::Fields(twoLevels));
  });
  exports.add("vertexFill", [](const Cells& cells, Doubles& out) {
    require(out.size() == 2, "the fill is a count of entries and one of flops");
    const Rows vertices(cells, std::vector<char>(cells.siteCount()), {0, cells.dimension + 1}, 1);
    const BlockPattern pattern(vertices.couplings(cells, Incidence(cells), vertices));
    const CompleteLU lu(pattern, 1);
    out[0] = lu.entries();
    out[1] = lu.flops();
  });
  exports.add("gmres", [](std::shared_ptr<Preconditioner> inverse) { return std::make_shared<Gmres>(inverse); });
  exports.add("krylovRoughRule", [](Krylov& krylov, const Doubles& weights, const Doubles& fromCells) {
    require(fromCells.size() == weights.size() * krylov.cells().points, "bad quadrature rule");
    krylov.jacobian().setRoughRule({{weights.begin(), weights.end()}, {fromCells.begin(), fromCells.end()}});
  });
  exports.add("krylovStart", [](Threads& threads, Krylov& krylov, const Doubles& residual, const Doubles& metric) {
    return krylov.start(threads, entriesOn(krylov.cells(), &residual), entriesOn(krylov.cells(), &metric));
  });
  exports.add(
      "krylovSolve", [](Context& context, Krylov& krylov, Doubles& solution, Doubles& report, const Doubles& metric,
                        double target, int length, bool isRough, const Doubles& numbersOfForm) {
        require(report.size() == 5, "a cycle reports five numbers");
        const Cells& cells = krylov.cells();
        const Form form(context, cells, numbersOfForm);
        krylov.jacobian().linearize(context.threads, form, isRough);
        const Cycle cycle =
            krylov.solve(context.threads, form, entriesOn(cells, &metric), target, length, entriesOn(cells, &solution));
        const double numbers[] = {double(cycle.iterations()), cycle.reduction(), cycle.estimate,
                                  cycle.conditionEstimate(), double(cycle.hasArrived())};
        std::copy_n(numbers, 5, report.data());
      });
  exports.add("krylovShrink", [](Krylov& krylov) {
    krylov.shrink();
#ifdef __GLIBC__
    // Otherwise the freed vectors would stay resident, beside the matrix that is about to be made.
    malloc_trim(0);
#endif
  });
}

}  // namespace eddy
