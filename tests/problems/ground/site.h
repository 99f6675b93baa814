#pragma once

#include <gtest/gtest.h>
#include <socle/plugin/reader/reader.h>
#include <socle/problems/analyses/solve.h>

#include <algorithm>
#include <string>

namespace socle::ground {

inline constexpr double site_modulus = 3e4 / (1 - 0.3 * 0.3);  ///< E / (1 - nu^2) of `half_space`
inline const std::string half_space = "[soil.site]\nE = 3e4\nnu = 0.3\n";

/// A solved model, given without its heading and its materials "concrete" and "stiff".
class Site {
 public:
  explicit Site(const std::string& text)
      : model_(parse_model("format = 1\nmaterial.concrete = { E = 3e7, nu = 0.2 }\n"
                           "material.stiff = { E = 3e12, nu = 0.2 }\n" +
                           text)),
        results_(solve(model_)) {}

  [[nodiscard]] const AnalysisResult& analysis(int index = 0) const { return results_.analyses.at(index); }
  [[nodiscard]] std::string failure(int index = 0) const { return analysis(index).failure.value_or(""); }
  [[nodiscard]] double probe(int probe, std::string_view quantity, int index = 0) const {
    EXPECT_EQ(failure(index), "");
    return value(analysis(index).state.probes.at(probe), quantity);
  }
  [[nodiscard]] double record(const std::string& path, std::string_view quantity, int index = 0) const {
    const std::vector<Record>& records = analysis(index).state.records;
    return value(records.at(std::ranges::find(records, path, &Record::path) - records.begin()).values, quantity);
  }
  [[nodiscard]] std::string warnings() const {
    std::string all;
    for (const std::string& warning : results_.warnings) all += warning + "\n";
    return all;
  }

 private:
  static double value(const Values& values, std::string_view name) {
    const Value* found = values.find(name);
    if (found == nullptr) throw std::out_of_range(std::string(name));
    return found->value;
  }

  model::Model model_;
  Results results_;
};

}  // namespace socle::ground
