#include "engine/inference/cholesky.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

namespace tocsin {

Cholesky::Cholesky(std::vector<double> matrix, std::size_t size)
    : factor_(std::move(matrix)), size_(size) {
  constexpr double kLeastPivot = 1e-14;  // of the diagonal: below this there is only rounding
  for (std::size_t row = 0; row < size; ++row) {
    for (std::size_t column = 0; column <= row; ++column) {
      double& entry = factor_[row * size + column];
      double rest = entry;
      for (std::size_t k = 0; k < column; ++k) rest -= at(row, k) * at(column, k);
      entry =
          column < row ? rest / at(column, column) : std::sqrt(std::max(rest, kLeastPivot * entry));
    }
  }
}

void Cholesky::whiten(std::span<double> x) const {
  for (std::size_t row = 0; row < size_; ++row) {
    double rest = x[row];
    for (std::size_t k = 0; k < row; ++k) rest -= at(row, k) * x[k];
    x[row] = rest / at(row, row);
  }
}

void Cholesky::solve(std::span<double> x) const {
  whiten(x);
  for (std::size_t row = size_; row-- > 0;) {
    for (std::size_t k = row + 1; k < size_; ++k) x[row] -= at(k, row) * x[k];
    x[row] /= at(row, row);
  }
}

}  // namespace tocsin
