#include <socle/elements/boundary/plate/graded_rule.h>
#include <socle/elements/boundary/plate/integrals.h>

#include <algorithm>
#include <array>
#include <cmath>

namespace socle::kirchhoff {
namespace {

/// The degree of the density, and as many more as the bend of the arc and the waves of a bedded plate take.
int effective_degree(const Plate& plate, const Source& source) {
  const double length = source.arc.length();
  const double waves = plate.bedding() > 0 ? 2 * length / plate.length() : 0;
  return source.terms() - 1 + static_cast<int>(std::ceil(waves + 3 * std::abs(source.arc.curvature) * length));
}

/// The points of a source at which to sample a kernel for one target.
class Sampler {
 public:
  Sampler(const Plate& plate, const Source& source, double digits)
      : arc_(source.arc), degree_(effective_degree(plate, source)), digits_(digits) {}

  /// Calls visit(s, weight, z, tangent). If the target lies on the arc, the points are symmetric about it, which gives
  /// Cauchy's principal value.
  template <class Visit>
  void sample(const Spot& target, const Visit& visit) {
    is_on_arc_ = false;
    if (arc_.is_point()) return visit(0.0, 1.0, Vec2(target - arc_.start), arc_.direction);
    const std::complex<double> place = arc_.locate(target);
    foot_ = std::clamp(place.real(), arc_.from, arc_.to);
    const double before = foot_ - arc_.from;
    const double after = arc_.to - foot_;
    const double apart = target.anchor == arc_.start.anchor ? 0 : target.anchor.norm() + arc_.start.anchor.norm();
    const double rounding = 1e-13 * (apart + target.offset.norm() + arc_.length());
    is_on_arc_ = std::norm(place - foot_) <= rounding * rounding;
    const std::complex<double> singularity = is_on_arc_ ? 0 : place - foot_;
    const Integrand integrand{{&singularity, 1}, degree_, arc_.length(), is_on_arc_ ? 1 : 0, digits_};
    rule_.clear();
    if (is_on_arc_) {
      const double both = std::min(before, after);
      add_graded_rule(integrand, 0, both, rule_);
      for (std::size_t i = rule_.size(); i-- > 0;) rule_.push_back({-rule_[i].at, rule_[i].weight});
      add_graded_rule(integrand, -before, -both, rule_);
      add_graded_rule(integrand, both, after, rule_);
    } else {
      add_graded_rule(integrand, -before, after, rule_);
    }
    for (const auto& [step, weight] : rule_) {
      const Station station = arc_.station(foot_ + step);
      visit(foot_ + step, weight, is_on_arc_ ? arc_.chord(station.tangent, -step) : target - station.at,
            station.tangent);
    }
  }

  // Of the last target.
  [[nodiscard]] bool is_on_arc() const { return is_on_arc_ && arc_.from < foot_ && foot_ < arc_.to; }
  [[nodiscard]] double foot() const { return foot_; }

 private:
  const Arc& arc_;
  int degree_;
  double digits_;
  bool is_on_arc_ = false;
  double foot_ = 0;
  static inline thread_local std::vector<GaussPoint> rule_;
};

/// Along another arc, the deflection under a source is smooth except at the source's ends and where the two cross.
std::vector<std::complex<double>> rough_places(const Arc& target, const Arc& source) {
  std::vector<std::complex<double>> places{target.locate(source.station(source.from).at),
                                           target.locate(source.station(source.to).at)};
  const double gap = (target.station(target.middle()).at - source.station(source.middle()).at).norm();
  if (2 * gap > target.length() + source.length()) return places;
  const auto height = [&](double s) { return source.locate(target.station(s).at).imag(); };
  constexpr int parts = 4;
  for (int part = 0; part < parts; ++part) {
    double low = target.from + target.length() * (part + 1e-5) / parts;
    double high = low + target.length() * (part + 1 < parts ? 1 : 1 - 2e-5) / parts;
    const double first = height(low);
    if (first * height(high) >= 0 || std::abs(first - height(high)) < 1e-4 * (high - low)) continue;
    for (int step = 0; step < 30; ++step) (height((low + high) / 2) * first > 0 ? low : high) = (low + high) / 2;
    if (source.distance(target.station(low).at) < 1e-6 * target.length()) places.emplace_back(low);
  }
  return places;
}

/// A point of a source's rule.
struct Node {
  Station station;
  Legendre polynomials;  ///< times the weight
};

/// One rule on the source for the whole of a target that keeps its distance; none otherwise.
std::vector<Node> shared_rule(const Plate& plate, double digits, const Arc& target, const Source& source) {
  if (source.arc.is_point() || source.arc.distance(target.station(target.middle()).at) <= 1.1 * target.length())
    return {};
  std::array<std::complex<double>, 5> places;
  for (int i = 0; i < 5; ++i)
    places[i] = source.arc.locate(target.station(std::lerp(target.from, target.to, i / 4.0)).at);
  std::vector<GaussPoint> rule;
  add_graded_rule({places, effective_degree(plate, source), source.arc.length(), 0, digits}, source.arc.from,
                  source.arc.to, rule);
  std::vector<Node> nodes;
  nodes.reserve(rule.size());
  for (const auto& [at, weight] : rule) nodes.push_back({source.arc.station(at), weight * source.polynomials(at)});
  return nodes;
}

/// The moments of a kernel against the polynomials of a source, at one target. The first `Idle` components of both do
/// no work.
template <Layer Target, Layer Origin, int Idle>
struct Moments {
  static constexpr int rows = components(Target) - Idle;
  static constexpr int columns = components(Origin) - Idle;
  using Block = Eigen::Matrix<double, rows, columns>;

  void add(const Legendre& polynomials, const Block& kernel) {
    for (int k = 0; k < polynomials.size(); ++k) sums[k] += polynomials[k] * kernel;
  }
  [[gnu::flatten, gnu::noinline]] void add(const Plate& plate, const Legendre& polynomials, const Pairing& pair) {
    add(polynomials, work_kernel<Target, Origin>(plate, pair).template bottomRightCorner<rows, columns>());
  }

  std::array<Block, max_terms> sums;
};

/// Only the slope under a cut is infinite at its ends, so it matters whether forces have moments.
bool has_moments(const Source& forces) {
  for (int row = 0; row < forces.coefficients.rows(); ++row)
    if (row % 3 != 0 && !forces.coefficients.row(row).isZero(0)) return true;
  return false;
}

/// Alike for pairs that differ only by a rigid motion, to about twelve digits.
std::vector<double> shape_of(const Source& a, const Source& b, double digits) {
  const Station first = a.arc.station(a.arc.middle());
  const Station second = b.arc.station(b.arc.middle());
  const int exponent = std::ilogb(1.4 * a.arc.length());
  const Vec2 apart = second.at - first.at;
  std::vector<double> shape{apart.dot(first.tangent), cross(apart, first.tangent), a.arc.length(), b.arc.length()};
  for (double& length : shape) length = std::ldexp(length, -exponent);
  shape.insert(shape.end(), {first.tangent.dot(second.tangent), cross(first.tangent, second.tangent),
                             a.arc.curvature * a.arc.length(), b.arc.curvature * b.arc.length()});
  for (double& number : shape) number = std::round(0x1p40 * number);
  shape.insert(shape.end(), {1.0 * exponent, std::ceil(digits), 1.0 * components(a.layer), 1.0 * components(b.layer),
                             1.0 * a.terms(), 1.0 * b.terms()});
  return shape;
}

/// The moments of the kernel against the polynomials of both.
template <Layer Target, Layer Origin, int Idle = 0>
Matrix integrate(const Plate& plate, double digits, const Source& a, const Source& b) {
  using Inner = Moments<Target, Origin, Idle>;
  constexpr bool jumps = Target == Layer::force && Origin == Layer::cut;
  std::vector<GaussPoint> rule;
  if (a.arc.is_point()) {
    rule.push_back({0, 1});
  } else {
    const std::vector<std::complex<double>> places = rough_places(a.arc, b.arc);
    add_graded_rule({places, effective_degree(plate, a), a.arc.length(), jumps && has_moments(a) ? 1 : 2, digits},
                    a.arc.from, a.arc.to, rule);
  }
  const std::vector<Node> nodes = a.arc.is_point() ? std::vector<Node>{} : shared_rule(plate, digits, a.arc, b);

  Matrix moments = Matrix::Zero(a.coefficients.rows(), b.coefficients.rows());
  const int terms = b.terms();
  Inner inner;
  Sampler sampler(plate, b, digits);
  for (const auto& [at, weight] : rule) {
    const Station target = a.arc.station(at);
    std::fill_n(inner.sums.begin(), terms, Inner::Block::Zero());
    for (const auto& [station, polynomials] : nodes)
      inner.add(plate, polynomials, {target.at - station.at, target.tangent, station.tangent});
    if (nodes.empty())
      sampler.sample(target.at, [&](double s, double step, const Vec2& z, const Vec2& tangent) {
        inner.add(plate, step * b.polynomials(s), {z, target.tangent, tangent});
      });
    if constexpr (jumps) {
      if (sampler.is_on_arc()) {
        const double half = target.tangent.dot(b.arc.station(sampler.foot()).tangent) / 2;
        Work<Target, Origin> jump = Work<Target, Origin>::Zero();
        jump.diagonal() << 0.5, half, half;
        inner.add(b.polynomials(sampler.foot()), jump);
      }
    }
    const Legendre polynomials = weight * a.polynomials(at);
    for (int k = 0; k < terms; ++k)
      for (int j = 0; j < polynomials.size(); ++j)
        moments.block<Inner::rows, Inner::columns>(components(Target) * j + Idle, components(Origin) * k + Idle) +=
            polynomials[j] * inner.sums[k];
  }
  return moments;
}

/// The layer of `a` must not come after that of `b`.
Matrix moments_between(const Plate& plate, double digits, const Source& a, const Source& b) {
  using enum Layer;
  if (b.layer == force) return integrate<force, force>(plate, digits, a, b);
  if (a.layer == force)
    return b.layer == cut ? integrate<force, cut>(plate, digits, a, b) : integrate<force, area>(plate, digits, a, b);
  if (a.layer == area) return integrate<area, area>(plate, digits, a, b);
  if (b.layer == area) return integrate<cut, area>(plate, digits, a, b);
  return plate.bedding() > 0 ? integrate<cut, cut>(plate, digits, a, b) : integrate<cut, cut, 3>(plate, digits, a, b);
}

Vector total_forces(const Source& source) {
  return source.coefficients.row(0).transpose() * (source.arc.is_point() ? 1 : source.arc.length());
}

template <Layer Origin>
Vector deflections_under(const Plate& plate, double digits, const Source& source, const Spot& at) {
  constexpr int count = components(Origin);
  Eigen::Matrix<double, Eigen::Dynamic, 1, 0, count * max_terms, 1> moments(count * source.terms());
  moments.setZero();
  Sampler(plate, source, digits).sample(at, [&](double s, double step, const Vec2& z, const Vec2& tangent) {
    const Work<Layer::force, Origin> kernel = work_kernel<Layer::force, Origin>(plate, {z, tangent, tangent});
    const Legendre polynomials = step * source.polynomials(s);
    for (int k = 0; k < polynomials.size(); ++k)
      moments.template segment<count>(count * k) += polynomials[k] * kernel.row(0).transpose();
  });
  return source.coefficients.transpose() * moments;
}

Density density_at(const Source& source, int distribution, double s) {
  const int count = components(source.layer);
  const Legendre polynomials = source.polynomials(s);
  Density density = Density::Zero();
  for (int k = 0; k < polynomials.size(); ++k)
    for (int c = 0; c < count; ++c) density[c] += polynomials[k] * source.coefficients(count * k + c, distribution);
  return density;
}

}  // namespace

Integrator::Integrator(const Plate& plate, double accuracy) : plate_(plate), digits_(-std::log(accuracy)) {}

Matrix Integrator::work(const Source& a, const Source& b) const {
  using enum Layer;
  // The shorter of a kind is the target, which then needs the fewest points.
  if (std::pair(a.layer, a.arc.length()) > std::pair(b.layer, b.arc.length())) return work(b, a).transpose();
  // What strains a short panel is a small part of its motion, which the errors of integration must not drown. Its
  // neighbours of the same kind and size add nothing to that motion.
  const double shortest = std::max(std::min(a.arc.length(), b.arc.length()), 1e-16 * plate_.length());
  const double apart = (a.arc.station(a.arc.middle()).at - b.arc.station(b.arc.middle()).at).norm();
  const double extent = a.layer == b.layer ? std::min(apart + b.arc.length(), plate_.length()) : plate_.length();
  const double digits = std::min(digits_ + 2.5 * std::log(std::max(extent / (8 * shortest), 1.0)), 32.0);
  const auto work_of = [&](const Matrix& moments) {
    Matrix sum = a.coefficients.transpose() * (moments * b.coefficients);
    if (b.layer == force && plate_.bedding() > 0) sum += plate_.peak() * total_forces(a) * total_forces(b).transpose();
    return sum;
  };
  // Cuts and tiny panels need more digits than a shape has.
  if (a.layer == cut || b.layer == cut || shortest < 1e-3 * plate_.length() || apart > a.arc.length() + b.arc.length())
    return work_of(moments_between(plate_, digits, a, b));
  const auto [known, is_new] = neighbours_.try_emplace(shape_of(a, b, digits));
  if (is_new) known->second = moments_between(plate_, digits, a, b);
  return work_of(known->second);
}

Vector Integrator::deflections(const Source& source, const Spot& at) const {
  if (source.layer == Layer::cut) return deflections_under<Layer::cut>(plate_, digits_, source, at);
  if (source.layer == Layer::area) return deflections_under<Layer::area>(plate_, digits_, source, at);
  return deflections_under<Layer::force>(plate_, digits_, source, at) + plate_.peak() * total_forces(source);
}

void Integrator::add_jet(const Source& source, int distribution, const Spot& at, JetSum& sum) const {
  thread_local Lumps lumps;
  lumps.clear();
  Sampler(plate_, source, jet_digits()).sample(at, [&](double s, double step, const Vec2& z, const Vec2& tangent) {
    lumps.add(-z, tangent, step * density_at(source, distribution, s));
  });
  sum.add(plate_, source.layer, lumps, Vec2::Zero());
}

Jet Integrator::jet(const Source& source, int distribution, const Spot& at) const {
  JetSum sum;
  add_jet(source, distribution, at, sum);
  return sum.jet();
}

void Integrator::add_jet(const Distribution& distribution, const Spot& at, JetSum& sum) const {
  const Source& source = distribution.source_;
  const Arc& arc = source.arc;
  if (arc.is_point()) return add_jet(source, 0, at, sum);
  const std::complex<double> place = arc.locate(at);
  const std::size_t count = points_in_one_piece(
      {{&place, 1}, effective_degree(plate_, source), arc.length(), 0, jet_digits()}, arc.from, arc.to);
  if (count == 0) return add_jet(source, 0, at, sum);
  if (distribution.lumps_.size() <= count) distribution.lumps_.resize(count + 1);
  Lumps& lumps = distribution.lumps_[count];
  if (lumps.empty())
    for (const auto& [t, weight] : gauss(static_cast<int>(count))) {
      const double s = arc.from + t * arc.length();
      const Station station = arc.station(s);
      lumps.add(station.at.offset, station.tangent, weight * arc.length() * density_at(source, 0, s));
    }
  sum.add(plate_, source.layer, lumps, at - Spot{arc.start.anchor});
}

}  // namespace socle::kirchhoff
