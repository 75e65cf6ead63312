// A system's matrix and its LU factors.
#pragma once

#include "../sparse/lu.hpp"
#include "assembly.hpp"

namespace eddy {

class Factors : public Object {
 public:
  // Orders and analyses the pattern, and allocates no values.
  explicit Factors(std::shared_ptr<System> system);

  std::shared_ptr<System> system;
  const std::vector<int> pinned;
  Assembly assembly;
  SparseLU lu;

  // correction = −A⁻¹ residual on the free unknowns, and 0 elsewhere. They may be one vector.
  void correct(Threads& threads, const double* residual, double* correction);

 private:
  // The indices in a vector of the unknowns as they are eliminated.
  std::vector<int> places_;
};

}  // namespace eddy
