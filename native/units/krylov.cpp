#include "unit.hpp"

// The sources that compile as this one file.
#include "../krylov/approximate_form.cpp"
#include "../krylov/complete_lu.cpp"
#include "../krylov/exports.cpp"
#include "../krylov/gmres.cpp"
#include "../krylov/preconditioner.cpp"
#include "../krylov/rows.cpp"
#include "../krylov/schur.cpp"
