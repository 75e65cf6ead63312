// Integrals of a form's terms over facets.
#pragma once

#include <functional>

#include "form.hpp"

namespace eddy {

void addBoundaryResidual(Threads& threads, const Form& form, double* out);

// For each boundary integral of a form, some of its points.
using FacetPointLists = std::vector<std::vector<int>>;

// Most terms act only where fluid enters, so most points add nothing to the Jacobian.
FacetPointLists pointsWithTangent(Threads& threads, const Form& form);

// Over all points, or over those listed.
void addBoundaryTangent(Threads& threads, const Form& form, const double* direction, double* out,
                        const FacetPointLists* points = nullptr);

// Calls use(cell, matrix) with each facet's part of the Jacobian, as [column][row] over its cell's unknowns.
void forEachBoundaryMatrix(const Form& form, const std::function<void(int, const double*)>& use);

// Writes a scalar or the shear rate (see Coefficient) at each point.
void sampleArgument(const Facets& facets, const double* solution, int argument, double* out);

}  // namespace eddy
