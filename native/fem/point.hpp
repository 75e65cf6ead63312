// What a term sees of one batch of cells: the fields at a quadrature point, and the integrand that it adds to.
#pragma once

#include "algebra.hpp"
#include "cells.hpp"
#include "coefficient.hpp"

namespace eddy {

// One vector's fields at the points of a batch, with derivatives along the axes of the reference cell. Row 0 has the
// values, and row 1 + k the derivatives along axis k.
struct Samples {
  // [row][point][component]
  Lanes* velocity;
  // [point]
  Lanes* pressure;
  // [scalar][row][point], with the rows of `scalarRows`. The pressure comes last, if it has terms of its own.
  Lanes* scalars;
};

struct BatchSamples {
  const Cells& cells;
  size_t batch;
  // `direction` is read only for a Jacobian, and `history` has only its values.
  Samples state, direction, wind, history;
};

// An axisymmetric flow has two coordinates (x, r), and the three components (u_x, u_r, u_θ).
template <int Dimension, bool IsAxisymmetric>
struct Space {
  static constexpr int D = Dimension, C = IsAxisymmetric ? 3 : Dimension;
  static constexpr bool kAxisymmetric = IsAxisymmetric;
};

template <class Job>
void withSpace(const Cells& cells, const Job& job) {
  if (cells.dimension == 3) return job.template operator()<Space<3, false>>();
  if (cells.isAxisymmetric()) return job.template operator()<Space<2, true>>();
  return job.template operator()<Space<2, false>>();
}

template <class Space, class Number>
struct FlowIntegrand {
  static constexpr int kComponents = Space::C;
  Vector<Number, Space::C> force = zero<Vector<Number, Space::C>>();
  Tensor<Number, Space::C> stress = zero<Tensor<Number, Space::C>>();
  // Is added to the stress's diagonal.
  Number normalStress{};
  Number continuity{};
};

template <class Space, class Number>
struct ScalarIntegrand {
  Number source{};
  Vector<Number, Space::D> flux{};
};

// The cells of a batch as a whole. `Number` is Lanes for a residual, and Dual<Lanes> for a Jacobian.
template <class Space, class NumberType>
class Cell {
 public:
  using Number = NumberType;
  static constexpr int D = Space::D;

  explicit Cell(const BatchSamples& batch)
      : samples(batch),
        points(batch.cells.points),
        hasSwirl(Space::kAxisymmetric && batch.cells.hasSwirl),
        geometry_(&batch.cells.geometry[batch.cells.batches[batch.batch].geometry]),
        geometryStride_(batch.cells.batches[batch.batch].curved ? D * D + 1 : 0),
        weights_(batch.cells.weights.data()),
        radii_(Space::kAxisymmetric ? &batch.cells.radii[batch.batch * points] : nullptr) {}

  const BatchSamples samples;
  const int points;
  const bool hasSwirl;

  // The inverse of the cell map's Jacobian: entry [k][j] is ∂ξₖ/∂xⱼ.
  EDDY_INLINE const Tensor<Lanes, D>& inverse(int q) const {
    return *reinterpret_cast<const Tensor<Lanes, D>*>(geometry_ + q * geometryStride_);
  }

  EDDY_INLINE Lanes radius(int q) const { return radii_[q]; }

  EDDY_INLINE Lanes weight(int q) const {
    const Lanes planar = weights_[q] * geometry_[q * geometryStride_ + D * D];
    return Space::kAxisymmetric ? planar * (kFullTurn * radius(q)) : planar;
  }

  // One entry of the state, with that of the direction if `N` is dual.
  template <class N>
  EDDY_INLINE N read(const Samples& from, Lanes* Samples::*field, int index) const {
    if constexpr (Real<N>) {
      return (from.*field)[index];
    } else {
      return {(from.*field)[index], (samples.direction.*field)[index]};
    }
  }

  Lanes spacing() const { return samples.cells.spacings[samples.batch]; }
  // Root mean squares over the cell, without the swirl, which crosses no cell.
  EDDY_INLINE Number speed() const { return speedOf<Number>(samples.state); }
  EDDY_INLINE Lanes windSpeed() const { return speedOf<Lanes>(samples.wind); }

 private:
  template <class N>
  EDDY_INLINE N speedOf(const Samples& from) const {
    N sum{};
    for (int q = 0; q < points; q++) {
      Vector<N, D> u;
      for (int i = 0; i < D; i++) u[i] = read<N>(from, &Samples::velocity, q * D + i);
      sum += weights_[q] * dot(u, u);
    }
    return squareRoot((D == 2 ? 2.0 : 6.0) * sum);
  }

  const Lanes* geometry_;
  int geometryStride_;
  const double* weights_;
  const Lanes* radii_;
};

template <class Space, class Number>
class Point {
 public:
  static constexpr int D = Space::D, C = Space::C;

  EDDY_INLINE Point(const Cell<Space, Number>& cell, int q)
      : cell_(cell),
        q_(q),
        u(velocityOf<Number>(cell.samples.state)),
        p(cell.template read<Number>(cell.samples.state, &Samples::pressure, q)) {}

 protected:
  const Cell<Space, Number>& cell_;
  const int q_;

 public:
  const Velocity<Number, C> u;
  const Number p;

  EDDY_INLINE Velocity<Lanes, C> wind() const { return velocityOf<Lanes>(cell_.samples.wind); }

  EDDY_INLINE Vector<Lanes, C> history() const {
    Vector<Lanes, C> values{};
    for (int i = 0; i < D; i++) values[i] = cell_.samples.history.velocity[q_ * D + i];
    if (cell_.hasSwirl) values[C - 1] = cell_.samples.history.scalars[q_];
    return values;
  }

  EDDY_INLINE Number scalar(int index) const { return scalarRow<Number>(cell_.samples.state, index, 0); }

  EDDY_INLINE Number operator()(const Coefficient& coefficient) const {
    return coefficient.evaluate<Number>(*this, (cell_.samples.batch * cell_.points + q_) * kBatch);
  }

 protected:
  template <class N>
  EDDY_INLINE N scalarRow(const Samples& from, int index, int row) const {
    return cell_.template read<N>(from, &Samples::scalars, (index * scalarRows(D) + row) * cell_.points + q_);
  }

  template <class N>
  EDDY_INLINE Vector<N, D> scalarGradient(const Samples& from, int index) const {
    Vector<N, D> reference;
    for (int k = 0; k < D; k++) reference[k] = scalarRow<N>(from, index, 1 + k);
    return dot(transpose(cell_.inverse(q_)), reference);
  }

 private:
  template <class N>
  EDDY_INLINE Velocity<N, C> velocityOf(const Samples& from) const {
    Velocity<N, C> v{zero<Vector<N, C>>(), zero<Tensor<N, C>>()};
    for (int i = 0; i < D; i++) {
      Vector<N, D> reference;
      for (int k = 0; k < D; k++)
        reference[k] = cell_.template read<N>(from, &Samples::velocity, ((1 + k) * cell_.points + q_) * D + i);
      const Vector<N, D> gradient = dot(transpose(cell_.inverse(q_)), reference);
      v.value[i] = cell_.template read<N>(from, &Samples::velocity, q_ * D + i);
      for (int j = 0; j < D; j++) v.gradient[i][j] = gradient[j];
    }
    if constexpr (Space::kAxisymmetric) {
      // Along θ the unit vectors turn: ∂u/(r ∂θ) = (0, −u_θ, u_r) / r.
      const Lanes curvature = 1 / cell_.radius(q_);
      v.gradient[2][2] = curvature * v.value[1];
      if (!cell_.hasSwirl) return v;
      const Vector<N, D> gradient = scalarGradient<N>(from, 0);
      v.value[2] = scalarRow<N>(from, 0, 0);
      for (int j = 0; j < D; j++) v.gradient[2][j] = gradient[j];
      v.gradient[1][2] = -curvature * v.value[2];
    }
    return v;
  }
};

// Calls visit(point, q, weight) at each quadrature point of a batch.
template <class Visit>
void forEachPoint(const Cells& cells, size_t batch, const Samples& state, const Samples& history, const Visit& visit) {
  withSpace(cells, [&]<class Space>() {
    const Cell<Space, Lanes> cell({cells, batch, state, {}, {}, history});
    for (int q = 0; q < cell.points; q++) visit(Point<Space, Lanes>(cell, q), q, cell.weight(q));
  });
}

// A point in the equation of one scalar, c.
template <class Space, class Number>
class ScalarPoint : public Point<Space, Number> {
  using Base = Point<Space, Number>;
  using Base::cell_;
  using Base::q_;
  static constexpr int D = Space::D;
  const int index_;

 public:
  EDDY_INLINE ScalarPoint(const Cell<Space, Number>& cell, int q, int index)
      : Base(cell, q),
        index_(index),
        c(this->scalar(index)),
        gradient(this->template scalarGradient<Number>(cell.samples.state, index)) {}

  const Number c;
  const Vector<Number, D> gradient;

  EDDY_INLINE Lanes scalarHistory() const { return this->template scalarRow<Lanes>(cell_.samples.history, index_, 0); }

  // c less its interpolant of one degree lower.
  EDDY_INLINE Number fluctuation() const { return row(D + 1); }

  // Leaves out the bending of a curved cell's map, whose effect on a stabilisation is of higher order.
  EDDY_INLINE Number laplacian() const {
    const Tensor<Lanes, D>& inverse = cell_.inverse(q_);
    Number sum{};
    for (int k = 0, next = D + 2; k < D; k++)
      for (int l = 0; l <= k; l++) sum += (k == l ? 1.0 : 2.0) * dot(inverse[k], inverse[l]) * row(next++);
    if constexpr (Space::kAxisymmetric) sum += (1 / cell_.radius(q_)) * gradient[1];
    return sum;
  }

  // The velocity without its swirl.
  EDDY_INLINE Vector<Number, D> planarVelocity() const {
    Vector<Number, D> planar;
    for (int i = 0; i < D; i++) planar[i] = this->u.value[i];
    return planar;
  }

  // |a| over the node spacing along a: k √(½ Σ (a·∇λ)²), summed over the cell's barycentric coordinates λ.
  EDDY_INLINE Number nodesPassedPerTime(const Vector<Number, D>& a) const {
    const Vector<Number, D> rates = dot(cell_.inverse(q_), a);
    Number first = rates[0];
    for (int k = 1; k < D; k++) first += rates[k];
    return double(cell_.samples.cells.degree) * squareRoot(0.5 * (dot(rates, rates) + first * first));
  }

 private:
  EDDY_INLINE Number row(int row) const { return this->template scalarRow<Number>(cell_.samples.state, index_, row); }
};

}  // namespace eddy
