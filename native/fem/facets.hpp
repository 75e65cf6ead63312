// The terms of a form that lie on the boundary.
//
// On an open facet, c(a, b) gains ∫ (backflow/2 · max(−a·n, 0) b − transposeShare/2 · (a·b) n) · v. The first part
// takes out the energy that backflow carries in. The second lets the EMAC form, whose pressure is p − |u|²/2, keep
// the natural condition on p.
//
// On a slip facet the form gains viscosity ∫ ((∇u)ᵀn − (∇·u) n) · v. Without it a curved wall would hold ∂u/∂n at
// zero and not the shear stress, and would brake a rigid rotation.
#pragma once

#include "cells.hpp"
#include "form.hpp"

namespace eddy {

class Facets : public Object {
 public:
  // Each quadrature point has a cell, and in `data`: whether it slips, its backflow share, its normal times its
  // weight, and for each node of the cell the basis function and its gradient.
  Facets(std::shared_ptr<Cells> cells, const Integers& pointCells, const Doubles& data);

  size_t size() const { return pointCells_.size(); }
  int cellOf(size_t point) const { return pointCells_[point]; }
  const Cells& cells() const { return *cells_; }

  void addForm(const Form& form, const double* solution, const double* wind, double* out) const;
  // The matrix of a linear form at one point, as [column][row] over its cell's velocity unknowns.
  void pointMatrix(size_t point, const Form& form, const double* wind, double* matrix) const;

 private:
  using Vector = std::array<double, 3>;
  struct Velocity {
    Vector value{}, gradient[3] = {};
  };

  size_t stride() const { return 2 + cells_->dimension + cells_->cellNodes * (1 + cells_->dimension); }
  const double* basisAt(size_t point, int node) const {
    return &data_[point * stride() + 2 + cells_->dimension + node * (1 + cells_->dimension)];
  }
  void addNode(size_t point, int node, int component, double value, Velocity& u) const;
  Velocity velocityAt(size_t point, const double* vector) const;
  Vector integrand(size_t point, const Form& form, const Velocity& u, const Vector& w) const;

  std::shared_ptr<Cells> cells_;
  std::vector<int> pointCells_;
  std::vector<double> data_;
};

}  // namespace eddy
