#include <socle/verification/closed_forms/frequencies.h>

#include <algorithm>
#include <cmath>
#include <numbers>
#include <stdexcept>

namespace socle::hand {
namespace {

/// By the Gauss rule of two points.
double short_integral(const std::function<double(double)>& f, double from, double to) {
  const double offset = (to - from) / (2 * std::numbers::sqrt3);
  return (to - from) / 2 * (f((from + to) / 2 - offset) + f((from + to) / 2 + offset));
}

/// From the top down, in short steps that end wherever something jumps.
std::vector<double> descending_stations(const Cantilever& tower) {
  constexpr int steps = 400;
  std::vector<double> stations = tower.breaks;
  for (const Cantilever::PointLoad& load : tower.point_loads) stations.push_back(load.at);
  for (int i = 0; i <= steps; ++i) stations.push_back(tower.length * i / steps);
  std::erase_if(stations, [&tower](double x) { return x < 0 || x > tower.length; });
  std::ranges::sort(stations, std::greater{});
  stations.erase(std::unique(stations.begin(), stations.end()), stations.end());
  return stations;
}

}  // namespace

// With V and M under the weights acting sideways, and their second moment S(x) = sum of W (height - x)^2 above x,
// g sum(m a) = S(0) / K + the integral of S / EI + V / GA,  where S' = -2 M.
FrequencyBounds frequency_bounds(const Cantilever& tower, double g) {
  if (!(g > 0)) throw std::invalid_argument("g must be positive");
  Cantilever sideways = tower;
  sideways.line = tower.weight;
  sideways.weight = nullptr;
  for (Cantilever::PointLoad& load : sideways.point_loads) load = {.at = load.at, .force = load.axial};
  const CantileverSolution bent = integrate(sideways, Order::first);

  double work = 0;
  double squares = 0;
  const auto add_weight = [&](double weight, double x) {
    if (weight < 0) throw std::invalid_argument("a weight is negative");
    const double deflection = bent.at(x).deflection;
    work += weight * deflection;
    squares += weight * deflection * deflection;
  };
  for (const Cantilever::PointLoad& load : sideways.point_loads) add_weight(load.force, load.at);
  const auto moment = [&bent](double x) { return bent.at(x).moment; };
  double second_moment = 0;
  double flexibility = 0;
  const std::vector<double> stations = descending_stations(tower);
  for (std::size_t i = 1; i < stations.size(); ++i) {
    const double from = stations[i];
    const double to = stations[i - 1];
    for (const double side : {-1, 1}) {
      const double x = (from + to) / 2 + side * (to - from) / (2 * std::numbers::sqrt3);
      if (tower.weight) add_weight((to - from) / 2 * tower.weight(x), x);
      const double shearing = tower.GA ? bent.at(x).shear / tower.GA(x) : 0;
      flexibility += (to - from) / 2 * ((second_moment + 2 * short_integral(moment, x, to)) / tower.EI(x) + shearing);
    }
    second_moment += 2 * short_integral(moment, from, to);
  }
  if (!(squares > 0)) throw std::invalid_argument("the tower has no weight above its base");
  flexibility += second_moment / tower.base_spring;
  return {std::sqrt(g / flexibility) / (2 * std::numbers::pi), std::sqrt(g * work / squares) / (2 * std::numbers::pi)};
}

}  // namespace socle::hand
