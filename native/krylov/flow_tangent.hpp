// The derivative of the terms of a Newtonian flow in fem/terms/flow.hpp, written out for single precision.
#pragma once

#include "jacobian.hpp"

namespace eddy {

using Transport = Jacobian::Transport;

// The coefficients of a cell, and of each of its points.
constexpr int kCellCoefficients = 2;
constexpr int pointCoefficients(int dimension, Transport transport) {
  if (transport == Transport::kNone) return 0;
  return dimension + 1 + (transport == Transport::kNewton ? dimension * dimension : 0);
}

template <class E, Transport T>
class FlowTangent {
 public:
  static constexpr int D = E::D, N = E::N, P = E::P;

  FlowTangent(Jacobian& jacobian, const Form& form) : jacobian_(jacobian), form_(form), rule_(*jacobian.rule_) {
    if (const auto& viscosity = form.flow.find<Viscosity>()) viscosity_ = float(viscosity->viscosity);
    if (const auto& convection = form.flow.find<Convection>()) {
      strength_ = float(convection->strength);
      divergenceWeight_ = float(convection->strength * convection->divergenceWeight);
      transposeWeight_ = float(convection->strength * convection->transposeWeight);
    }
  }

  size_t pairCoefficients() const { return kCellCoefficients + rule_.points * pointCoefficients(D, T); }

  // Writes the coefficients of a pair of batches. The Jacobian's input holds the velocity w that they depend on.
  void linearize(size_t pair, Wide* kept) const {
    const WideElement element(jacobian_.cells_, pair);
    Wide nodal[N * D], samples[D + 1][D], squaredSpeed = {};
    element.gather<N, D>(jacobian_.input_.data(), 0, nodal);
    for (int q = 0; q < rule_.points; q++) {
      contractWide<D + 1, N, D, N, 1, false>(&rule_.velocityTable[q * (D + 1) * N], nodal, samples[0]);
      for (int i = 0; i < D; i++) squaredSpeed += meanWeight(q) * samples[0][i] * samples[0][i];
      if constexpr (T != Transport::kNone) {
        Wind& wind = reinterpret_cast<Wind*>(kept + kCellCoefficients)[q];
        Wide gradient[D][D];
        wind.divergence = differentiate(geometryOf(pair)[rule_.isCurved(pair) ? q : 0], samples, gradient);
        for (int i = 0; i < D; i++) wind.value[i] = samples[0][i];
        if constexpr (T == Transport::kNewton) {
          for (int i = 0; i < D; i++)
            for (int j = 0; j < D; j++)
              wind.reaction[i][j] = strength_ * gradient[i][j] + transposeWeight_ * gradient[j][i];
        }
      }
    }
    keepGradDiv(element, squaredSpeed, kept);
  }

  // Adds the lanes from `begin` to `end` of a pair of batches to the Jacobian's output.
  void apply(size_t pair, int begin, int end) const {
    const WideElement element(jacobian_.cells_, pair);
    Work work;
    work.kept = &jacobian_.coefficients_[pair * pairCoefficients()];
    for (size_t i = 0; i < pairCoefficients(); i += 64 / sizeof(Wide)) __builtin_prefetch(work.kept + i, 0, 2);
    element.gather<N, D>(jacobian_.input_.data(), 0, work.velocity);
    element.gather<P, 1>(jacobian_.input_.data(), N, work.pressure);
    work.geometry = geometryOf(pair);
    work.isCurved = rule_.isCurved(pair);
    work.gradDivChange = gradDivChange(work);
    if constexpr (kHasGroups) {
      std::fill_n(work.momentum, N * D, Wide{});
      std::fill_n(work.continuity, P, Wide{});
    }
    for (int first = 0; first < rule_.points; first += kGroup) addPoints(first, work);
    element.scatter<N, D>(work.momentum, 0, begin, end, jacobian_.output_.data());
    element.scatter<P, 1>(work.continuity, N, begin, end, jacobian_.output_.data());
  }

 protected:
  static constexpr int kGroup = pointGroup(E::Q);
  static constexpr bool kHasGroups = kGroup < E::Q;

  struct Geometry {
    Wide inverse[D][D], determinant;
  };

  struct PicardWind {
    Wide value[D], divergence;
  };
  struct NewtonWind : PicardWind {
    // The part of c(δ, w) that multiplies δ itself.
    Wide reaction[D][D];
  };
  using Wind = std::conditional_t<T == Transport::kNewton, NewtonWind, PicardWind>;

  struct Work {
    const Wide* kept;
    const Geometry* geometry;
    bool isCurved;
    Wide gradDivChange, velocity[N * D], pressure[P], momentum[N * D], continuity[P];

    const Wind& wind(int q) const { return reinterpret_cast<const Wind*>(kept + kCellCoefficients)[q]; }
  };

  // What AutomaticGradDiv reads of a cell, to give μ and its derivative by the speed.
  struct CellSpeed {
    using Number = Dual<Lanes>;
    Lanes value, nodeSpacing;
    Number speed() const { return {value, broadcast(1.0)}; }
    Lanes windSpeed() const { return value; }
    Lanes spacing() const { return nodeSpacing; }
  };

  float meanWeight(int q) const { return (D == 2 ? 2 : 6) * rule_.weights[q]; }
  const Geometry* geometryOf(size_t pair) const { return reinterpret_cast<const Geometry*>(rule_.geometryOf(pair)); }

  // Keeps μ, and its derivative by the cell's speed U, over U.
  void keepGradDiv(const WideElement& element, Wide squaredSpeed, Wide* kept) const {
    const auto& constant = form_.flow.find<GradDiv>();
    Dual<Lanes> halves[2] = {};
    const auto& automatic = form_.flow.find<AutomaticGradDiv>();
    for (int half = 0; automatic && half < 2; half++) {
      Lanes speed;
      for (int lane = 0; lane < kBatch; lane++) speed[lane] = squaredSpeed[half * kBatch + lane];
      speed = squareRoot(speed);
      halves[half] = automatic->onCell(CellSpeed{speed, jacobian_.cells_.spacings[element.batches[half]]}).coefficient;
      halves[half].derivative *= reciprocal(speed);
    }
    kept[0] = narrow(halves[0].value, halves[1].value) + float(constant ? constant->coefficient : 0);
    kept[1] = narrow(halves[0].derivative, halves[1].derivative);
  }

  // The change of an automatic μ in the direction δ: μ′(U) mean(w·δ) / U.
  EDDY_INLINE Wide gradDivChange(const Work& work) const {
    Wide mean = {};
    if constexpr (T == Transport::kNewton) {
      bool varies = false;
      for (int lane = 0; lane < kWide; lane++) varies |= work.kept[1][lane] != 0;
      if (!varies) return mean;
      for (int first = 0; first < rule_.points; first += kGroup) {
        Wide values[kGroup][D];
        contractWide<kGroup, N, D, (D + 1) * N, 1, false>(&rule_.velocityTable[first * (D + 1) * N], work.velocity,
                                                          values[0]);
        for (int q = 0; q < kGroup; q++)
          for (int i = 0; i < D; i++) mean += meanWeight(first + q) * work.wind(first + q).value[i] * values[q][i];
      }
    }
    return work.kept[1] * mean;
  }

  // Writes the gradient, and returns the divergence.
  EDDY_INLINE static Wide differentiate(const Geometry& geometry, const Wide (&samples)[D + 1][D],
                                        Wide (&gradient)[D][D]) {
    Wide divergence = {};
    for (int i = 0; i < D; i++) {
      for (int j = 0; j < D; j++) {
        gradient[i][j] = samples[1][i] * geometry.inverse[0][j];
        for (int k = 1; k < D; k++) gradient[i][j] += samples[1 + k][i] * geometry.inverse[k][j];
      }
      divergence += gradient[i][i];
    }
    return divergence;
  }

  __attribute__((noinline)) void addPoints(int first, Work& work) const {
    const float* velocityTable = &rule_.velocityTable[first * (D + 1) * N];
    const float* pressureTable = &rule_.pressureTable[first * P];
    Wide velocity[kGroup][D + 1][D], pressure[kGroup];
    contractWide<kGroup*(D + 1), N, D, N, 1, false>(velocityTable, work.velocity, velocity[0][0]);
    contractWide<kGroup, P, 1, P, 1, false>(pressureTable, work.pressure, pressure);
#pragma GCC unroll 1
    for (int q = 0; q < kGroup; q++) toIntegrand(work, first + q, velocity[q], pressure[q]);
    contractWide<N, kGroup*(D + 1), D, 1, N, kHasGroups>(velocityTable, velocity[0][0], work.momentum);
    contractWide<P, kGroup, 1, 1, P, kHasGroups>(pressureTable, pressure, work.continuity);
  }

  // Replaces the samples of the direction at one point by what the bases and their derivatives are multiplied with.
  EDDY_INLINE void toIntegrand(const Work& work, int q, Wide (&samples)[D + 1][D], Wide& pressure) const {
    const Geometry& geometry = work.geometry[work.isCurved ? q : 0];
    const Wide weight = rule_.weights[q] * geometry.determinant;
    Wide gradient[D][D], force[D], inertia = broadcast(massCoefficient_);
    const Wide divergence = differentiate(geometry, samples, gradient);
    Wide normalStress = work.kept[0] * divergence - pressure;
    if constexpr (T != Transport::kNone) inertia += divergenceWeight_ * work.wind(q).divergence;
    if constexpr (T == Transport::kNewton) normalStress += work.gradDivChange * work.wind(q).divergence;
    for (int i = 0; i < D; i++) {
      force[i] = inertia * samples[0][i];
      if constexpr (T != Transport::kNone) {
        const Wind& wind = work.wind(q);
        for (int j = 0; j < D; j++) force[i] += strength_ * wind.value[j] * gradient[i][j];
        for (int j = 0; j < D && transposeWeight_ != 0; j++)
          force[i] += transposeWeight_ * wind.value[j] * gradient[j][i];
        if constexpr (T == Transport::kNewton) {
          force[i] += divergenceWeight_ * divergence * wind.value[i];
          for (int j = 0; j < D; j++) force[i] += wind.reaction[i][j] * samples[0][j];
        }
      }
    }
    pressure = -weight * divergence;
    for (int i = 0; i < D; i++) {
      Wide stress[D];
      for (int j = 0; j < D; j++) stress[j] = weight * viscosity_ * gradient[i][j];
      stress[i] += weight * normalStress;
      samples[0][i] = weight * force[i];
      for (int k = 0; k < D; k++) {
        Wide sum = geometry.inverse[k][0] * stress[0];
        for (int j = 1; j < D; j++) sum += geometry.inverse[k][j] * stress[j];
        samples[1 + k][i] = sum;
      }
    }
  }

  Jacobian& jacobian_;
  const Form& form_;
  const WideRule& rule_;
  float massCoefficient_ = float(form_.massCoefficient()), viscosity_ = 0;
  // Those of Convection, with the two weights times the strength.
  float strength_ = 0, divergenceWeight_ = 0, transposeWeight_ = 0;
};

}  // namespace eddy
