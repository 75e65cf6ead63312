#include "jacobian.hpp"

#include "../fem/integrals.hpp"
#include "../sparse/denormals.hpp"
#include "flow_matrix.hpp"

namespace eddy {
namespace {

constexpr size_t kSiteGrain = 16000, kPairGrain = 200;

template <class Term, class... Known>
constexpr bool kIsAmong = (std::is_same_v<Term, Known> || ...);

Transport transportOf(const Form& form) {
  const auto& convection = form.flow.find<Convection>();
  if (!convection || convection->treatment == Treatment::kExplicit) return Transport::kNone;
  return convection->treatment == Treatment::kSemiImplicit ? Transport::kPicard : Transport::kNewton;
}

}  // namespace

bool isNewtonianFlow(const Cells& cells, const Form& form) {
  bool isKnown = !cells.isAxisymmetric() && form.scalars.empty() && form.flow.find<Incompressibility>();
  form.flow.forEach([&]<class Term>(const Term&) {
    isKnown &= kIsAmong<Term, Inertia, Viscosity, Incompressibility, GradDiv, AutomaticGradDiv, Convection>;
  });
  // The grad-div and the convection must read one velocity.
  const auto& gradDiv = form.flow.find<AutomaticGradDiv>();
  const auto& convection = form.flow.find<Convection>();
  return isKnown &&
         (!gradDiv || gradDiv->followsWind == !(convection && convection->treatment == Treatment::kImplicit));
}

double Jacobian::bytes(const Cells& cells, bool isNewton) {
  const int perPoint = pointCoefficients(cells.dimension, isNewton ? Transport::kNewton : Transport::kPicard);
  return double(sizeof(Wide)) * pairCount(cells) * (kCellCoefficients + cells.points * perPoint) +
         sizeof(Lanes) / 2.0 * cells.geometry.size() + 2.0 * sizeof(Quad) * (cells.nodeCount + cells.pressureCount);
}

template <class Job>
void Jacobian::withTangent(const Form& form, const Job& job) {
  withElement(cells_, [&]<class E>() {
    switch (transportOf(form)) {
      case Transport::kNone:
        return job(FlowTangent<E, Transport::kNone>(*this, form));
      case Transport::kPicard:
        return job(FlowTangent<E, Transport::kPicard>(*this, form));
      case Transport::kNewton:
        return job(FlowTangent<E, Transport::kNewton>(*this, form));
    }
  });
}

// A null vector counts as zero.
void Jacobian::pack(Threads& threads, const double* vector) {
  const size_t nodes = cells_.nodeCount, dimension = cells_.dimension;
  input_.resize(nodes + cells_.pressureCount);
  if (!vector) return std::fill(input_.begin(), input_.end(), Quad{});
  threads.split(input_.size(), kSiteGrain, [&](size_t site, size_t end, int) {
    // In 2D the third lane gets the next unknown, and is not used.
    for (; site < std::min(end, nodes); site++) input_[site] = loadNode<3>(vector + dimension * site);
    for (; site < end; site++) input_[site] = loadNode<1>(vector + (dimension - 1) * nodes + site);
  });
}

void Jacobian::packWind(Threads& threads, const Form& form) {
  const auto& convection = form.flow.find<Convection>();
  pack(threads, convection && convection->treatment == Treatment::kImplicit ? form.state : form.wind);
}

void Jacobian::chooseRule(bool isRough) {
  isRough &= !roughPoints_.weights.empty();
  std::optional<WideRule>& rule = isRough ? roughRule_ : exactRule_;
  rule_ = rule ? &*rule : &rule.emplace(cells_, isRough ? roughPoints_ : CoarserRule());
}

void Jacobian::forEachMatrix(Threads& threads, const Form& form,
                             const std::function<void(const CellMatrixOf<float>&)>& add) {
  chooseRule(false);
  packWind(threads, form);
  const Coefficient stress = form.flow.find<ViscousStress>().value_or(ViscousStress{}).viscosity;
  const auto viscosityOn = [&](size_t batch) { return stress.base.at<Lanes>(batch * cells_.points * kBatch); };
  withTangent(form, [&]<class E, Transport T>(const FlowTangent<E, T>& tangent) {
    require(E::D == 3 && T != Transport::kNewton, "these matrices are for Picard's convection in 3D");
    if constexpr (E::D == 3 && T != Transport::kNewton) {
      cells_.forEachRange(threads, [&](size_t begin, size_t end, int) {
        const FlushDenormals flush;
        FlowMatrix<E, T> matrices(tangent);
        for (size_t pair = begin / 2; 2 * pair < end; pair++) {
          const auto [low, high] = batchesOfPair(cells_, pair);
          const auto* entries =
              reinterpret_cast<const float*>(matrices.of(pair, narrow(viscosityOn(low), viscosityOn(high))));
          for (size_t batch = std::max(begin, low); batch < std::min(end, low + 2); batch++) {
            for (int lane = 0; lane < cells_.batches[batch].size; lane++) {
              const int cell = cells_.batches[batch].cells[lane];
              add({cell, cells_.sitesOf(cell), entries + (batch - low) * kBatch + lane, matrices.kSize, kWide});
            }
          }
        }
      });
    }
  });
}

void Jacobian::linearize(Threads& threads, const Form& form, bool isRough) {
  isFast_ = isNewtonianFlow(cells_, form);
  if (!isFast_) return;
  chooseRule(isRough);
  output_.resize(cells_.nodeCount + cells_.pressureCount);
  activePoints_ = pointsWithTangent(threads, form);
  packWind(threads, form);
  withTangent(form, [&](const auto& tangent) {
    coefficients_.resize(pairCount(cells_) * tangent.pairCoefficients());
    threads.split(pairCount(cells_), kPairGrain, [&](size_t begin, size_t end, int) {
      const FlushDenormals flush;
      for (size_t pair = begin; pair < end; pair++)
        tangent.linearize(pair, &coefficients_[pair * tangent.pairCoefficients()]);
    });
  });
}

void Jacobian::apply(Threads& threads, const Form& form, const double* direction, double* out) {
  if (!isFast_) {
    std::fill_n(out, cells_.size(), 0.0);
    return addTangent(cells_, threads, form, direction, out);
  }
  pack(threads, direction);
  withTangent(form, [&](const auto& tangent) {
    require(coefficients_.size() == pairCount(cells_) * tangent.pairCoefficients(), "the form is not linearized");
    cells_.forEachRange(threads, [&](size_t begin, size_t end, int) {
      const FlushDenormals flush;
      for (size_t pair = begin / 2; 2 * pair < end; pair++)
        tangent.apply(pair, 2 * pair < begin ? kBatch : 0, 2 * pair + 1 < end ? kWide : kBatch);
    });
  });
  const size_t nodes = cells_.nodeCount, dimension = cells_.dimension;
  threads.split(output_.size(), kSiteGrain, [&](size_t site, size_t end, int) {
    for (; site < end; site++) {
      const Quad value = std::exchange(output_[site], Quad{});
      if (site >= nodes) {
        out[(dimension - 1) * nodes + site] = value[0];
      } else if (dimension == 3) {
        storeNode<3>(out + 3 * site, value);
      } else {
        storeNode<2>(out + 2 * site, value);
      }
    }
  });
  std::fill(out + (dimension - 1) * nodes + output_.size(), out + cells_.size(), 0.0);
  addBoundaryTangent(threads, form, direction, out, &activePoints_);
}

}  // namespace eddy
