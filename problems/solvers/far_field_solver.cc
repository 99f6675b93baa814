#include <socle/problems/model/errors.h>
#include <socle/problems/solvers/far_field_solver.h>
#include <socle/problems/solvers/krylov.h>
#include <socle/problems/solvers/phases.h>

#include <Teuchos_LAPACK.hpp>
#include <algorithm>
#include <cmath>
#include <utility>

namespace socle {
namespace {

constexpr std::size_t most_directions = 100;

/// Of the symmetric part. Those of rigidly held motions vanish but for rounding, and do not count.
int negative_eigenvalues(const Matrix& matrix) {
  const int size = static_cast<int>(matrix.rows());
  Matrix symmetric = matrix + matrix.transpose();
  std::vector<double> values(size);
  std::vector<double> work(3 * size);
  int info = 0;
  Teuchos::LAPACK<int, double>().SYEV('N', 'U', size, symmetric.data(), size, values.data(), work.data(), 3 * size,
                                      &info);
  if (info != 0) throw NoAnswer("the numbers overflow: check the units and sizes of the input");
  const double noise = 1e-12 * std::max(-values.front(), values.back());
  return static_cast<int>(std::ranges::count_if(values, [noise](double value) { return value < -noise; }));
}

}  // namespace

FarFieldSolver::FarFieldSolver(DirectSolver& direct, Product far, const Vector& diagonal, const Team& team)
    : direct_(direct), far_(std::move(far)), team_(team), size_(static_cast<int>(diagonal.size())) {
  const Vector reached = far_(random_columns(size_, 1));
  for (int i = 0; i < size_; ++i) {
    if (reached[i] == 0) continue;
    reached_.push_back(i);
    scale_.push_back(std::sqrt(std::abs(diagonal[i])));
  }
}

Vector FarFieldSolver::picked(const Vector& x) const {
  Vector z(reached_.size());
  for (int i = 0; i < z.size(); ++i) z[i] = scale_[i] * x[reached_[i]];
  return z;
}

Vector FarFieldSolver::forces_of(const Vector& z) const {
  Vector x = Vector::Zero(size_);
  for (int i = 0; i < z.size(); ++i) x[reached_[i]] = z[i] / scale_[i];
  return picked(far_(x));
}

Vector FarFieldSolver::response_to(const Vector& forces) const {
  Matrix right_side = Matrix::Zero(size_, 1);
  for (int i = 0; i < forces.size(); ++i) right_side(reached_[i], 0) = forces[i] / scale_[i];
  return direct_.solve(right_side);
}

void FarFieldSolver::remember(Direction direction) {
  direction.image = direction.z + picked(response_to(direction.forces));
  const double before = direction.image.norm();
  for (int pass = 0; pass < 2; ++pass)
    for (const Direction& known : known_) {
      const double amount = known.image.dot(direction.image);
      direction.z -= amount * known.z;
      direction.forces -= amount * known.forces;
      direction.image -= amount * known.image;
    }
  const double norm = direction.image.norm();
  if (!(norm > 1e-6 * before)) return;
  for (Vector* part : {&direction.z, &direction.forces, &direction.image}) *part /= norm;
  known_.push_back(std::move(direction));
}

Vector FarFieldSolver::solve(const Vector& direct, double accuracy, double beside) {
  const Phase phase("iterate");
  if (std::exchange(images_are_stale_, false))
    for (Direction& direction : std::exchange(known_, {})) remember(std::move(direction));
  Vector rest = picked(direct);
  const double size = std::max(rest.norm(), beside);
  // Left as it is, A^-1 b would overshoot, so even a small correction gets one digit.
  const double enough = std::clamp(0.1 * rest.norm(), 1e-3 * accuracy * size, accuracy * size);
  Vector forces = Vector::Zero(rest.size());
  for (const Direction& known : known_) {
    const double amount = known.image.dot(rest);
    rest -= amount * known.image;
    forces += amount * known.forces;
  }
  if (rest.norm() > enough) {
    // What is kept needs spare digits, to serve in combinations.
    const bool keep = rest.norm() > 1e3 * accuracy * size && known_.size() < most_directions;
    const Operator map = [this](const Matrix& z) -> Matrix { return z + picked(response_to(forces_of(z))); };
    const std::optional<Vector> z = gmres(map, rest, (keep ? 0.03 : 1) * enough / rest.norm(), team_);
    if (!z) throw NoAnswer("the iterative solver did not converge");
    Direction fresh{*z, forces_of(*z)};
    forces += fresh.forces;
    if (keep) remember(std::move(fresh));
  }
  return direct - response_to(forces);
}

int FarFieldSolver::further_negative_pivots(const std::vector<int>& interface, const Vector& weights) {
  const int count = static_cast<int>(interface.size());
  if (count == 0) return 0;
  Matrix unit_forces = Matrix::Zero(size_, count);
  for (int k = 0; k < count; ++k) unit_forces(interface[k], k) = weights[interface[k]];
  const Matrix direct = direct_.solve(unit_forces);
  double largest = 0;
  for (int k = 0; k < count; ++k) largest = std::max(largest, size_of(direct.col(k)));
  Matrix factorised(count, count);
  Matrix whole(count, count);
  for (int k = 0; k < count; ++k) {
    const Vector x = solve(direct.col(k), 1e-8, 1e-3 * largest);
    for (int i = 0; i < count; ++i) {
      factorised(i, k) = weights[interface[i]] * direct(interface[i], k);
      whole(i, k) = weights[interface[i]] * x[interface[i]];
    }
  }
  return negative_eigenvalues(whole) - negative_eigenvalues(factorised);
}

}  // namespace socle
