// What src/kernel/fourier.ts calls.
#include "../core/exports.hpp"

#include "equations.hpp"
#include "grid.hpp"

namespace eddy {
namespace {

using namespace fourier;

// Each level is given as its handle, damping, velocity weight and past weight.
Levels readLevels(Context& context, const Box& box, Rest terms, const Doubles& out) {
  require(terms.size % 4 == 0 && terms.size <= 4 * Levels::kMost, "levels come as four numbers each, and at most 12");
  Levels levels;
  for (const double* term = terms.values; term < terms.values + terms.size; term += 4) {
    const Doubles& level = context.get<Doubles>(term[0]);
    require(&level != &out, "the result cannot be one of the levels");
    const int j = levels.count++;
    levels.modes[j] = box.read(level, box.dimension());
    levels.damping[j] = term[1];
    levels.velocityWeights[j] = term[2];
    levels.pastWeights[j] = term[3];
  }
  return levels;
}

Pack* vectorOf(const Equations& equations, Doubles* field) {
  return field ? equations.box().write(*field, equations.box().dimension()) : nullptr;
}

double* momentsOf(Doubles& moments) {
  require(moments.size() == kMoments, "the array of moments has the wrong length");
  return moments.data();
}

void exportBox(Exports& exports) {
  exports.add("fourierBox", [](Rest modesThenSize) {
    require(modesThenSize.size % 2 == 0, "a box needs a count of modes and a length for each axis");
    const int dimension = int(modesThenSize.size / 2);
    return std::make_shared<Box>(dimension, modesThenSize.values, modesThenSize.values + dimension);
  });
  exports.add("fourierFieldLength", [](const Box& box) { return box.doubles(1); });
  exports.add("fourierList", listModes);
  exports.add("fourierPlace", placeModes);
  exports.add("fourierEvaluate", evaluate);
}

void exportGrid(Exports& exports) {
  exports.add("fourierGrid", [](Threads& threads, std::shared_ptr<Box> box, Rest shape) {
    require(int(shape.size) == box->dimension(), "a grid needs a count of points for each axis");
    return std::make_shared<Grid>(box, shape.values, threads);
  });
  exports.add("fourierToValues", [](Threads& threads, Grid& grid, const Doubles& field, int component, int derivative,
                                    Doubles& values) { grid.toValues(threads, field, component, derivative, values); });
  exports.add("fourierToModes", [](Threads& threads, Grid& grid, const Doubles& values, Doubles& field, int component) {
    grid.toModes(threads, values, field, component);
  });
}

void exportEquations(Exports& exports) {
  exports.add("fourierEquations",
              [](Threads& threads, std::shared_ptr<Box> box) { return std::make_shared<Equations>(box, threads); });
  exports.add("fourierStep", [](Context& context, Equations& equations, Doubles& u, Doubles& moments, Doubles* force,
                                double shift, double viscosity, Rest terms) {
    require(force != &u, "the result cannot be the force");
    equations.step(context.threads, readLevels(context, equations.box(), terms, u), vectorOf(equations, force), shift,
                   viscosity, vectorOf(equations, &u), momentsOf(moments));
  });
  exports.add("fourierBlend", [](Context& context, Equations& equations, Doubles& out, Rest terms) {
    equations.blend(context.threads, readLevels(context, equations.box(), terms, out), vectorOf(equations, &out));
  });
  exports.add("fourierPressure", [](Threads& threads, Equations& equations, Doubles& p, Doubles& u, Doubles* force) {
    equations.pressure(threads, vectorOf(equations, &u), vectorOf(equations, force), equations.box().write(p, 1));
  });
  exports.add("fourierProject", [](Threads& threads, Equations& equations, Doubles& u) {
    equations.project(threads, vectorOf(equations, &u));
  });
  exports.add("fourierMeasure", [](Threads& threads, Equations& equations, Doubles& u, Doubles& moments) {
    equations.measure(threads, vectorOf(equations, &u), momentsOf(moments));
  });
}

}  // namespace

void exportFourier(Exports& exports) {
  exportBox(exports);
  exportGrid(exports);
  exportEquations(exports);
}

}  // namespace eddy
