/**
 * The words that start a program on some ranks of this machine, by Open MPI. They allow root and more ranks than
 * processors, and keep mpirun's own messages back.
 */
export function mpirun(ranks: number): string[] {
  const sharing = ["--oversubscribe", "--bind-to", "none", "--mca", "mpi_yield_when_idle", "1"];
  return ["mpirun", "--quiet", "--allow-run-as-root", ...sharing, "--mca", "btl", "self,vader", "-n", `${ranks}`];
}
