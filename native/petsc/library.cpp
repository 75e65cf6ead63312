#include "library.hpp"

#include <cstdio>

namespace eddy {
namespace {

struct {
  std::string message;
  bool isShared = false;
} lastError;

PetscErrorCode rememberError(MPI_Comm communicator, int, const char*, const char*, PetscErrorCode code,
                             PetscErrorType type, const char* message, void*) {
  if (type != PETSC_ERROR_INITIAL) return code;
  int size = 1;
  MPI_Comm_size(communicator, &size);
  lastError = {code == PETSC_ERR_MEM ? "out of memory" : message ? message : "no cause given", size == rankCount()};
  return code;
}

}  // namespace

void startPetsc() {
  if (PetscInitializeCalled) return;
  // PT-Scotch runs threads of its own. Node handles the signals.
  PETSC_MPI_THREAD_REQUIRED = MPI_THREAD_MULTIPLE;
  require(!PetscOptionsSetValue(nullptr, "-no_signal_handler", nullptr) && !PetscInitializeNoArguments(),
          "PETSc did not start");
  PetscPushErrorHandler(rememberError, nullptr);
}

void stopPetsc() {
  if (PetscInitializeCalled) PetscFinalize();
}

int thisRank() {
  int rank;
  MPI_Comm_rank(PETSC_COMM_WORLD, &rank);
  return rank;
}

int rankCount() {
  int count;
  MPI_Comm_size(PETSC_COMM_WORLD, &count);
  return count;
}

void check(PetscErrorCode code) {
  if (!code) return;
  if (lastError.isShared) throw std::runtime_error(lastError.message);
  std::fprintf(stderr, "error: PETSc failed on rank %d: %s\n", thisRank(), lastError.message.c_str());
  MPI_Abort(PETSC_COMM_WORLD, 1);
}

void preset(const std::string& name, const char* value) {
  PetscBool isSet;
  check(PetscOptionsHasName(nullptr, nullptr, ("-" + name).c_str(), &isSet));
  if (!isSet) check(PetscOptionsSetValue(nullptr, ("-" + name).c_str(), value));
}

std::vector<double> entriesOf(Vec vector) {
  PetscInt size;
  const double* entries;
  check(VecGetLocalSize(vector, &size));
  check(VecGetArrayRead(vector, &entries));
  std::vector<double> copy(entries, entries + size);
  check(VecRestoreArrayRead(vector, &entries));
  return copy;
}

OwnedVec vectorOf(const std::vector<double>& entries) {
  OwnedVec vector;
  double* target;
  check(VecCreateMPI(PETSC_COMM_WORLD, entries.size(), PETSC_DETERMINE, vector.fresh()));
  check(VecGetArrayWrite(vector, &target));
  std::copy(entries.begin(), entries.end(), target);
  check(VecRestoreArrayWrite(vector, &target));
  return vector;
}

}  // namespace eddy
