// Stands in for elements/common/gauss.cc, which takes its rules from deal.II.
#include <socle/elements/common/gauss.h>

#include <array>
#include <cmath>
#include <numbers>

namespace socle {

const std::vector<GaussPoint>& gauss(int n) {
  static std::array<std::vector<GaussPoint>, max_gauss_points> rules;
  std::vector<GaussPoint>& rule = rules.at(n - 1);
  while (std::ssize(rule) < n) {
    double x = -std::cos(std::numbers::pi * (rule.size() + 0.75) / (n + 0.5));
    double slope = 0;
    for (int step = 0; step < 8; ++step) {
      slope = n * (x * std::legendre(n, x) - std::legendre(n - 1, x)) / (x * x - 1);
      x -= std::legendre(n, x) / slope;
    }
    rule.push_back({(1 + x) / 2, 1 / ((1 - x * x) * slope * slope)});
  }
  return rule;
}

}  // namespace socle
