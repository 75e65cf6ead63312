#include "boundary_integrals.hpp"

#include <cmath>

namespace eddy {
namespace {

struct BoundaryIntegrand {
  Vector<Dual<double>, 3> force{}, moment{};
  Dual<double> outflux{};
};

// The site of a node among those of its cell, and the offset from that site's first unknown. The components are those
// of FacetSample::add.
std::pair<int, int> placeOf(const Cells& cells, int node, int component) {
  if (component < cells.dimension) return {node, component};
  return {cells.localSites(2 + component - cells.dimension).first + node, 0};
}

// One integral of a form, point by point.
class BoundaryEvaluator {
 public:
  BoundaryEvaluator(const Form& form, const Form::BoundaryIntegral& integral)
      : form_(form), integral_(integral), facets_(*integral.facets) {
    direction.clear(facets_.cells());
  }

  FacetSample direction;

  void enter(size_t point) {
    point_ = point;
    state_.read(facets_, point, form_.state);
    wind_.read(facets_, point, form_.wind);
  }

  // Calls add(local site, offset, entry) for each test function, with the integrand's value or its derivative.
  template <class Add>
  void test(double Dual<double>::*part, const Add& add) const {
    const Cells& cells = facets_.cells();
    const FacetPoint at(facets_, point_, state_, direction, wind_);
    BoundaryIntegrand out;
    integral_.terms.forEach([&](const auto& term) { term(at, out); });
    const auto testComponent = [&](int component, double value, double moment) {
      for (int node = 0; (value != 0 || moment != 0) && node < cells.cellNodes; node++) {
        const auto [site, offset] = placeOf(cells, node, component);
        const double entry = *facets_.basis(point_, node) * value + facets_.normalDerivative(point_, node) * moment;
        add(site, offset, facets_.weight(point_) * entry);
      }
    };
    if (integral_.scalar >= 0) return testComponent(cells.dimension + integral_.scalar, out.outflux.*part, 0);
    for (int c = 0; c < cells.dimension + cells.hasSwirl; c++)
      testComponent(c, out.force[c].*part, out.moment[c].*part);
  }

  // A direction of NaN spreads to whatever depends on it. It leaves `direction` so.
  bool hasTangent() {
    for (int i = 0; i < 3; i++) {
      direction.u.value[i] = NAN;
      for (int j = 0; j < 3; j++) direction.u.gradient[i][j] = NAN;
    }
    std::fill(direction.scalars.begin(), direction.scalars.end(), NAN);
    bool isReached = false;
    test(&Dual<double>::derivative, [&](int, int, double) { isReached = true; });
    return isReached;
  }

 private:
  const Form& form_;
  const Form::BoundaryIntegral& integral_;
  const Facets& facets_;
  size_t point_ = 0;
  FacetSample state_, wind_;
};

constexpr size_t kPointGrain = 1000;

// The residual, or with a direction the tangent. Facets share nodes, so all threads but the first list their terms,
// and these are added in the order of the points.
void addIntegrals(Threads& threads, const Form& form, const double* direction, double* out,
                  const FacetPointLists* lists) {
  for (size_t index = 0; index < form.boundaries.size(); index++) {
    const Facets& facets = *form.boundaries[index].facets;
    const Cells& cells = facets.cells();
    std::vector<std::vector<std::pair<int, double>>> listed(threads.size());
    threads.split(lists ? (*lists)[index].size() : facets.size(), kPointGrain, [&](size_t i, size_t end, int member) {
      BoundaryEvaluator evaluator(form, form.boundaries[index]);
      std::vector<std::pair<int, double>> terms;
      for (; i < end; i++) {
        const size_t point = lists ? (*lists)[index][i] : i;
        const int* sites = cells.sitesOf(facets.cellOf(point));
        evaluator.enter(point);
        if (direction) evaluator.direction.read(facets, point, direction);
        evaluator.test(direction ? &Dual<double>::derivative : &Dual<double>::value,
                       [&](int site, int offset, double entry) {
                         const int unknown = cells.unknownOf(sites[site]) + offset;
                         if (member == 0) {
                           out[unknown] += entry;
                         } else {
                           terms.emplace_back(unknown, entry);
                         }
                       });
      }
      listed[member] = std::move(terms);
    });
    for (const auto& terms : listed)
      for (const auto& [unknown, entry] : terms) out[unknown] += entry;
  }
}

}  // namespace

void addBoundaryResidual(Threads& threads, const Form& form, double* out) {
  addIntegrals(threads, form, nullptr, out, nullptr);
}

FacetPointLists pointsWithTangent(Threads& threads, const Form& form) {
  FacetPointLists lists;
  for (const auto& integral : form.boundaries) {
    std::vector<char> hasTangent(integral.facets->size());
    threads.split(hasTangent.size(), kPointGrain, [&](size_t point, size_t end, int) {
      for (BoundaryEvaluator evaluator(form, integral); point < end; point++) {
        evaluator.enter(point);
        hasTangent[point] = evaluator.hasTangent();
      }
    });
    std::vector<int>& points = lists.emplace_back();
    for (size_t point = 0; point < hasTangent.size(); point++)
      if (hasTangent[point]) points.push_back(int(point));
  }
  return lists;
}

void addBoundaryTangent(Threads& threads, const Form& form, const double* direction, double* out,
                        const FacetPointLists* points) {
  addIntegrals(threads, form, direction, out, points);
}

void forEachBoundaryMatrix(const Form& form, const std::function<void(int, const double*)>& use) {
  for (const auto& integral : form.boundaries) {
    const Facets& facets = *integral.facets;
    const Cells& cells = facets.cells();
    const int size = cells.cellUnknowns();
    std::vector<double> matrix(size_t(size) * size);
    BoundaryEvaluator evaluator(form, integral);
    for (size_t point = 0; point < facets.size(); point++) {
      evaluator.enter(point);
      const bool hasTangent = evaluator.hasTangent();
      for (int component = 0; hasTangent && component < cells.dimension + cells.scalarCount; component++) {
        if (!form.hasEquation(cells, component < cells.dimension ? 0 : 2 + component - cells.dimension)) continue;
        for (int node = 0; node < cells.cellNodes; node++) {
          const auto [site, offset] = placeOf(cells, node, component);
          double* column = &matrix[size_t(cells.localUnknownOf(site) + offset) * size];
          evaluator.direction.clear(cells);
          evaluator.direction.add(facets, point, node, component, 1);
          evaluator.test(&Dual<double>::derivative,
                         [&](int row, int shift, double entry) { column[cells.localUnknownOf(row) + shift] += entry; });
        }
      }
      if (point + 1 < facets.size() && facets.cellOf(point + 1) == facets.cellOf(point)) continue;
      use(facets.cellOf(point), matrix.data());
      std::fill(matrix.begin(), matrix.end(), 0.0);
    }
  }
}

void sampleArgument(const Facets& facets, const double* solution, int argument, double* out) {
  FacetSample sample;
  for (size_t point = 0; point < facets.size(); point++) {
    sample.read(facets, point, solution);
    out[point] = argument == Coefficient::kShearRate ? sample.u.shearRate() : sample.scalars[argument];
  }
}

}  // namespace eddy
