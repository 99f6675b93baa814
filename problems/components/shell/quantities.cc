#include <socle/problems/components/design_moments.h>
#include <socle/problems/components/shell/quantities.h>

#include <algorithm>
#include <cmath>

namespace socle::shell {

Quantities linear_quantities(const Jet& jet, double rigidity, double poisson) {
  using enum plate::Derivative;
  Quantities values{};
  values[uz] = jet[d_0];
  values[rx] = jet[d_y];
  values[ry] = -jet[d_x];
  values[mx] = rigidity * (jet[d_xx] + poisson * jet[d_yy]);
  values[my] = rigidity * (jet[d_yy] + poisson * jet[d_xx]);
  values[mxy] = rigidity * (1 - poisson) * jet[d_xy];
  values[qx] = rigidity * (jet[d_xxx] + jet[d_xyy]);
  values[qy] = rigidity * (jet[d_xxy] + jet[d_yyy]);
  return values;
}

double larger_side(double a, double b, double tolerance) {
  if (a * b < 0 && std::abs(a + b) <= tolerance * std::abs(a - b)) return std::max(a, b);
  return std::abs(a) >= std::abs(b) ? a : b;
}

Kind kind_of(Quantity quantity) {
  if (quantity == uz) return Kind::deflection;
  if (quantity == rx || quantity == ry) return Kind::rotation;
  if (quantity == qx || quantity == qy) return Kind::shear;
  return quantity == m1_angle ? Kind::direction : Kind::moment;
}

std::optional<Quantity> quantity_named(std::string_view name) {
  const auto* found = std::ranges::find(quantity_names, name);
  if (found == quantity_names.end()) return {};
  return static_cast<Quantity>(found - quantity_names.begin());
}

Jet weights_of(Quantity quantity, double rigidity, double poisson) {
  Jet weights;
  for (int i = 0; i < weights.size(); ++i) weights[i] = linear_quantities(Jet::Unit(i), rigidity, poisson)[quantity];
  return weights;
}

Quantities quantities_of(const Jet& jet, double rigidity, double poisson) {
  Quantities values = linear_quantities(jet, rigidity, poisson);
  std::ranges::copy(principal_values(values[mx], values[my], values[mxy]), &values[m1]);
  std::ranges::copy(wood_armer_moments(values[mx], values[my], values[mxy]), &values[mx_bottom]);
  values[m1_angle] = std::atan2(values[mxy], (values[mx] - values[my]) / 2) / 2;
  return values;
}

std::array<double, 4> sizes_of(const Jet& jet, double rigidity, double poisson) {
  const Quantities values = linear_quantities(jet, rigidity, poisson);
  const double radius = Vec2((values[mx] - values[my]) / 2, values[mxy]).norm();
  return {std::abs(values[uz]), Vec2(values[rx], values[ry]).norm(), std::abs(values[mx] + values[my]) / 2 + radius,
          Vec2(values[qx], values[qy]).norm()};
}

}  // namespace socle::shell
