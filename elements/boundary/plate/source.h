#pragma once

#include <socle/elements/boundary/plate/arc.h>

#include <functional>

namespace socle::kirchhoff {

inline constexpr int max_terms = 16;
using Legendre = Eigen::Matrix<double, Eigen::Dynamic, 1, 0, max_terms, 1>;

/// The first Legendre polynomials at -1 <= x <= 1.
[[nodiscard]] Legendre legendre(int terms, double x);

/// What bends the endless plate. The components of each kind are in the frame of the tangent t and the normal n.
enum class Layer {
  /// Forces that do the work f w + m_t dw/dt + m_n dw/dn, per length unless on a point: (f, m_t, m_n).
  force,
  /// A cut across which the deflection drops by u from left to right: (u, du/dt, du/dn, c_t, c_n), where c is the
  /// derivative of grad u along the cut, turned a quarter clockwise. The cuts must close, with u and grad u continuous.
  cut,
  /// A pressure on all that lies to the left: (p). The arcs must close, with one p.
  area
};

[[nodiscard]] constexpr int components(Layer layer) { return layer == Layer::force ? 3 : layer == Layer::cut ? 5 : 1; }

/// Some distributions of one kind on one arc.
struct Source {
  Layer layer = Layer::force;
  Arc arc;
  /// A column for each distribution. Row c + components * k is the amount of Legendre polynomial k in component c.
  Matrix coefficients;

  [[nodiscard]] int size() const { return static_cast<int>(coefficients.cols()); }
  [[nodiscard]] int terms() const { return static_cast<int>(coefficients.rows()) / components(layer); }
  [[nodiscard]] Legendre polynomials(double s) const {
    return legendre(terms(), arc.is_point() ? 0 : 2 * (s - arc.middle()) / arc.length());
  }
  /// A row for each component, a column for each distribution.
  [[nodiscard]] Matrix density(double s) const;
  /// The distributions that the columns of `amounts` mix.
  [[nodiscard]] Source mixed(const Matrix& amounts) const { return {layer, arc, coefficients * amounts}; }
  /// The work of each distribution on the deflections 1, x and y.
  [[nodiscard]] Matrix resultants() const;
};

/// Each column of `forces` works on w, dw/dx and dw/dy.
[[nodiscard]] Source point_source(const Spot& at, const Matrix& forces);

/// The best fit with `terms` polynomials to a density, as Source::density gives it.
[[nodiscard]] Source fitted_source(Layer layer, const Arc& arc, int terms,
                                   const std::function<Matrix(const Station&)>& density);

/// Cuts with u of degree + 1 and du/dn of `degree` >= 2. Their amounts are u, du/dt and du/dn at the start, the same at
/// the end, then degree - 2 shapes of u and degree - 1 of du/dn, which vanish at the ends and have slopes of about 1.
[[nodiscard]] Source cut_shapes(const Arc& arc, int degree);

/// The cuts u = 1, x and y.
[[nodiscard]] Source rigid_cuts(const Arc& arc, int terms);

}  // namespace socle::kirchhoff
