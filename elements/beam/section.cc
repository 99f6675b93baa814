#include <socle/elements/beam/section.h>

#include <socle/elements/beam/section_torsion.h>

#include <algorithm>
#include <cmath>
#include <numbers>
#include <stdexcept>

namespace socle::beam {
namespace {

bool is_walled(SectionShape shape) {
  return shape == SectionShape::box || shape == SectionShape::I || shape == SectionShape::T;
}

/// Adds a rectangle whose centre is at (y, z) from the centroid. Sums, unlike differences, keep thin walls accurate.
void add_rectangle(SectionProperties& sum, double b, double h, double y = 0, double z = 0) {
  sum.A += b * h;
  sum.Iy += b * h * (h * h / 12 + z * z);
  sum.Iz += b * h * (b * b / 12 + y * y);
}

/// From the top of a T's flange down to its centroid.
double tee_centroid_depth(const Section& s) {
  const double flange = s.b * s.tf;
  const double web = s.tw * (s.h - s.tf);
  return (flange * s.tf + web * (s.h + s.tf)) / (2 * (flange + web));
}

/// Everything but the J of a box, I or T.
SectionProperties closed_form_properties(const Section& s) {
  SectionProperties p{.Ay = s.given.Ay, .Az = s.given.Az};
  switch (s.shape) {
    case SectionShape::given:
      return s.given;
    case SectionShape::rectangle:
      add_rectangle(p, s.b, s.h);
      p.J = rectangle_torsion(s.b, s.h);
      break;
    case SectionShape::circle:
    case SectionShape::tube: {
      const double wall = s.shape == SectionShape::tube ? s.t : s.d / 2;
      const double bore = s.d - 2 * wall;
      p.A = std::numbers::pi * wall * (s.d - wall);
      p.Iy = p.Iz = p.A * (s.d * s.d + bore * bore) / 16;
      p.J = 2 * p.Iy;
      break;
    }
    case SectionShape::box:
      for (const double side : {-0.5, 0.5}) {
        add_rectangle(p, s.b, s.t, 0, side * (s.h - s.t));
        add_rectangle(p, s.t, s.h - 2 * s.t, side * (s.b - s.t), 0);
      }
      break;
    case SectionShape::I:
      for (const double side : {-0.5, 0.5}) add_rectangle(p, s.b, s.tf, 0, side * (s.h - s.tf));
      add_rectangle(p, s.tw, s.h - 2 * s.tf);
      break;
    case SectionShape::T:
      add_rectangle(p, s.b, s.tf, 0, tee_centroid_depth(s) - s.tf / 2);
      add_rectangle(p, s.tw, s.h - s.tf, 0, tee_centroid_depth(s) - (s.h + s.tf) / 2);
      break;
  }
  return p;
}

Section blend_sections(const Section& from, const Section& to, double s) {
  if (s <= 0) return from;
  if (s >= 1) return to;
  Section section = from;
  // An optional size that one end lacks is unknown in between.
  for (const auto size : {&Section::b, &Section::h, &Section::d, &Section::t, &Section::tf, &Section::tw})
    section.*size = from.*size > 0 && to.*size > 0 ? std::lerp(from.*size, to.*size, s) : 0;
  using P = SectionProperties;
  for (const auto property : {&P::A, &P::Iy, &P::Iz, &P::J, &P::Ay, &P::Az})
    section.given.*property = std::lerp(from.given.*property, to.given.*property, s);
  return section;
}

double lobatto_point(std::size_t i, std::size_t intervals) {
  return (1 - std::cos(std::numbers::pi * static_cast<double>(i) / static_cast<double>(intervals))) / 2;
}

/// The polynomial through values at the Chebyshev-Lobatto points of [0, 1], by the barycentric formula.
double lobatto_interpolate(const std::vector<double>& values, double s) {
  const std::size_t n = values.size() - 1;
  if (n == 0) return values[0];
  double numerator = 0;
  double denominator = 0;
  for (std::size_t i = 0; i <= n; ++i) {
    const double offset = s - lobatto_point(i, n);
    if (std::abs(offset) < 1e-100) return values[i];
    const double weight = (i % 2 == 0 ? 1 : -1) * (i == 0 || i == n ? 0.5 : 1) / offset;
    numerator += weight * values[i];
    denominator += weight;
  }
  return numerator / denominator;
}

/// Doubles the points until the coarser set predicts the new ones to 1e-3, which about squares with each doubling.
std::vector<double> tabulate_log_torsion(const Section& from, const Section& to) {
  const auto exact = [&](double s) { return std::log(walled_torsion(blend_sections(from, to, s))); };
  if (from == to) return {exact(0)};
  std::vector<double> values{exact(0), exact(lobatto_point(1, 2)), exact(1)};
  for (std::size_t n = 4; n <= 64; n *= 2) {
    std::vector<double> finer(n + 1);
    double miss = 0;
    for (std::size_t i = 0; i <= n; ++i) {
      const double s = lobatto_point(i, n);
      finer[i] = i % 2 == 0 ? values[i / 2] : exact(s);
      miss = std::max(miss, std::abs(finer[i] - lobatto_interpolate(values, s)));
    }
    values = std::move(finer);
    if (miss < 1e-3) break;
  }
  return values;
}

}  // namespace

SectionProperties properties(const Section& section) {
  SectionProperties result = closed_form_properties(section);
  if (is_walled(section.shape)) result.J = walled_torsion(section);
  return result;
}

std::optional<double> bending_stress(const Section& section, double My, double Mz) {
  const SectionProperties p = closed_form_properties(section);
  const double per_z = std::abs(My) / p.Iy;
  const double per_y = std::abs(Mz) / p.Iz;
  if (section.d > 0) return std::hypot(per_y, per_z) * section.d / 2;
  if (section.b <= 0 || section.h <= 0) return std::nullopt;
  if (section.shape != SectionShape::T) return (per_y * section.b + per_z * section.h) / 2;
  const double top = tee_centroid_depth(section);
  return std::max(per_y * section.b / 2 + per_z * std::max(top, section.tf - top),
                  per_y * section.tw / 2 + per_z * (section.h - top));
}

SectionProfile::SectionProfile(const Section& uniform)
    : SectionProfile(std::vector<Station>{{0, uniform}, {1, uniform}}) {}

SectionProfile::SectionProfile(std::vector<Station> stations) : stations_(std::move(stations)) {
  if (stations_.size() < 2) throw std::invalid_argument("a profile needs a station at each end");
  log_torsion_.resize(stations_.size() - 1);
  for (std::size_t i = 0; i + 1 < stations_.size(); ++i) {
    if (stations_[i].at == stations_[i + 1].at) continue;
    const Section& from = stations_[i].section;
    const Section& to = stations_[i + 1].section;
    if (from.shape != to.shape) throw std::invalid_argument("a taper must have the same shape at both ends");
    if ((from.given.Ay > 0) != (to.given.Ay > 0) || (from.given.Az > 0) != (to.given.Az > 0))
      throw std::invalid_argument("a taper must have a shear area at both ends or at neither");
    if (is_walled(from.shape)) log_torsion_[i] = tabulate_log_torsion(from, to);
  }
}

bool SectionProfile::is_uniform() const {
  return std::all_of(stations_.begin(), stations_.end(),
                     [&](const Station& station) { return station.section == stations_.front().section; });
}

std::pair<std::size_t, double> SectionProfile::locate(double fraction) const {
  std::size_t span = 0;
  for (std::size_t i = 1; i + 1 < stations_.size(); ++i)
    if (stations_[i].at <= std::max(fraction, 0.0) && stations_[i].at < stations_[i + 1].at) span = i;
  const double from = stations_[span].at;
  return {span, std::clamp((fraction - from) / (stations_[span + 1].at - from), 0.0, 1.0)};
}

Section SectionProfile::section_at(double fraction) const {
  const auto [span, s] = locate(fraction);
  return blend_sections(stations_[span].section, stations_[span + 1].section, s);
}

SectionProperties SectionProfile::properties_at(double fraction) const {
  const auto [span, s] = locate(fraction);
  SectionProperties result =
      closed_form_properties(blend_sections(stations_[span].section, stations_[span + 1].section, s));
  if (!log_torsion_[span].empty()) result.J = std::exp(lobatto_interpolate(log_torsion_[span], s));
  return result;
}

}  // namespace socle::beam
