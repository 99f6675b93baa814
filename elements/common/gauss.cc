#include <deal.II/base/quadrature_lib.h>
#include <socle/elements/common/gauss.h>

#include <array>
#include <mutex>

namespace socle {

const std::vector<GaussPoint>& gauss(int n) {
  static std::array<std::vector<GaussPoint>, max_gauss_points> rules;
  static std::array<std::once_flag, max_gauss_points> made;
  std::call_once(made.at(n - 1), [n] {
    const dealii::QGauss<1> rule(n);
    for (unsigned q = 0; q < rule.size(); ++q) rules[n - 1].push_back({rule.point(q)[0], rule.weight(q)});
  });
  return rules[n - 1];
}

}  // namespace socle
