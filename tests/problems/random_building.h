#pragma once

#include <fmt/format.h>
#include <socle/elements/common/vectors.h>

#include <algorithm>
#include <array>
#include <random>
#include <string>
#include <vector>

namespace socle {

/// A way of writing a model that must not change its results.
struct Notation {
  double metre = 1, kilonewton = 1;
  Vec3 origin = Vec3::Zero();
  bool is_shuffled = false;
};

/// A seeded model with every kind of body: a mast on a ribbed floor, on columns, on a raft, and a wall beside it.
/// The seed also picks the ground and the slabs' methods. The probes "mast", "floor" and "raft" bear a unit force in
/// the load cases of their names: along x on the mast, and upward on the slabs.
class RandomBuilding {
 public:
  RandomBuilding(int seed, Notation notation) : seed_(seed), notation_(std::move(notation)), random_(seed) {
    const double stress = notation_.kilonewton / (notation_.metre * notation_.metre);
    head_ = fmt::format("material.m = {{ E = {}, nu = {}, weight = {} }}\n", 3e7 * stress, 0.05 * (1 + seed % 5),
                        25 * stress / notation_.metre);
    head_ += fmt::format("section.s = {{ shape = 'rectangle', b = {}, h = {} }}\n", length(0.4), length(0.5));
    add_ground(stress);
    add_storey();
    add_wall();
    add("load", "case = 'dead'\nself_weight = 1");
    if (notation_.is_shuffled) std::ranges::shuffle(tables_, random_);
  }

  /// `keys` go before the first table.
  [[nodiscard]] std::string text(const std::string& keys) const {
    return fmt::format("{}{}\n{}", head_, keys, fmt::join(tables_, ""));
  }

 private:
  double between(double low, double high) { return low + (high - low) * static_cast<double>(random_() % 1000) / 1000; }
  [[nodiscard]] double length(double metres) const { return metres * notation_.metre; }
  [[nodiscard]] double along(int axis, double metres) const { return length(metres + notation_.origin[axis]); }
  [[nodiscard]] std::string point(const Vec2& at, int second_axis = 1) const {
    return fmt::format("[{}, {}]", along(0, at.x()), along(second_axis, at.y()));
  }
  [[nodiscard]] std::string point(const Vec2& at, double z) const {
    return fmt::format("[{}, {}, {}]", along(0, at.x()), along(1, at.y()), along(2, z));
  }
  [[nodiscard]] std::string outline(std::vector<Vec2> corners, int second_axis = 1) const {
    if (notation_.is_shuffled && second_axis == 1) std::ranges::reverse(corners);
    std::string text;
    for (const Vec2& corner : corners) text += point(corner, second_axis) + ", ";
    return "[" + text + "]";
  }
  std::vector<Vec2> near_square(double half) {
    std::vector<Vec2> corners{{-half, -half}, {half, -half}, {half, half}, {-half, half}};
    for (Vec2& corner : corners)
      for (double& coordinate : corner) coordinate += between(-0.3, 0.3);
    return corners;
  }
  void add(const std::string& kind, const std::string& keys) {
    tables_.push_back(fmt::format("[[{}]]\n{}\n", kind, keys));
  }
  void add_member(const std::string& name, const std::string& from, const std::string& to) {
    add("member", fmt::format("name = '{}'\nfrom = {}\nto = {}\nmaterial = 'm'\nsection = 's'", name, from, to));
  }
  void add_slab(const std::string& name, double half, double z, double thickness, bool by_boundary_elements,
                const std::string& keys) {
    add("slab", fmt::format("name = '{}'\noutline = {}\nz = {}\nthickness = {}\nmaterial = 'm'\nmethod = '{}'\n{}",
                            name, outline(near_square(half)), along(2, z), length(thickness),
                            by_boundary_elements ? "be" : "fe", keys));
    const double x = between(-0.8, 0.8);
    add("probe", fmt::format("name = '{0}'\non = '{0}'\nat = {1}", name, point({x, 0.7})));
    add("load", fmt::format("case = '{0}'\non = '{0}'\nat = {1}\nforce = [0, 0, {2}]", name, point({x, 0.7}),
                            notation_.kilonewton));
    add("probe", fmt::format("name = '{0}-span'\non = '{0}'\nat = {1}", name, point({-x, -0.9})));
  }

  void add_ground(double stress) {
    const double modulus = between(1e4, 8e4) * stress;
    const std::array soils{fmt::format("k = {}", modulus / length(2)), fmt::format("E = {}, nu = 0.3", modulus),
                           fmt::format("layers = [{{ thickness = {}, E = {}, nu = 0.4 }}, {{ E = {}, nu = 0.2 }}]",
                                       length(3), modulus, 3 * modulus)};
    head_ += fmt::format("soil.site = {{ {}, z = {} }}\n", soils.at(seed_ % 3), along(2, 0));
    add_slab("raft", 4, 0, between(0.5, 0.8), seed_ % 6 == 3, "soil = 'site'");
    if (seed_ % 3 == 2)
      add("pile", fmt::format("name = 'pile'\nat = {}\nlength = {}\ndiameter = {}\nmaterial = 'm'\nsoil = 'site'",
                              point({between(-2, 2), 2.9}), length(8), length(0.5)));
  }

  void add_storey() {
    const double height = between(3, 4);
    add_slab("floor", 3, height, between(0.2, 0.3), seed_ % 2 == 0, "");
    const std::vector<Vec2> columns = near_square(1.9);
    for (int i = 0; const Vec2& at : columns)
      add_member(fmt::format("column{}", ++i), point(at, 0.0), point(at, height));
    add_member("rib", point(columns[0], height), point(columns[1], height));
    const Vec2 foot(1.4, between(-0.5, 0));
    const std::string top = point({foot.x() + between(0, 1), foot.y()}, height + 3);
    add_member("mast", point(foot, height), top);
    add("probe", "name = 'mast'\non = 'mast'\nat = " + top);
    add("load", fmt::format("case = 'mast'\nat = {}\nforce = [{}, 0, 0]", top, notation_.kilonewton));
    const double per_length = notation_.kilonewton / notation_.metre;
    add("load",
        fmt::format("case = 'wind'\non = ['mast', 'column1']\nline = [{0}, {0}, 0]", between(1, 5) * per_length));
    add("load",
        fmt::format("case = 'dead'\non = 'floor'\npressure = {}", between(2, 6) * per_length / notation_.metre));
  }

  void add_wall() {
    add("wall", fmt::format("name = 'wall'\ny = {}\noutline = {}\nthickness = {}\nmaterial = 'm'\n"
                            "edges = ['fixed', 'free', 'free', 'free']",
                            along(1, 9), outline(near_square(2), 2), length(0.2)));
    add("load", fmt::format("case = 'wind'\non = 'wall'\nedge = 3\nline = [{}, 0, 0]",
                            between(5, 20) * notation_.kilonewton / notation_.metre));
    add("probe", "name = 'wall'\non = 'wall'\nat = " + point({between(-1, 1), 1}, 2));
  }

  int seed_;
  Notation notation_;
  std::mt19937 random_;
  std::string head_;
  std::vector<std::string> tables_;
};

}  // namespace socle
