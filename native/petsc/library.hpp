// PETSc's objects and errors, in C++ terms.
#pragma once

#include <petscksp.h>
#include <petscsf.h>

#include <string>
#include <utility>

#include "../core/object.hpp"

namespace eddy {

void startPetsc();
void stopPetsc();
int thisRank();
int rankCount();

// Throws an error that all ranks have met. One that a rank meets alone inside PETSc ends them all, since the others
// may be waiting there for it.
void check(PetscErrorCode code);

// Sets an option of PETSc's unless the user has, in PETSC_OPTIONS.
void preset(const std::string& name, const char* value);

template <class T, PetscErrorCode (*Destroy)(T*)>
class Owned {
 public:
  Owned() = default;
  Owned(Owned&& other) : object_(std::exchange(other.object_, nullptr)) {}
  Owned& operator=(Owned&& other) {
    std::swap(object_, other.object_);
    return *this;
  }
  ~Owned() { reset(); }

  operator T() const { return object_; }
  void reset() {
    if (object_ && !PetscFinalizeCalled) Destroy(&object_);
    object_ = nullptr;
  }
  // For the function that creates the object.
  T* fresh() {
    reset();
    return &object_;
  }

 private:
  T object_ = nullptr;
};

using OwnedVec = Owned<Vec, VecDestroy>;
using OwnedMat = Owned<Mat, MatDestroy>;
using OwnedKsp = Owned<KSP, KSPDestroy>;
using OwnedPc = Owned<PC, PCDestroy>;
using OwnedIs = Owned<IS, ISDestroy>;
using OwnedSf = Owned<PetscSF, PetscSFDestroy>;

// Copies of a vector's entries on this rank.
std::vector<double> entriesOf(Vec vector);
OwnedVec vectorOf(const std::vector<double>& entries);

}  // namespace eddy
