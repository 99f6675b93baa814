#pragma once

#include <socle/problems/solvers/direct_solver.h>

#include <functional>
#include <vector>

namespace socle {

/// Solves (A + B) x = b, where A is factorised and B, a far field, can only be applied. With P picking the unknowns
/// that B acts on, GMRES finds z = P x from
///
///     z + P A^-1 B z = P A^-1 b,    and then    x = A^-1 (b - B z).
///
/// Earlier solutions are kept as a first guess. A frame loads the ground through few unknowns, so after that many
/// solves, whatever the frame's matrix, further ones need no iteration. All is collective.
class FarFieldSolver {
 public:
  /// B x, whole.
  using Product = std::function<Vector(const Vector&)>;

  /// `diagonal` is that of A. It weighs the unknowns by their energy, whatever their units.
  FarFieldSolver(DirectSolver& direct, Product far, const Vector& diagonal, const Team& team);

  /// To be called once A has changed.
  void notice_new_factors() { images_are_stale_ = true; }

  /// The size of P x.
  [[nodiscard]] double size_of(const Vector& x) const { return picked(x).norm(); }

  /// Turns each column A^-1 b into x. Its error is `accuracy` times its own size, or times its entry of `beside` if
  /// that is larger, as for a correction to a solution of that size. Throws NoAnswer if GMRES does not converge.
  [[nodiscard]] Matrix solve(const Matrix& direct, double accuracy, const Vector& beside);

  /// How many more negative eigenvalues A + B has than A, if the two have equally many with the unknowns of `interface`
  /// held. By Haynsworth's theorem that is the difference between the flexibilities at those unknowns. `weights` makes
  /// them alike in size.
  [[nodiscard]] int further_negative_pivots(const std::vector<int>& interface, const Vector& weights);

 private:
  /// z, P B z and z + P A^-1 B z. The images are orthonormal.
  struct Direction {
    Vector z, forces, image;
  };

  [[nodiscard]] Matrix picked(const Matrix& x) const;
  [[nodiscard]] Matrix forces_of(const Matrix& z) const;
  /// A^-1 times such forces.
  [[nodiscard]] Matrix response_to(const Matrix& forces) const;
  /// Keeps what is new in these columns.
  void remember(const Matrix& z, const Matrix& forces);
  void renew_images();
  /// The forces P B z for some columns P A^-1 b.
  [[nodiscard]] Matrix iterate(Matrix rest, double accuracy, const Vector& beside);

  DirectSolver& direct_;
  Product far_;
  Team team_;
  int size_;
  std::vector<int> reached_;
  std::vector<double> scale_;
  std::vector<Direction> known_;
  bool images_are_stale_ = false;
};

}  // namespace socle
