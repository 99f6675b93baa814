#include <socle/problems/results/peaks/climb.h>

#include <Eigen/LU>
#include <algorithm>
#include <cmath>
#include <map>
#include <numbers>
#include <utility>

namespace socle::peaks {
namespace {

constexpr int most_steps = 40;

/// Through the middle of a stencil, its neighbours back and forth along each axis, and one corner. Its unit is the
/// step.
struct Quadratic {
  Quadratic(double middle, const Eigen::Matrix2d& sides, const Vec2& corner, double at_corner)
      : middle(middle),
        gradient((sides.col(1) - sides.col(0)) / 2),
        hessian(Vec2(sides.rowwise().sum().array() - 2 * middle).asDiagonal()) {
    hessian(0, 1) = hessian(1, 0) = (at_corner - (*this)(corner)) * corner.prod();
  }
  [[nodiscard]] double operator()(const Vec2& at) const { return middle + gradient.dot(at) + at.dot(hessian * at) / 2; }

  double middle;
  Vec2 gradient;
  Eigen::Matrix2d hessian;
};

/// Within two steps. On a ridge or a saddle, Newton's step is damped as by Levenberg.
std::pair<Vec2, double> top_of(const Quadratic& hill, double flat) {
  const Eigen::Matrix2d& hessian = hill.hessian;
  const double flattest = hessian.trace() / 2 + std::hypot((hessian(0, 0) - hessian(1, 1)) / 2, hessian(0, 1));
  const double damping = std::max(0.0, flattest + hill.gradient.norm() / 2 + flat);
  const Vec2 newton = (damping * Eigen::Matrix2d::Identity() - hessian).inverse() * hill.gradient;
  const Vec2 shift = newton.allFinite() ? Vec2((16 * newton).array().round() / 16) : Vec2::Zero();
  return {shift, hill(shift)};
}

/// The place of the greatest value between -2 and 2, and that value, by golden sections.
template <class Function>
std::pair<double, double> golden_top(const Function& function) {
  double low = -2;
  double high = 2;
  double inner = 2 * (2 * std::numbers::phi - 3);
  double best = function(inner);
  for (int i = 0; i < 20; ++i) {
    const double mirrored = low + high - inner;
    const double value = function(mirrored);
    const double worse = value > best ? std::exchange(inner, mirrored) : mirrored;
    (worse < inner ? low : high) = worse;
    best = std::max(best, value);
  }
  return {inner, best};
}

std::pair<Vec2, double> top_of_cone(const std::array<Quadratic, 3>& parts) {
  const auto along_y = [&parts](double x) {
    return golden_top([&](double y) { return parts[0]({x, y}) - Vec2(parts[1]({x, y}), parts[2]({x, y})).norm(); });
  };
  const auto [x, height] = golden_top([&](double at) { return along_y(at).second; });
  return {{x, along_y(x).first}, height};
}

class Climber {
 public:
  Climber(const Landscape& landscape, Summit start, double step, double rival, int least_stencils)
      : land_(landscape),
        domain_(landscape.domain),
        best_(std::move(start)),
        step_(step),
        least_step_(std::max(step / 4096, 4 * domain_.reach)),
        rival_(rival),
        least_stencils_(least_stencils) {}

  Summit run() && {
    for (int i = 0; i < most_steps && step_ > least_step_; ++i) {
      for (const int line : domain_.lines_within(best_.spot.at, 1.001 * step_)) follow(line);
      if (inward_ ? !leave_line() : !step_across()) break;
    }
    return best_;
  }

 private:
  /// Rounding must not decide between equal heights.
  [[nodiscard]] bool exceeds(double height, double other) const { return height > other + 1e-4 * land_.precision; }

  double visit(const Vec2& at) {
    const double height = domain_.holds(at, land_.is_force) ? land_.height({at}) : nowhere;
    if (exceeds(height, best_.height)) {
      best_ = {height, {at}};
      inward_.reset();
    }
    return height;
  }

  void follow(int index) {
    const Domain::Line& line = domain_.line(index);
    const std::array<bool, 2>& sides = land_.is_force ? line.has_forces : line.has_body;
    if (land_.is_smooth && sides[0] == sides[1]) return;
    const auto before = followed_.find(index);
    if (before != followed_.end() && (before->second - best_.spot.at).norm() < 2 * step_) return;
    const double start = line.path.nearest(best_.spot.at);
    for (const int side : {0, 1})
      if (sides[side]) slide(line.path, side, start);
    followed_[index] = best_.spot.at;
  }

  /// Parabolas through three points of one side of a line.
  void slide(const Edge& path, int side, double start) {
    const auto height = [&](double at) { return land_.height(domain_.spot_on(path, at, side)); };
    double step = std::ldexp(1, std::min(-1, std::ilogb(step_ / path.length())));
    double t = std::round(4 * start / step) * step / 4;
    double top = height(t);
    for (int i = 0, shrunk = 0; i < most_steps && step * path.length() > least_step_; ++i) {
      const double middle = std::clamp(t, step, 1 - step);
      const Vec3 f(height(middle - step), height(middle), height(middle + step));
      const double bend = 2 * f[1] - f[0] - f[2];
      const double shift = f.allFinite() && bend > 0 ? std::clamp((f[2] - f[0]) / (2 * bend), -1.0, 1.0) : 0;
      const double vertex = middle + std::round(16 * shift) * step / 16;
      const double before = top;
      const double from = t;
      for (const double trial : {middle, vertex, middle - step, middle + step})
        if (const double trial_height = height(trial); exceeds(trial_height, top)) {
          top = trial_height;
          t = trial;
        }
      const double spread = f.maxCoeff() - f.minCoeff();
      if (top == nowhere || spread < land_.precision || top + spread < std::max(rival_, best_.height)) break;
      if (std::abs(t - from) >= step && t > 0 && t < 1) continue;
      if (++shrunk >= least_stencils_ && !land_.cone && top - before < land_.precision &&
          (t == 0 || t == 1 || top - height(vertex) < land_.precision))
        break;
      step /= 4;
    }
    // Of equal heights, that on the line stands, so that a start there counts as being on it.
    if (top < best_.height - 1e-4 * land_.precision) return;
    best_ = {top, domain_.spot_on(path, t, side)};
    const Vec2 tangent = path.tangent(t);
    inward_ = (side == 0 ? 1 : -1) * left_of(tangent) + (t == 0 ? 1 : t == 1 ? -1 : 0) * tangent;
  }

  /// Whether the function rises away from the line, or another line is still to be followed.
  bool leave_line() {
    const Vec2 from = best_.spot.at;
    const Vec2 inward = *inward_;
    const auto is_new = [this](int line) { return !followed_.contains(line); };
    for (const int line : domain_.lines_within(from, step_))
      if (is_new(line)) follow(line);
    if (best_.spot.at != from) return true;
    const auto rises_at = [&](double share) {
      visit(from + share * step_ * inward);
      if (!inward_) step_ *= share;
      return !inward_;
    };
    return rises_at(1.0 / 4) || rises_at(1.0 / 32);
  }

  [[nodiscard]] std::array<Quadratic, 3> cone_round(const Vec2& from, const Vec2& corner) const {
    Eigen::Matrix<double, 3, 6> parts;
    for (int i = 0; const Vec2& at : {Vec2(-1, 0), Vec2(0, -1), Vec2(1, 0), Vec2(0, 1), Vec2(0, 0), corner})
      parts.col(i++) = land_.cone(from + step_ * at);
    const auto part = [&](int k) {
      return Quadratic(parts(k, 4), parts.row(k).head<4>().reshaped(2, 2), corner, parts(k, 5));
    };
    return {part(0), part(1), part(2)};
  }

  /// One step off the lines. False once it has arrived.
  bool step_across() {
    const auto [middle, spot] = best_;
    const Vec2 from = spot.at;
    Eigen::Matrix2d f;  // along each axis, back and forth
    for (int i = 0; i < 4; ++i) f(i / 2, i % 2) = visit(from + (i % 2 == 0 ? -step_ : step_) * Vec2::Unit(i / 2));
    const double spread = best_.height - std::min(middle, f.minCoeff());
    if (spread < land_.precision || best_.height + spread < rival_) return false;

    double misfit = model::rigid;
    const Vec2 uphill(f(0, 0) > f(0, 1) ? -1 : 1, f(1, 0) > f(1, 1) ? -1 : 1);
    if (const double corner = f.allFinite() ? visit(from + step_ * uphill) : nowhere; corner != nowhere) {
      const auto [shift, foreseen] = land_.cone ? top_of_cone(cone_round(from, uphill))
                                                : top_of(Quadratic(middle, f, uphill, corner), 1e-3 * land_.precision);
      misfit = shift.isZero(0) ? 0 : std::abs(visit(from + step_ * shift) - foreseen);
    }
    if ((best_.spot.at - from).lpNorm<Eigen::Infinity>() > 0.99 * step_) {
      if (++strides_ % 3 == 0) step_ *= 2;
      return best_.height - middle > 0.1 * land_.precision;
    }
    step_ /= 4;
    return ++shrunk_ < least_stencils_ || misfit > land_.precision || best_.height - middle > 30 * land_.precision;
  }

  const Landscape& land_;
  const Domain& domain_;
  Summit best_;
  std::optional<Vec2> inward_;  ///< if the best point lies on a line
  double step_, least_step_, rival_;
  int least_stencils_;
  int strides_ = 0, shrunk_ = 0;
  std::map<int, Vec2> followed_;  ///< the best point after each line was followed
};

}  // namespace

Summit climb(const Landscape& landscape, const Summit& start, double step, double rival, bool is_near_top) {
  return Climber(landscape, start, step, rival, is_near_top ? 1 : 2).run();
}

}  // namespace socle::peaks
