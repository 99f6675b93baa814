// A pile's shapes, and the pile as a beam.
#include <socle/elements/common/gauss.h>
#include <socle/elements/soil/layers.h>
#include <socle/elements/soil/pile.h>

#include <algorithm>
#include <cmath>
#include <utility>

namespace socle::soil {
namespace {

/// For each depth shape of some cuts, its resultant below a depth and the moment of that about the depth.
Eigen::Matrix<double, 2, Eigen::Dynamic> resultants_below(const std::vector<double>& cuts, double depth) {
  Eigen::Matrix<double, 2, Eigen::Dynamic> sums(2, 3 * std::ssize(cuts) - 2);
  for (int i = 0; i + 1 < std::ssize(cuts); ++i) {
    const double length = cuts[i + 1] - cuts[i];
    const double s = std::clamp((depth - cuts[i]) / length, 0.0, 1.0);
    const double half_square = length * (1 - s) * (1 - s) / 2;
    sums.middleCols<3>(3 * i) << 1 - s, (1 - s) * s, (1 - s) * s * (2 * s - 1),
        half_square + std::max(0.0, cuts[i] - depth), half_square * (1 + 2 * s) / 3, half_square * s * s;
  }
  sums.rightCols<1>() << 1, cuts.back() - depth;
  return sums;
}

/// The motion of a section, carried down rigidly by a distance.
Vec6 carried_down(Vec6 motion, double distance) {
  motion.head<2>() += distance * Vec2(-motion[4], motion[3]);
  return motion;
}

}  // namespace

Pile::Patterns Pile::patterns(const Vec2& at, bool on_toe) const {
  const double c = (on_toe ? 2 : 1) * at.x() / radius;
  const double s = (on_toe ? 2 : 1) * at.y() / radius;
  Eigen::Matrix<double, 3, 9> all;
  all << 0, 0, 0, 1, 0, c, s, -s, c, 0, 0, 0, 0, 1, -s, c, c, s, 1, 2 * c, 2 * s, 0, 0, 0, 0, 0, 0;
  return all.leftCols(terms());
}

std::vector<double> Pile::stations() const {
  std::vector<double> all;
  if (free_length > 0) all.push_back(head_depth());
  std::ranges::set_union(cuts, side_cuts, std::back_inserter(all));
  return all;
}

std::vector<Pile::DepthSample> Pile::depth_rule(const std::vector<double>& breaks, int points) const {
  std::vector<DepthSample> rule;
  int first = 0;
  for (const std::vector<double>* own : {&cuts, &side_cuts}) {
    for (std::size_t i = 0; i + 1 < own->size(); ++i, first += 3) {
      const double top = (*own)[i];
      const double length = (*own)[i + 1] - top;
      for (double from = top; from < (*own)[i + 1];) {
        const auto next = std::ranges::upper_bound(breaks, from);
        const double to = next == breaks.end() ? (*own)[i + 1] : std::min(*next, (*own)[i + 1]);
        for (const auto& [at, weight] : gauss(points)) {
          const double depth = std::lerp(from, to, at);
          rule.push_back({depth, first, weight * (to - from) / length * legendre((depth - top) / length)});
        }
        from = to;
      }
    }
    if (!own->empty()) rule.push_back({own->back(), first++, Vec3::UnitX(), true});
  }
  return rule;
}

Eigen::Matrix<double, 6, Eigen::Dynamic> Pile::section_forces(double depth) const {
  Eigen::Matrix<double, 6, Eigen::Dynamic> forces = Matrix::Zero(6, shapes());
  forces.row(2).head(axial_shapes()) = resultants_below(cuts, depth).row(0);
  if (terms() < 9) return forces;
  const auto side = resultants_below(side_cuts, depth);
  const auto of = [&](int component, int term) {
    return forces.row(component).segment(first_shape(term), side.cols());
  };
  of(4, 1) = -radius * side.row(0);
  of(3, 2) = radius * side.row(0);
  of(0, 3) = side.row(0);
  of(4, 3) = -side.row(1);
  of(1, 4) = side.row(0);
  of(3, 4) = side.row(1);
  of(5, 7) = radius * side.row(0);
  return forces;
}

Vec6 Pile::compliances() const {
  if (bond == Bond::smooth) return Vec6::Unit(2) / axial_stiffness;
  return {0, 0, 1 / axial_stiffness, 1 / bending_stiffness, 1 / bending_stiffness, 1 / torsional_stiffness};
}

Vector Pile::shortening(double depth) const {
  return Vector::NullaryExpr(shapes(), [&](Eigen::Index shape) {
    return LoadedPile(*this, Vector::Unit(shapes(), shape), Vec6::Zero()).motion(depth)[2];
  });
}

LoadedPile::LoadedPile(const Pile& pile, Vector amounts, const Vec6& head_motion)
    : pile_(pile), amounts_(std::move(amounts)), stations_(pile.stations()), motions_{head_motion} {
  while (motions_.size() < stations_.size()) motions_.push_back(motion(stations_[motions_.size()]));
}

Vec6 LoadedPile::motion(double depth) const {
  std::size_t above = motions_.size() - 1;
  while (above > 0 && stations_[above] > depth) --above;
  const double length = std::min(depth, stations_.back()) - stations_[above];
  Vec6 sum = carried_down(motions_[above], length);
  if (length == 0) return sum;
  for (const auto& [at, weight] : gauss(3)) {
    const Vec6 strains = pile_.compliances().cwiseProduct(forces(stations_[above] + at * length));
    sum += weight * length * carried_down(strains, (1 - at) * length);
  }
  return sum;
}

double LoadedPile::largest_moment() const {
  const auto moment = [this](double depth) { return forces(depth).segment<2>(3).norm(); };
  constexpr int steps = 6;  // on each stretch, where the moments are quartics
  double largest = moment(stations_.front());
  double place = stations_.front();
  double width = stations_[1] - stations_[0];
  for (std::size_t i = 0; i + 1 < stations_.size(); ++i)
    for (int step = 1; step <= steps; ++step) {
      const double depth = std::lerp(stations_[i], stations_[i + 1], 1.0 * step / steps);
      if (const double here = moment(depth); here > largest) {
        largest = here;
        place = depth;
        width = stations_[std::min(i + 2, stations_.size() - 1)] - stations_[i];
      }
    }
  for (int halving = 0; halving < 14; ++halving) {
    const double step = std::ldexp(width / steps, -halving - 1);
    for (const double depth : {place - step, place + step})
      if (const double here = moment(std::clamp(depth, stations_.front(), stations_.back())); here > largest) {
        largest = here;
        place = depth;
      }
  }
  return largest;
}

}  // namespace socle::soil
