// Integrals over cells, without a matrix.
#pragma once

#include "cells.hpp"
#include "form.hpp"

namespace eddy {

// out += the form at `solution`. `wind` may be null if the form has none, and `past` if it is zero.
void addForm(const Cells& cells, Threads& threads, const Form& form, const double* solution, const double* wind,
             const double* past, double* out);

// out += (f, v), with f given as [cell][point][component].
void addLoad(const Cells& cells, Threads& threads, const double* force, double* out);

// The integrals of |u|², |∇u|², |∇×u|² and (∇·u)².
std::array<double, 4> squares(const Cells& cells, Threads& threads, const double* solution);

// out += the diagonal of the mass matrix, scaled in each cell to its volume, so that it is positive at any degree.
void addLumpedMass(const Cells& cells, double* out);

// The matrix of a linear form on one batch, as [column][row] over the cell's unknowns.
void batchMatrix(const Cells& cells, size_t batch, const Form& form, const double* wind, Lanes* matrix);

}  // namespace eddy
