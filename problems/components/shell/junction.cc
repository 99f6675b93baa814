#include <socle/problems/components/shell/junction.h>

#include <Eigen/LU>
#include <algorithm>
#include <cmath>
#include <numbers>
#include <optional>

namespace socle::shell {
namespace {

using Complex = CornerMode::Complex;
constexpr double full_turn = 2 * std::numbers::pi;

/// sin(k angle) / k
Complex sine_over(Complex k, double angle) { return std::abs(k) < 1e-100 ? angle : std::sin(k * angle) / k; }

/// Carries (f, f', f'', f''') through an angle, by  f'''' + p f'' + q f = 0  with p = 2 (1 + e^2) and q = (1 - e^2)^2.
/// All its solutions follow from the one g that starts with (0, 0, 0, 1). That has two forms, of which the first
/// degenerates at e = 1 and e = -1, and the second at e = 0.
Eigen::Matrix4cd transfer(Complex e, double angle) {
  const Complex p = 2.0 * (1.0 + e * e);
  const Complex q = (1.0 - e * e) * (1.0 - e * e);
  const double sine = std::sin(angle);
  const double cosine = std::cos(angle);
  const Complex s = sine_over(e, angle);
  const Complex c = std::cos(e * angle);
  std::array<Complex, 7> g{std::norm(e) < 0.25 ? (sine * c - cosine * s) / (2.0 * (1.0 - e * e))
                                               : (sine_over(1.0 - e, angle) - sine_over(1.0 + e, angle)) / (4.0 * e),
                           sine * s / 2.0, (cosine * s + sine * c) / 2.0, cosine * c - sine * s * p / 4.0};
  for (int order = 4; order < 7; ++order) g[order] = -p * g[order - 2] - q * g[order - 4];
  Eigen::Matrix4cd matrix;
  for (int row = 0; row < 4; ++row)
    matrix.row(row) << g[row + 3] + p * g[row + 1], g[row + 2] + p * g[row], g[row + 1], g[row];
  return matrix;
}

/// The conditions on all rays, acting on the values at the start of each sector.
Eigen::MatrixXcd ray_conditions(const Junction& junction, double poisson, Complex e) {
  // Rows: deflection, slope, bending moment and Kirchhoff shear, the last two over the rigidity.
  Eigen::Matrix4cd traces = Eigen::Matrix4cd::Identity();
  traces(2, 0) = (1.0 + e) * (1.0 + poisson * e);
  traces(3, 1) = (1.0 + e) * (1.0 + e) + (1 - poisson) * e * (e - 1.0);

  const int n = junction.size();
  Eigen::MatrixXcd conditions = Eigen::MatrixXcd::Zero(4 * n, 4 * n);
  int row = 0;
  for (int after = 0; after < n; ++after) {
    const int before = (after + n - 1) % n;
    const Ray& ray = junction.rays[after];
    const double rigidity_before = junction.rays[before].rigidity;
    const Eigen::Matrix4cd ending = traces * transfer(e, junction.opening(before));
    const auto add = [&](int trace, double weight_before, double weight_after) {
      conditions.block<1, 4>(row, 4 * before) += weight_before * ending.row(trace);
      conditions.block<1, 4>(row++, 4 * after) += weight_after * traces.row(trace);
    };
    for (const int motion : {0, 1}) {
      if (motion == 0 ? ray.holds_deflection : ray.holds_slope) {
        if (rigidity_before > 0) add(motion, 1, 0);
        if (ray.rigidity > 0) add(motion, 0, 1);
      } else if (const double larger = std::max(rigidity_before, ray.rigidity); larger > 0) {
        if (rigidity_before > 0 && ray.rigidity > 0) add(motion, 1, -1);
        add(3 - motion, rigidity_before / larger, -ray.rigidity / larger);
      }
    }
    for (int i = 0; i < 4 && ray.rigidity == 0; ++i) conditions(row++, 4 * after + i) = 1;
  }
  return conditions;
}

bool is_whole(Complex e) { return std::abs(e - std::round(e.real())) < least_kink / 10; }

/// The secant method on det / det', whose roots are all simple.
std::optional<Complex> root_near(const Junction& junction, double poisson, Complex guess) {
  const auto newton_step = [&](Complex e) {
    const double step = 1e-7;
    const Eigen::MatrixXcd here = ray_conditions(junction, poisson, e);
    const Eigen::MatrixXcd change = ray_conditions(junction, poisson, e + step) - here;
    return step / here.partialPivLu().solve(change).trace();
  };
  Complex before = guess;
  Complex step_before = newton_step(before);
  Complex e = guess - step_before * std::min(1.0, 0.05 / std::abs(step_before));
  for (int iteration = 0; iteration < 20; ++iteration) {
    if (std::abs(e - guess) > 0.4 || is_whole(e)) return {};
    const Complex step = newton_step(e);
    if (!(std::abs(step) > 1e-11)) return e;
    const Complex next = e - step * (e - before) / (step - step_before);
    before = e;
    step_before = step;
    e = next;
  }
  return {};
}

Eigen::MatrixXcd solutions_at(const Junction& junction, double poisson, Complex e) {
  Eigen::FullPivLU<Eigen::MatrixXcd> factors(ray_conditions(junction, poisson, e));
  factors.setThreshold(1e-9);
  if (factors.isInvertible()) return {};
  return factors.kernel();
}

/// One line that passes straight through, or none.
bool is_smooth(const Junction& junction) {
  const Ray& a = junction.rays.front();
  const Ray& b = junction.rays.back();
  if (junction.size() == 1) return !a.holds_deflection && !a.holds_slope;
  return junction.size() == 2 && std::abs(junction.opening(0) - full_turn / 2) < least_kink &&
         a.holds_deflection == b.holds_deflection && a.holds_slope == b.holds_slope;
}

}  // namespace

double Junction::opening(int sector) const {
  return (sector + 1 < size() ? rays[sector + 1].angle : rays.front().angle + full_turn) - rays[sector].angle;
}

double Junction::angle_in(int sector, const Vec2& direction) const {
  const double half = opening(sector) / 2;
  return half + std::remainder(std::atan2(direction.y(), direction.x()) - rays[sector].angle - half, full_turn);
}

int Junction::sector_of(const Vec2& direction) const {
  for (int sector = 0; sector + 1 < size(); ++sector)
    if (const double angle = angle_in(sector, direction); angle >= 0 && angle < opening(sector)) return sector;
  return size() - 1;
}

bool Junction::holds_deflection() const { return std::ranges::any_of(rays, &Ray::holds_deflection); }

Vec2 Junction::free_part(const Vec2& gradient) const {
  std::vector<Vec2> held;
  for (const Ray& ray : rays) {
    if (ray.holds_deflection) held.push_back(ray.direction());
    if (ray.holds_slope) held.push_back(left_of(ray.direction()));
  }
  if (held.empty()) return gradient;
  for (const Vec2& direction : held)
    if (std::abs(cross(direction, held.front())) > least_kink) return Vec2::Zero();
  return gradient - held.front().dot(gradient) * held.front();
}

bool Junction::is_free_corner() const {
  if (std::ranges::any_of(rays, [](const Ray& ray) { return ray.holds_deflection || ray.holds_slope; })) return false;
  for (int sector = 0; sector < size(); ++sector)
    if (rays[sector].rigidity == 0 && std::abs(opening(sector) - full_turn / 2) > least_kink) return true;
  return false;
}

Eigen::Vector4cd CornerMode::profile(int sector, double angle) const {
  return transfer(exponent, angle) * start[sector];
}

bool CornerMode::has_shear() const {
  const Complex square = (1.0 + exponent) * (1.0 + exponent);
  double size = 0;
  double laplacian = 0;
  for (const Eigen::Vector4cd& f : start) {
    size += f.norm();
    laplacian += std::abs(square * f[0] + f[2]) + std::abs(square * f[1] + f[3]);
  }
  return laplacian > 1e-6 * size;
}

bool CornerBehaviour::has_infinite_shear() const {
  return has_infinite_moments() || std::ranges::any_of(modes, &CornerMode::has_shear);
}

CornerBehaviour analyse(const Junction& junction, double poisson) {
  if (is_smooth(junction)) return {};
  std::vector<Complex> guesses{1e-4, 1e-3, 1e-2, 0.99, 1.01};
  for (int i = 0; i < 20; ++i) guesses.emplace_back(0.047 + 0.1 * i, 0);
  for (int i = 0; i < 8; ++i) guesses.insert(guesses.end(), {{0.13 + 0.25 * i, 0.15}, {0.2 + 0.25 * i, 0.5}});

  CornerBehaviour behaviour{.admits_moments = solutions_at(junction, poisson, 1).size() > 0};
  for (const Complex guess : guesses) {
    const std::optional<Complex> root = root_near(junction, poisson, guess);
    if (!root || root->real() <= 0 || root->real() >= 2) continue;
    const Complex e(root->real(), std::abs(root->imag()) < 1e-8 ? 0 : std::abs(root->imag()));
    if (std::ranges::any_of(behaviour.modes,
                            [e](const CornerMode& mode) { return std::abs(mode.exponent - e) < 1e-7; }))
      continue;
    const Eigen::MatrixXcd solutions = solutions_at(junction, poisson, e);
    for (int column = 0; column < solutions.cols(); ++column) {
      CornerMode& mode = behaviour.modes.emplace_back(CornerMode{e, {}});
      for (int sector = 0; sector < junction.size(); ++sector)
        mode.start.emplace_back(solutions.block<4, 1>(4 * sector, column));
    }
  }
  std::ranges::stable_sort(behaviour.modes, {}, [](const CornerMode& mode) { return mode.exponent.real(); });
  return behaviour;
}

}  // namespace socle::shell
