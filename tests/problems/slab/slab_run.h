#pragma once

#include <fmt/format.h>
#include <gmock/gmock.h>
#include <socle/plugin/reader/reader.h>
#include <socle/problems/analyses/solve.h>
#include <socle/problems/model/errors.h>
#include <socle/verification/closed_forms/plates.h>

#include <cmath>
#include <string>

namespace socle::slab_tests {

/// Of the slab that `slab` describes.
inline const hand::PlateStiffness concrete{30e6 * 0.008 / (12 * 0.91), 0.3};

inline std::string slab(const std::string& outline, const std::string& more) {
  return fmt::format(
      "format = 1\n[material.m]\nE = 30e6\nnu = 0.3\nweight = 25\n[[slab]]\nname = 's'\noutline = {}\n"
      "thickness = 0.2\nmaterial = 'm'\n{}\n",
      outline, more);
}
inline const std::string rectangle = "[[0, 0], [6, 0], [6, 4], [0, 4]]";
inline std::string load(const std::string& keys) { return "[[load]]\non = 's'\n" + keys + "\n"; }
inline std::string support(const std::string& name, const std::string& keys) {
  return fmt::format("[[support]]\nname = '{}'\non = 's'\n{}\n", name, keys);
}
inline std::string probes(const std::vector<Vec2>& points) {
  std::string text;
  for (std::size_t i = 0; i < points.size(); ++i)
    text += fmt::format("[[probe]]\nname = 'p{}'\non = 's'\nat = [{}, {}]\n", i, points[i].x(), points[i].y());
  return text;
}

/// A model and its results.
struct SlabRun {
  explicit SlabRun(const std::string& text) : model(parse_model(text)), results(solve(model)) {}

  [[nodiscard]] const Snapshot& state(int analysis = 0) const {
    if (const auto& failure = results.analyses.at(analysis).failure) throw NoAnswer(*failure);
    return results.analyses.at(analysis).state;
  }
  [[nodiscard]] const Value& value(int probe, std::string_view name, int analysis = 0) const {
    return *state(analysis).probes.at(probe).find(name);
  }
  [[nodiscard]] double at(int probe, std::string_view name, int analysis = 0) const {
    return value(probe, name, analysis).value;
  }
  [[nodiscard]] double force(const std::string& name) const { return state().reactions.at(name).total.force.z(); }
  [[nodiscard]] std::string warnings() const { return fmt::format("{}", fmt::join(results.warnings, "\n")); }

  /// In forces and moments; and the accuracy loop has reached its tolerance.
  void expect_sound(int analysis = 0) const {
    Wrench sum = state(analysis).applied;
    double size = sum.force.norm() + sum.about(middle()).moment.norm() / model.size;
    for (const auto& [name, reaction] : state(analysis).reactions) {
      sum += reaction.total;
      size += reaction.total.force.norm();
    }
    EXPECT_LE(sum.force.norm(), 1e-5 * size);
    EXPECT_LE(sum.about(middle()).moment.norm(), 1e-5 * size * model.size);
    EXPECT_THAT(warnings(), testing::Not(testing::HasSubstr("tolerance")));
  }
  [[nodiscard]] Vec3 middle() const {
    const Vec2 center = model.slabs.front().region().bounds().center();
    return {center.x(), center.y(), 0};
  }

  model::Model model;
  Results results;
};

inline void expect_close(double value, double reference, double tolerance = 1e-3) {
  EXPECT_NEAR(value, reference, tolerance * std::abs(reference));
}

}  // namespace socle::slab_tests
