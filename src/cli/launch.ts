const { OMPI_COMM_WORLD_RANK, OMPI_COMM_WORLD_SIZE, PMI_RANK, PMI_SIZE } = process.env;

/** What the mpirun of Open MPI or of MPICH tells a process, which needs no addon to read. */
export const LAUNCH = {
  rank: Number(OMPI_COMM_WORLD_RANK ?? PMI_RANK ?? 0),
  count: Number(OMPI_COMM_WORLD_SIZE ?? PMI_SIZE ?? 1),
};
