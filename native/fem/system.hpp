// The equations that are solved together: cells, facets, and what the boundary conditions hold fixed.
#pragma once

#include "cells.hpp"
#include "facets.hpp"
#include "form.hpp"

namespace eddy {

struct SystemInput {
  std::shared_ptr<Cells> cells;
  // May be null.
  std::shared_ptr<Facets> facets;
  // For each site, whether it is given and has no equation.
  const Integers& held;
  const Integers& slipNodes;
  // For each slip node, the projector onto the directions in which it may move.
  const Doubles& projectors;
  // For each pressure node, which closed part of the domain it is in, or −1. There the pressure has zero mean.
  const Integers& closedParts;
  // For each pressure node, the integral of its basis function.
  const Doubles& volumes;
};

class System : public Object {
 public:
  explicit System(const SystemInput& input);

  std::shared_ptr<Cells> cells;
  std::shared_ptr<Facets> facets;
  std::vector<char> held;
  std::vector<int> slipNodes, closedParts;
  std::vector<double> projectors, volumes;
  int closedCount = 0;

  // out += the form at `solution`, on cells and facets.
  void addForm(Threads& threads, const Form& form, const double* solution, const double* wind, const double* past,
               double* out) const;
  // Zeroes the held unknowns, and projects those that slip.
  // Successive pressure nodes of one closed part.
  struct Stretch {
    size_t begin, end;
    int part;
  };

  void applyBoundaries(double* vector) const;
  // For each closed part, the sum of term(pressure node) over its volume.
  template <class Term>
  std::vector<double> partMeans(const Term& term) const;

  std::vector<Stretch> stretches_;
  // Keeps of a residual what free unknowns can balance.
  void restrictResidual(double* residual) const;
  // Makes a correction one that keeps the boundary values and the pressure's mean.
  void restrictCorrection(double* correction) const;
  // values ← projector · values, for entries `stride` apart.
  template <class Number>
  void projectSlip(size_t slip, Number* values, size_t stride = 1) const {
    const int d = cells->dimension;
    double projected[3] = {};
    for (int i = 0; i < d; i++)
      for (int j = 0; j < d; j++) projected[i] += projectors[(slip * d + i) * d + j] * values[j * stride];
    for (int i = 0; i < d; i++) values[i * stride] = Number(projected[i]);
  }

 private:
  std::vector<int> heldUnknowns_;
  std::vector<double> partVolumes_;
};

}  // namespace eddy
