#pragma once

#include <fmt/format.h>
#include <gmock/gmock.h>
#include <socle/plugin/reader/reader.h>
#include <socle/problems/analyses/solve.h>

#include <algorithm>
#include <stdexcept>
#include <string>

namespace socle::wall {

/// A solved model of the wall "w", with E = 1000, nu = 0.25 and a weight of 3. `text` starts with its further keys.
class SolvedWall {
 public:
  explicit SolvedWall(const std::string& text, double tolerance = 1e-3, double thickness = 0.5)
      : model_(
            parse_model(fmt::format("format = 1\nmaterial.m = {{ E = 1000, nu = 0.25, weight = 3 }}\n"
                                    "mesh.tolerance = {:e}\n[[wall]]\nname = 'w'\nmaterial = 'm'\nthickness = {}\n{}",
                                    tolerance, thickness, text))),
        results_(solve(model_)) {}

  [[nodiscard]] std::string failure() const { return results_.analyses.front().failure.value_or(""); }
  [[nodiscard]] const Snapshot& state(int analysis = 0) const {
    if (const auto& failure = results_.analyses.at(analysis).failure) throw std::runtime_error(*failure);
    return results_.analyses[analysis].state;
  }
  [[nodiscard]] const Value& value(int probe, std::string_view quantity, int analysis = 0) const {
    return entry(state(analysis).probes.at(probe), quantity);
  }
  [[nodiscard]] double probe(int probe, std::string_view quantity, int analysis = 0) const {
    return value(probe, quantity, analysis).value;
  }
  [[nodiscard]] double cut(const std::string& name, std::string_view quantity) const {
    const auto found = std::ranges::find(state().records, "cuts/" + name, &Record::path);
    if (found == state().records.end()) throw std::out_of_range(name);
    return entry(found->values, quantity).value;
  }
  [[nodiscard]] const Wrench& reaction(const std::string& name) const { return state().reactions.at(name).total; }
  [[nodiscard]] std::string warnings() const { return fmt::format("{}", fmt::join(results_.warnings, "\n")); }

 private:
  static const Value& entry(const Values& values, std::string_view name) {
    const Value* found = values.find(name);
    if (found == nullptr) throw std::out_of_range(std::string(name));
    return *found;
  }

  model::Model model_;
  Results results_;
};

/// A table of the given kind on the wall.
inline std::string on_wall(const std::string& kind, const std::string& keys) {
  return fmt::format("\n[[{}]]\non = 'w'\n{}\n", kind, keys);
}

inline std::string probes_at(const std::vector<Vec2>& points) {
  std::string text;
  for (std::size_t i = 0; i < points.size(); ++i)
    text += on_wall("probe", fmt::format("name = 'p{}'\nat = [{}, {}]", i, points[i].x(), points[i].y()));
  return text;
}

inline const std::string block = "outline = [[0, 0], [4, 0], [4, 3], [0, 3]]\n";
inline const std::string fixed_base = "edges = ['fixed', 'free', 'free', 'free']\n";
inline const std::string own_weight = "\n[[load]]\nself_weight = 1\n";

}  // namespace socle::wall
