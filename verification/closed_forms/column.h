#pragma once

/// A column of constant EI on a rotational spring K, under a compressive top load P and lateral loads (Nguyen Tien
/// Khiem, "On a safety criterion for column-like structure"). Everything is in terms of
///
///     beta = L sqrt(P / EI),   mu = EI / (K L),   which is 0 for a clamped base.
///
/// The responses are accurate down to beta = 0, and throw Buckled from the first root upward.
namespace socle::hand {

/// Root number `mode`, from 1, of beta tan(beta) = 1 / mu. The critical load is beta^2 EI / L^2.
[[nodiscard]] double buckling_root(double mu, int mode = 1);

/// For a total lateral load Q.
struct ColumnResponse {
  double top = 0;          ///< w(L) EI / (Q L^3)
  double base_moment = 0;  ///< M(0) / (Q L)

  /// H = 2 EI w(L) / (M(0) L^2).
  [[nodiscard]] double criterion() const { return 2 * top / base_moment; }
};

/// Q acts at the height a L, with 0 < a <= 1.
[[nodiscard]] ColumnResponse point_load_response(double beta, double mu, double a);

/// Q is spread evenly over the height.
[[nodiscard]] ColumnResponse uniform_load_response(double beta, double mu);

/// The top deflection at which the bending stress at the base, of a symmetric section, reaches `stress`:
/// H stress L^2 / (E depth). It leaves out P / A.
[[nodiscard]] double allowable_top(double H, double stress, double length, double E, double depth);

}  // namespace socle::hand
