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
/// MUMPS substitutes this many columns in the time of four single ones. More would only take memory.
constexpr Eigen::Index side_by_side = 12;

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

Matrix FarFieldSolver::picked(const Matrix& x) const {
  return Eigen::Map<const Vector>(scale_.data(), std::ssize(scale_)).asDiagonal() * x(reached_, Eigen::all);
}

Matrix FarFieldSolver::forces_of(const Matrix& z) const {
  Matrix forces(z.rows(), z.cols());
  Vector x = Vector::Zero(size_);
  for (int k = 0; k < z.cols(); ++k) {
    for (int i = 0; i < z.rows(); ++i) x[reached_[i]] = z(i, k) / scale_[i];
    forces.col(k) = picked(far_(x));
  }
  return forces;
}

Matrix FarFieldSolver::response_to(const Matrix& forces) const {
  Matrix right_sides = Matrix::Zero(size_, forces.cols());
  for (int i = 0; i < forces.rows(); ++i) right_sides.row(reached_[i]) = forces.row(i) / scale_[i];
  return direct_.solve(right_sides);
}

void FarFieldSolver::remember(const Matrix& z, const Matrix& forces) {
  const Matrix images = z + picked(response_to(forces));
  for (int k = 0; k < z.cols(); ++k) {
    Direction direction{z.col(k), forces.col(k), images.col(k)};
    for (int pass = 0; pass < 2; ++pass)
      for (const Direction& known : known_) {
        const double amount = known.image.dot(direction.image);
        direction.z -= amount * known.z;
        direction.forces -= amount * known.forces;
        direction.image -= amount * known.image;
      }
    const double norm = direction.image.norm();
    if (!(norm > 1e-6 * images.col(k).norm())) continue;
    for (Vector* part : {&direction.z, &direction.forces, &direction.image}) *part /= norm;
    known_.push_back(std::move(direction));
  }
}

void FarFieldSolver::renew_images() {
  const std::vector<Direction> old = std::exchange(known_, {});
  for (Eigen::Index first = 0; first < std::ssize(old); first += side_by_side) {
    Matrix z(std::ssize(reached_), std::min(side_by_side, std::ssize(old) - first));
    Matrix forces(z.rows(), z.cols());
    for (int k = 0; k < z.cols(); ++k) {
      z.col(k) = old[first + k].z;
      forces.col(k) = old[first + k].forces;
    }
    remember(z, forces);
  }
}

Matrix FarFieldSolver::iterate(Matrix rest, double accuracy, const Vector& beside) {
  Matrix forces = Matrix::Zero(rest.rows(), rest.cols());
  std::vector<int> open;
  std::vector<int> kept;  // among the open ones
  Vector allowed(rest.cols());
  for (int k = 0; k < rest.cols(); ++k) {
    const double size = std::max(rest.col(k).norm(), beside[k]);
    // Left as it is, A^-1 b would overshoot, so even a small correction gets one digit.
    allowed[k] = std::clamp(0.1 * rest.col(k).norm(), 1e-3 * accuracy * size, accuracy * size);
    for (const Direction& known : known_) {
      const double amount = known.image.dot(rest.col(k));
      rest.col(k) -= amount * known.image;
      forces.col(k) += amount * known.forces;
    }
    if (rest.col(k).norm() <= allowed[k]) continue;
    if (rest.col(k).norm() > 1e3 * accuracy * size && known_.size() + kept.size() < most_directions) {
      kept.push_back(static_cast<int>(open.size()));
      allowed[k] *= 0.03;  // it needs spare digits, to serve in combinations
    }
    open.push_back(k);
  }
  if (open.empty()) return forces;
  const Operator map = [this](const Matrix& z) -> Matrix { return z + picked(response_to(forces_of(z))); };
  const std::optional<Matrix> z = gmres(map, rest(Eigen::all, open), allowed(open), team_);
  if (!z) throw NoAnswer("the iterative solver did not converge");
  const Matrix fresh = forces_of(*z);
  forces(Eigen::all, open) += fresh;
  if (!kept.empty()) remember((*z)(Eigen::all, kept), fresh(Eigen::all, kept));
  return forces;
}

Matrix FarFieldSolver::solve(const Matrix& direct, double accuracy, const Vector& beside) {
  const Phase phase("iterate");
  if (std::exchange(images_are_stale_, false)) renew_images();
  Matrix x = direct;
  for (Eigen::Index first = 0; first < x.cols(); first += side_by_side) {
    const Eigen::Index count = std::min(side_by_side, x.cols() - first);
    x.middleCols(first, count) -=
        response_to(iterate(picked(x.middleCols(first, count)), accuracy, beside.segment(first, count)));
  }
  return x;
}

int FarFieldSolver::further_negative_pivots(const std::vector<int>& interface, const Vector& weights) {
  const int count = static_cast<int>(interface.size());
  if (count == 0) return 0;
  Matrix unit_forces = Matrix::Zero(size_, count);
  for (int k = 0; k < count; ++k) unit_forces(interface[k], k) = weights[interface[k]];
  const Matrix direct = direct_.solve(unit_forces);
  const Matrix whole = solve(direct, 1e-8, Vector::Constant(count, 1e-3 * picked(direct).colwise().norm().maxCoeff()));
  const auto negative_at_interface = [&](const Matrix& x) {
    return negative_eigenvalues(Vector(weights(interface)).asDiagonal() * x(interface, Eigen::all));
  };
  return negative_at_interface(whole) - negative_at_interface(direct);
}

}  // namespace socle
