// One batch of Taylor-Hood cells: gather, interpolate, the integrand, test, scatter. Each lane is a cell.
#pragma once

#include "cells.hpp"
#include "form.hpp"

namespace eddy {

// y[row][c] = Σ_k table[row * Stride + k] x[k][c], for a block of rows that stays in registers.
template <int Rows, int Depth, int Width, int Stride>
EDDY_INLINE void contractBlock(const double* table, const Lanes* x, Lanes* y) {
  Lanes sums[Rows][Width];
  for (int row = 0; row < Rows; row++)
    for (int c = 0; c < Width; c++) sums[row][c] = table[row * Stride] * x[c];
#pragma GCC unroll 1
  for (int k = 1; k < Depth; k++)
    for (int row = 0; row < Rows; row++)
      for (int c = 0; c < Width; c++) sums[row][c] += table[row * Stride + k] * x[k * Width + c];
  for (int row = 0; row < Rows; row++)
    for (int c = 0; c < Width; c++) y[row * Width + c] = sums[row][c];
}

template <int Rows, int Depth, int Width, int Stride = Depth>
__attribute__((noinline)) void contract(const std::vector<double>& table, const Lanes* __restrict x,
                                        Lanes* __restrict y) {
  // Without fused multiply-add, products need registers too.
  constexpr int kBlock = std::min(Rows, (kSimdBytes == 32 ? 12 : 9) / Width), kRest = Rows % kBlock;
#pragma GCC unroll 1
  for (int row = 0; row + kBlock <= Rows; row += kBlock)
    contractBlock<kBlock, Depth, Width, Stride>(&table[row * Stride], x, y + row * Width);
  if constexpr (kRest > 0)
    contractBlock<kRest, Depth, Width, Stride>(&table[(Rows - kRest) * Stride], x, y + (Rows - kRest) * Width);
}

template <int Dimension, int Degree>
struct Element {
  static constexpr int D = Dimension;
  static constexpr int N = lagrangeNodes(D, Degree), P = lagrangeNodes(D, Degree - 1);
  static constexpr int Q = quadraturePoints(D, Degree);

  // A field or an integrand at all points: [0] goes with the basis, and [1 + k] with its derivative along k.
  template <int Width>
  using Samples = Lanes[D + 1][Q][Width];

  struct Velocity {
    Lanes value[D], gradient[D][D], divergence;
  };

  struct Geometry {
    Lanes inverse[D][D], determinant;
  };

  const Cells& cells;
  const int* unknowns;
  const Geometry* geometries;
  bool curved;

  Element(const Cells& all, size_t batch)
      : cells(all),
        unknowns(all.unknownsOf(batch)),
        geometries(reinterpret_cast<const Geometry*>(&all.geometry[all.batches[batch].geometry])),
        curved(all.batches[batch].curved) {}

  const Geometry& geometry(int q) const { return geometries[curved ? q : 0]; }
  Lanes weight(int q) const { return cells.weights[q] * geometry(q).determinant; }

  template <int Count, int Width>
  EDDY_INLINE void gather(const double* vector, Lanes (&local)[Count][Width]) const {
    const int* at = unknowns + (Width == 1 ? N * kBatch : 0);
    for (int i = 0; i < Count; i++, at += kBatch) {
      for (int c = 0; c < Width; c++) {
        Lanes lanes;
        for (int lane = 0; lane < kBatch; lane++) lanes[lane] = vector[at[lane] + c];
        local[i][c] = lanes;
      }
    }
  }

  template <int Count, int Width>
  EDDY_INLINE void scatter(const Lanes (&local)[Count][Width], double* __restrict vector) const {
    const int* at = unknowns + (Width == 1 ? N * kBatch : 0);
    for (int i = 0; i < Count; i++, at += kBatch)
      for (int lane = 0; lane < kBatch; lane++)
        for (int c = 0; c < Width; c++) vector[at[lane] + c] += local[i][c][lane];
  }

  void interpolate(const Lanes (&nodal)[N][D], Samples<D>& samples) const {
    contract<(D + 1) * Q, N, D>(cells.velocityTable.byPoint, nodal[0], samples[0][0]);
  }

  void sample(const double* vector, Samples<D>& samples) const {
    Lanes nodal[N][D];
    gather(vector, nodal);
    interpolate(nodal, samples);
  }

  void testVelocity(const Samples<D>& integrand, Lanes* nodal) const {
    contract<N, (D + 1) * Q, D>(cells.velocityTable.byNode, integrand[0][0], nodal);
  }

  void testPressure(const Lanes (&integrand)[Q], Lanes* nodal) const {
    contract<P, Q, 1, (D + 1) * Q>(cells.pressureTable.byNode, integrand, nodal);
  }

  EDDY_INLINE Velocity velocity(const Samples<D>& samples, int q) const {
    Velocity u;
    for (int i = 0; i < D; i++) {
      u.value[i] = samples[0][q][i];
      for (int j = 0; j < D; j++) {
        u.gradient[i][j] = samples[1][q][i] * geometry(q).inverse[0][j];
        for (int k = 1; k < D; k++) u.gradient[i][j] += samples[1 + k][q][i] * geometry(q).inverse[k][j];
      }
      u.divergence = i == 0 ? u.gradient[0][0] : u.divergence + u.gradient[i][i];
    }
    return u;
  }

  // sum += share c(a, b)
  EDDY_INLINE static void convect(const Form& form, double share, const Velocity& a, const Velocity& b,
                                  Lanes (&sum)[D]) {
    if (share == 0) return;
    const Lanes spreading = form.divergenceShare * a.divergence;
    for (int i = 0; i < D; i++) {
      Lanes term = spreading * b.value[i];
      for (int j = 0; j < D; j++) term += a.value[j] * b.gradient[i][j];
      sum[i] += share * term;
    }
    if (form.transposeShare == 0) return;
    for (int i = 0; i < D; i++)
      for (int j = 0; j < D; j++) sum[i] += share * form.transposeShare * a.value[j] * b.gradient[j][i];
  }

  // Replaces the samples of u by the momentum integrand, and those of p by the continuity integrand.
  template <bool HasWind>
  EDDY_INLINE void integrand(const Form form, const Lanes (&rate)[Q][D], const Samples<D>& wind, Samples<D>& field,
                             Lanes (&pressure)[Q]) const {
#pragma GCC unroll 1
    for (int q = 0; q < Q; q++) {
      const Velocity u = velocity(field, q);
      Lanes source[D];
      for (int i = 0; i < D; i++) source[i] = rate[q][i];
      convect(form, form.uu, u, u, source);
      if constexpr (HasWind) {
        const Velocity w = velocity(wind, q);
        convect(form, form.wu, w, u, source);
        convect(form, form.uw, u, w, source);
        convect(form, form.ww, w, w, source);
      }
      const Lanes dx = weight(q), viscous = form.viscosity * dx;
      const Lanes normal = (form.gradDiv * u.divergence - pressure[q]) * dx;
      pressure[q] = -u.divergence * dx;
      for (int i = 0; i < D; i++) {
        Lanes stress[D];
        for (int j = 0; j < D; j++) stress[j] = viscous * u.gradient[i][j];
        stress[i] += normal;
        field[0][q][i] = source[i] * dx;
        for (int k = 0; k < D; k++) {
          Lanes flux = stress[0] * geometry(q).inverse[k][0];
          for (int j = 1; j < D; j++) flux += stress[j] * geometry(q).inverse[k][j];
          field[1 + k][q][i] = flux;
        }
      }
    }
  }

  // result = the form on the pressure alone, applied to `nodal`
  void pressureForm(const Form& form, const Lanes* nodal, Lanes* result) const {
    Samples<1> samples;
    contract<(D + 1) * Q, P, 1>(cells.pressureTable.byPoint, nodal, samples[0][0]);
    for (int q = 0; q < Q; q++) {
      Lanes gradient[D] = {};
      for (int j = 0; j < D; j++)
        for (int k = 0; k < D; k++) gradient[j] += samples[1 + k][q][0] * geometry(q).inverse[k][j];
      samples[0][q][0] *= form.pressureMass * weight(q);
      for (int k = 0; k < D; k++) {
        Lanes flux = {};
        for (int j = 0; j < D; j++) flux += gradient[j] * geometry(q).inverse[k][j];
        samples[1 + k][q][0] = form.pressureStiffness * weight(q) * flux;
      }
    }
    contract<P, (D + 1) * Q, 1>(cells.pressureTable.byNode, samples[0][0], result);
  }
};

// Calls job.template operator()<Element<D, K>>() with the element of these cells.
template <class Job>
void withElement(const Cells& cells, const Job& job) {
  switch (10 * cells.dimension + cells.degree) {
    case 22:
      return job.template operator()<Element<2, 2>>();
    case 23:
      return job.template operator()<Element<2, 3>>();
    case 24:
      return job.template operator()<Element<2, 4>>();
    case 32:
      return job.template operator()<Element<3, 2>>();
    default:
      return job.template operator()<Element<3, 3>>();
  }
}

}  // namespace eddy
