#include "partition.hpp"

#include <algorithm>

namespace eddy {
namespace {

// PETSc frees it with the graph.
PetscInt* handOver(const Integers& values) {
  PetscInt* copy;
  check(PetscMalloc1(values.size() + 1, &copy));
  std::copy(values.begin(), values.end(), copy);
  return copy;
}

}  // namespace

void partitionCells(const Integers& start, const Integers& neighbours, Integers& ranks) {
  require(start.size() > 0 && size_t(start[start.size() - 1]) == neighbours.size(), "the rows do not fit the graph");
  OwnedMat graph;
  check(MatCreateMPIAdj(PETSC_COMM_WORLD, start.size() - 1, ranks.size(), handOver(start), handOver(neighbours),
                        nullptr, graph.fresh()));
  Owned<MatPartitioning, MatPartitioningDestroy> partitioning;
  check(MatPartitioningCreate(PETSC_COMM_WORLD, partitioning.fresh()));
  check(MatPartitioningSetAdjacency(partitioning, graph));
  // Unless it is told otherwise, this takes the best partitioner that PETSc was built with.
  check(MatPartitioningSetFromOptions(partitioning));
  OwnedIs own, all;
  check(MatPartitioningApply(partitioning, own.fresh()));
  check(ISAllGather(own, all.fresh()));
  const PetscInt* chosen;
  check(ISGetIndices(all, &chosen));
  std::copy_n(chosen, ranks.size(), ranks.data());
  check(ISRestoreIndices(all, &chosen));
}

}  // namespace eddy
