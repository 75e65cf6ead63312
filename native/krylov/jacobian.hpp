// A form's Jacobian times a vector, without a matrix.
//
// The flow of a Newtonian fluid without an axis is done in single precision, from coefficients that are kept at the
// quadrature points. Any other form goes through `addTangent`.
#pragma once

#include "../fem/cell_matrices.hpp"
#include "wide_rule.hpp"

namespace eddy {

bool isNewtonianFlow(const Cells& cells, const Form& form);

class Jacobian {
 public:
  explicit Jacobian(const Cells& cells) : cells_(cells) {}

  // What `linearize` keeps. With `isNewton` the convection is linearized in both of its arguments.
  static double bytes(const Cells& cells, bool isNewton);

  // Without one, a rough Jacobian is the exact one.
  void setRoughRule(CoarserRule rule) { roughPoints_ = std::move(rule); }
  // Must be called again whenever the form or its vectors have changed. A rough Jacobian costs half as much, since
  // it integrates the convection only approximately.
  void linearize(Threads& threads, const Form& form, bool isRough);
  // out = J direction
  void apply(Threads& threads, const Form& form, const double* direction, double* out);

  // For what `approximate` has made of a Newtonian flow in 3D. Calls that run at once share no site.
  void forEachMatrix(Threads& threads, const Form& form, const std::function<void(const CellMatrixOf<float>&)>& add);

  void shrink() { coefficients_ = AlignedVector<Simd<float>>(); }

  // How much of the convection c(a, b) the Jacobian has: none, c(w, δ), or c(δ, w) too.
  enum class Transport { kNone, kPicard, kNewton };

 private:
  template <class E, Transport T>
  friend class FlowTangent;

  template <class Job>
  void withTangent(const Form& form, const Job& job);
  void chooseRule(bool isRough);
  void packWind(Threads& threads, const Form& form);
  void pack(Threads& threads, const double* vector);

  const Cells& cells_;
  bool isFast_ = false;
  CoarserRule roughPoints_;
  // Each is made when it is first needed.
  std::optional<WideRule> exactRule_, roughRule_;
  const WideRule* rule_ = nullptr;
  FacetPointLists activePoints_;
  // For each pair of batches: what is constant on a cell, then the coefficients of each point.
  AlignedVector<Simd<float>> coefficients_;
  // By site.
  Quads input_, output_;
};

}  // namespace eddy
