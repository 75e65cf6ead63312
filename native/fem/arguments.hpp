// Checked arguments for the exported functions that work on cells.
#pragma once

#include "../core/exports.hpp"
#include "cells.hpp"
#include "form.hpp"

namespace eddy {

// The numbers of a Form in the order of its members.
inline Form readForm(Rest numbers, const Doubles* wind) {
  Form form;
  require(numbers.size * sizeof(double) == sizeof form, "a form has the wrong number of coefficients");
  std::memcpy(&form, numbers.values, sizeof form);
  require(wind || !form.usesWind(), "the form needs a wind");
  return form;
}

// The entries of a vector on these cells, or null for none.
template <class Vector>
auto entriesOn(const Cells& cells, Vector* vector) {
  require(!vector || vector->size() >= cells.size(), "a vector is too short for its cells");
  return vector ? vector->data() : nullptr;
}

}  // namespace eddy
