// The block LU of [F Bᵀ; B 0], with approximate inverses of F and of the Schur complement. Each free scalar field has a
// block of its own, which is solved after the flow's.
#pragma once

#include "../fem/form.hpp"
#include "../fem/system.hpp"
#include "decomposition.hpp"

namespace eddy {

struct PreconditionerBytes {
  // Between solves, and what more while it is prepared.
  double held, passing;
};

class Preconditioner : public Object {
 public:
  std::shared_ptr<System> system;
  std::shared_ptr<const Decomposition> ranks;
  // For each unknown, the inverse root of its diagonal entry in its block or in the Schur complement; 0 if it is
  // constrained.
  AlignedVector<float> weights;

  // Sets of fields have a bit for each: 1 for the velocity, and 4 << s for the scalar s.
  using Fields = uint64_t;

  virtual PreconditionerBytes bytes(Fields twoLevels, int threads) = 0;
  // It spoils the form: see `approximate`.
  // Returns the fields whose incomplete factors are unstable, which a larger entry in `diagonalShifts` cures.
  virtual Fields prepare(Threads& threads, Form& form, double extent, const Doubles& diagonalShifts,
                         Fields twoLevels) = 0;
  // correction ≈ A⁻¹ residual on the free unknowns, from the residual times the weights. It leaves the others.
  // A cycle's first correction estimates the error, so it is the more thorough one.
  virtual void apply(Threads& threads, const float* weighted, double* correction, bool isFirst) = 0;
};

// Builds the patterns, and allocates no values. `barycentric` has the coordinates of a cell's velocity nodes, and
// `open` tells for each pressure node whether it lies on an open boundary.
std::shared_ptr<Preconditioner> createPreconditioner(std::shared_ptr<System> system,
                                                     std::shared_ptr<const Decomposition> ranks,
                                                     const Doubles& barycentric, const Integers& open, int threads);

}  // namespace eddy
