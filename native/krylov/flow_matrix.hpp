// The cell matrices of a Newtonian flow with Picard's convection, in single precision. A preconditioner needs no more,
// and they take a tenth of the time of the general ones.
#pragma once

#include <cmath>

#include "flow_tangent.hpp"

namespace eddy {

template <class E, Transport T>
class FlowMatrix : FlowTangent<E, T> {
 public:
  using Base = FlowTangent<E, T>;
  static constexpr int D = E::D, N = E::N, P = E::P, Q = E::Q, kSize = D * N + P;

  explicit FlowMatrix(const Base& tangent) : Base(tangent), kept_(tangent.pairCoefficients()) {}

  // As [column][row] over a cell's unknowns, without the pressure's columns. `stressViscosity` is the ν of 2νD.
  const Wide* of(size_t pair, Wide stressViscosity) {
    this->linearize(pair, kept_.data());
    sampleBases(pair);
    for (int j = 0; j < N; j++) {
      for (int i = 0; i < N; i++) writeVelocityBlock(i, j, stressViscosity);
      for (int i = 0; i < P; i++) writeDivergence(i, j);
    }
    return matrix_.data();
  }

 private:
  // A basis function φ at a point, times the root of the point's weight.
  struct Sample {
    Wide gradient[D];
    // The inertia and the convection of φ, times the whole weight.
    Wide transport;
  };

  void sampleBases(size_t pair) {
    const WideRule& rule = this->rule_;
    for (int q = 0; q < Q; q++) {
      const auto& geometry = this->geometryOf(pair)[rule.isCurved(pair) ? q : 0];
      const Wide weight = rule.weights[q] * geometry.determinant;
      for (int lane = 0; lane < kWide; lane++) roots_[q][lane] = std::sqrt(weight[lane]);
      for (int i = 0; i < N; i++) {
        const float* table = &rule.velocityTable[q * (D + 1) * N + i];
        Sample& sample = samples_[i * Q + q];
        Wide transport = broadcast(this->massCoefficient_ * table[0]);
        for (int a = 0; a < D; a++) {
          Wide slope = {};
          for (int k = 0; k < D; k++) slope += table[(1 + k) * N] * geometry.inverse[k][a];
          sample.gradient[a] = roots_[q] * slope;
          if constexpr (T != Transport::kNone) transport += this->strength_ * windAt(q).value[a] * slope;
        }
        if constexpr (T != Transport::kNone) transport += this->divergenceWeight_ * table[0] * windAt(q).divergence;
        sample.transport = weight * transport;
      }
    }
  }

  void writeVelocityBlock(int i, int j, Wide stressViscosity) {
    // (∂φᵢ/∂a, ∂φⱼ/∂b)
    Wide products[D][D] = {}, diagonal = {};
    for (int q = 0; q < Q; q++) {
      const Sample &test = samples_[i * Q + q], &trial = samples_[j * Q + q];
      diagonal += this->rule_.velocityTable[q * (D + 1) * N + i] * trial.transport;
      for (int a = 0; a < D; a++)
        for (int b = 0; b < D; b++) products[a][b] += test.gradient[a] * trial.gradient[b];
    }
    for (int a = 0; a < D; a++) diagonal += (this->viscosity_ + stressViscosity) * products[a][a];
    for (int b = 0; b < D; b++) {
      Wide* column = &matrix_[(j * D + b) * kSize + i * D];
      for (int a = 0; a < D; a++) column[a] = kept_[0] * products[a][b] + stressViscosity * products[b][a];
      column[b] += diagonal;
    }
  }

  void writeDivergence(int i, int j) {
    Wide sums[D] = {};
    for (int q = 0; q < Q; q++) {
      const Wide test = this->rule_.pressureTable[q * P + i] * roots_[q];
      for (int b = 0; b < D; b++) sums[b] -= test * samples_[j * Q + q].gradient[b];
    }
    for (int b = 0; b < D; b++) matrix_[(j * D + b) * kSize + D * N + i] = sums[b];
  }

  const auto& windAt(int q) const { return reinterpret_cast<const typename Base::Wind*>(&kept_[kCellCoefficients])[q]; }

  AlignedVector<Wide> kept_, roots_ = AlignedVector<Wide>(Q), matrix_ = AlignedVector<Wide>(D * N * kSize);
  AlignedVector<Sample> samples_ = AlignedVector<Sample>(N * Q);
};

}  // namespace eddy
