#pragma once

#include <fmt/format.h>
#include <gmock/gmock.h>
#include <socle/plugin/reader/reader.h>
#include <socle/problems/analyses/solve.h>

#include <numbers>
#include <stdexcept>
#include <string>

namespace socle::frame {

inline constexpr double pi = std::numbers::pi;

/// A solved model. Its text may use the material "m" (E = 1000, G = 400) and the section "s" (A = 1000, Iy = 2, Iz = 3,
/// J = 4).
class SolvedFrame {
 public:
  explicit SolvedFrame(const std::string& text)
      : model_(parse_model("format = 1\nmaterial.m = { E = 1000, nu = 0.25, weight = 0.002 }\n"
                           "section.s = { A = 1000, Iy = 2, Iz = 3, J = 4 }\n" +
                           text)),
        results_(solve(model_)) {}

  [[nodiscard]] std::string failure(int index = 0) const { return results_.analyses.at(index).failure.value_or(""); }
  [[nodiscard]] const AnalysisResult& attempt(int index = 0) const { return results_.analyses.at(index); }
  [[nodiscard]] const AnalysisResult& analysis(int index = 0) const {
    if (attempt(index).failure) throw std::runtime_error(failure(index));
    return attempt(index);
  }
  [[nodiscard]] const Value& value(int probe, std::string_view quantity, int index = 0) const {
    const Value* found = analysis(index).state.probes.at(probe).find(quantity);
    if (found == nullptr) throw std::out_of_range(std::string(quantity));
    return *found;
  }
  [[nodiscard]] double probe(int probe, std::string_view quantity, int index = 0) const {
    return value(probe, quantity, index).value;
  }
  [[nodiscard]] double factor(int mode, int index = 0) const { return analysis(index).factors.at(mode).value; }
  [[nodiscard]] std::string warnings() const { return fmt::format("{}", fmt::join(results_.warnings, "\n")); }

 private:
  model::Model model_;
  Results results_;
};

inline std::string member(const std::string& name, const std::string& from, const std::string& to,
                          const std::string& more = "section = 's'") {
  return fmt::format("[[member]]\nname = '{}'\nfrom = [{}]\nto = [{}]\nmaterial = 'm'\n{}\n", name, from, to, more);
}

inline std::string support(const std::string& at, const std::string& more = "fix = 'all'") {
  return fmt::format("[[support]]\nat = [{}]\n{}\n", at, more);
}

inline std::string load(const std::string& at, const std::string& more) {
  return fmt::format("[[load]]\nat = [{}]\n{}\n", at, more);
}

inline std::string probe(const std::string& name, const std::string& on, const std::string& at) {
  return fmt::format("[[probe]]\nname = '{}'\non = '{}'\nat = [{}]\n", name, on, at);
}

inline std::string analysis(const std::string& type, const std::string& more = "") {
  return fmt::format("[[analysis]]\nname = '{0}'\ntype = '{0}'\n{1}\n", type, more);
}

inline std::string tolerance(double value) { return fmt::format("[mesh]\ntolerance = {:e}\n", value); }

inline testing::Matcher<double> near(double value, double relative) {
  return testing::DoubleNear(value, relative * std::abs(value));
}

}  // namespace socle::frame
