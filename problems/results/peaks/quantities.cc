#include <socle/problems/components/design_moments.h>
#include <socle/problems/results/peaks/quantities.h>

namespace socle::peaks {
namespace {

constexpr int first_moment = 3, first_shear = 12, first_membrane = 14, pressure_entry = 19;

void add_run(std::initializer_list<const char*> names, field::Kind kind, int first, unsigned parts,
             std::vector<Quantity>& all) {
  for (const char* name : names) all.push_back({name, kind, first++, parts});
}

std::vector<Quantity> with_means(std::vector<Quantity> all) {
  for (std::size_t i = 0, count = all.size(); i < count; ++i)
    if (const Quantity one = all[i]; one.kind >= field::moment)
      all.push_back({one.name + "_mean", one.kind, one.entry, one.parts, true});
  return all;
}

std::vector<Quantity> slab_quantities() {
  std::vector<Quantity> all;
  add_run({"ux", "uy"}, field::sway, 0, field::plane, all);
  add_run({"uz"}, field::deflection, 2, field::bending, all);
  add_run({"mx", "my", "mxy", "m1", "m2", "mx_bottom", "my_bottom", "mx_top", "my_top"}, field::moment, first_moment,
          field::bending, all);
  add_run({"qx", "qy"}, field::shear, first_shear, field::bending, all);
  add_run({"nx", "ny", "nxy"}, field::membrane, first_membrane, field::plane, all);
  add_run({"soil_pressure"}, field::soil_pressure, pressure_entry, field::contact, all);
  return with_means(all);
}

std::vector<Quantity> wall_quantities() {
  std::vector<Quantity> all;
  add_run({"ux", "uy", "uz"}, field::sway, 0, field::plane | field::bending, all);
  add_run({"sx", "sz", "sxz", "s1", "s2"}, field::membrane, first_membrane, field::plane, all);
  add_run({"mx", "mz", "mxz"}, field::moment, first_moment, field::bending, all);
  return with_means(all);
}

}  // namespace

Derived derive(const field::Sheet& sheet, const field::State& state) {
  using enum field::Entry;
  const Vec3 displacement = sheet.frame.axes * state.head<3>();
  const Vec3 forces = state.segment<3>(nx) / (sheet.body.kind == model::BodyKind::wall ? sheet.thickness : 1);
  const auto [m1, m2] = principal_values(state[mx], state[my], state[mxy]);
  const auto [n1, n2] = principal_values(forces[0], forces[1], forces[2]);
  const std::array design = wood_armer_moments(state[mx], state[my], state[mxy]);
  Derived all;
  all << displacement, state.segment<3>(mx), m1, m2, design[0], design[1], design[2], design[3], state[qx], state[qy],
      forces, n1, n2, state[pressure];
  return all;
}

std::optional<ConeMap> cone_of(const Quantity& quantity, int sign) {
  const int first = quantity.kind == field::moment ? first_moment : first_membrane;
  const int bars = quantity.entry - first_moment - (sign < 0 ? 5 : 7);
  ConeMap map = ConeMap::Zero();
  map(2, first + 2) = 1;
  if (quantity.entry == first + (sign < 0 ? 3 : 4))
    map.block<2, 2>(0, first) << sign / 2.0, sign / 2.0, 0.5, -0.5;
  else if (bars == 0 || bars == 1)
    map(0, first + bars) = sign;
  else
    return {};
  return map;
}

const std::vector<Quantity>& quantities_of(model::BodyKind kind) {
  static const std::vector<Quantity> of_slab = slab_quantities();
  static const std::vector<Quantity> of_wall = wall_quantities();
  static const std::vector<Quantity> of_soil{{"uz", field::deflection, 2, field::bending}};
  return kind == model::BodyKind::slab ? of_slab : kind == model::BodyKind::wall ? of_wall : of_soil;
}

}  // namespace socle::peaks
