#pragma once

#include <socle/elements/common/vectors.h>

#include <functional>
#include <vector>

namespace socle::beam {

/// [0, 1] cut into panels on each of which the data along an element are polynomials to rounding. A function is held as
/// a matrix with a column for each Gauss point, and can be integrated repeatedly and read anywhere.
class Panels {
 public:
  static constexpr int points_per_panel = 12;

  /// Starts a new panel at t, where something jumps or kinks. Points outside (0, 1) change nothing.
  void cut(double t);

  /// Halves panels until they resolve `f`. False if they cannot, because it is not integrable or too wild.
  [[nodiscard]] bool resolve(const std::function<double(double)>& f);

  [[nodiscard]] int size() const { return points_per_panel * static_cast<int>(ends_.size() - 1); }
  [[nodiscard]] double point(int i) const;
  [[nodiscard]] double weight(int i) const;

  [[nodiscard]] Vector total(const Matrix& values) const;
  /// The integral from 0 to each point.
  [[nodiscard]] Matrix running_integral(const Matrix& values) const;
  [[nodiscard]] Vector value_at(const Matrix& values, double t) const;

  /// What `value_at` does with any function: it weights the values from the point `first` on.
  struct Interpolation {
    int first;
    Eigen::Matrix<double, points_per_panel, 1> weights;
  };
  [[nodiscard]] Interpolation interpolation_at(double t) const;

 private:
  std::vector<double> ends_{0, 1};
};

}  // namespace socle::beam
