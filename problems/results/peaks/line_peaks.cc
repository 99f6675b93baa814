#include <socle/problems/model/bodies.h>
#include <socle/problems/model/heating.h>
#include <socle/problems/model/spans.h>
#include <socle/problems/results/peaks/line_peaks.h>
#include <socle/problems/results/peaks/sextics.h>
#include <socle/problems/results/peaks/table.h>

#include <algorithm>
#include <cmath>

namespace socle::peaks {
namespace {

/// In the order of field::Section. A pile leaves out those without a name.
const std::vector<std::string> member_quantities{"ux", "uy", "uz", "N", "Vy", "Vz", "T", "My", "Mz"};
const std::vector<std::string> pile_quantities{"", "", "uz", "force"};
const std::vector<std::string> bonded_pile_quantities{"ux", "uy", "uz", "force", "Vx", "Vy", "T", "Mx", "My"};

/// The rows are those of SpanForces: both faces, the greatest values, and minus the least. What no rank has is -inf.
using SpanTable = Eigen::Matrix<double, 24, Eigen::Dynamic>;

class LinePeaks {
 public:
  explicit LinePeaks(const Request& request)
      : request_(request),
        model_(request.model),
        spans_(model::spans_of(model_, request.connections)),
        span_tables_(request.factors.cols(), SpanTable::Constant(24, std::ssize(spans_), -model::rigid)) {
    PeakTable table;
    for (int i = 0; i < std::ssize(model_.members); ++i)
      member_slots_.push_back(table.declare(model_, {model::BodyKind::member, i}, member_quantities));
    for (int i = 0; i < std::ssize(model_.piles); ++i)
      pile_slots_.push_back(
          table.declare(model_, {model::BodyKind::pile, i}, is_bonded(i) ? bonded_pile_quantities : pile_quantities));
    tables_.assign(request.factors.cols(), table);
  }

  void include(const field::Stretch& stretch, int group) {
    for (const Fit& fit : fits_of(stretch, 1e-5 * model_.mesh.tolerance))
      for (int sum = 0; sum < request_.factors.cols(); ++sum) {
        Fit::Polynomials polynomials = Fit::Polynomials::Zero();
        for (int k = 0; const Fit::Polynomials& state : fit.states) polynomials += request_.factors(k++, sum) * state;
        include(stretch, fit, polynomials, group, sum);
      }
  }

  void finish(int sum, Snapshot& snapshot) {
    PeakTable& table = tables_[sum];
    table.gather(request_.communicator);
    set_member_scales(table);
    set_pile_scales(table);
    std::ranges::move(table.peaks(model_), std::back_inserter(snapshot.peaks));

    SpanTable& forces = span_tables_[sum];
    request_.communicator.max(std::span(forces.data(), forces.size()));
    snapshot.spans.reserve(spans_.size());
    for (const auto& of : forces.colwise())
      snapshot.spans.push_back({{of.head<6>(), of.segment<6>(6)}, of.segment<6>(12), -of.tail<6>()});
    forces = {};
  }

 private:
  [[nodiscard]] bool is_bonded(int piles) const {
    return model::is_bonded_pile(model_, {model::BodyKind::pile, piles});
  }

  void include(const field::Stretch& stretch, const Fit& fit, const Fit::Polynomials& polynomials, int group, int sum) {
    const auto [kind, body] = stretch.body;
    const bool is_member = kind == model::BodyKind::member;
    const auto fraction = [&](double t) { return std::lerp(stretch.span[0], stretch.span[1], t); };
    const int span = is_member && stretch.has_forces ? span_at(body, fraction(0.5)) : -1;
    const bool is_bar = !is_member && !is_bonded(body);
    for (int q = is_bar ? 2 : 0; q < (is_bar ? 4 : stretch.has_forces ? 9 : 3); ++q) {
      const std::array places = extreme_places(polynomials.col(q));
      for (const int side : {0, 1}) {
        const double s = places[1 - side];
        const double height = (side == 0 ? 1 : -1) * value_of(polynomials.col(q), s);
        const int slot = (is_member ? member_slots_ : pile_slots_)[body] + 2 * q + side;
        if (!(height <= tables_[sum][slot].height))
          tables_[sum].offer(slot, {height, 0, stretch.point(std::lerp(fit.from, fit.to, (s + 1) / 2)), body, group});
        if (span < 0 || q < 3) continue;
        double& known = span_tables_[sum](9 + 6 * side + q, span);
        known = std::max(known, height);
      }
    }
    for (int end = 0; span >= 0 && end < 2; ++end) {
      // Just inside the span, so that a jump at the face is not read from its far side.
      const double face = spans_[span].faces[end];
      const double inside = face + (end == 0 ? 1e-9 : -1e-9);
      const double from = fraction(fit.from);
      const double to = fraction(fit.to);
      for (int q = 0; q < 6 && from <= inside && inside < to; ++q)
        span_tables_[sum](6 * end + q, span) = value_of(polynomials.col(3 + q), 2 * (face - from) / (to - from) - 1);
    }
  }

  [[nodiscard]] int span_at(int member, double fraction) const {
    const auto found = std::ranges::lower_bound(spans_, std::pair(member, fraction), {}, [](const model::Span& span) {
      return std::pair(span.member, span.ends[1]);
    });
    return found != spans_.end() && found->member == member ? static_cast<int>(found - spans_.begin()) : -1;
  }

  /// The largest magnitude of some quantities in a row.
  [[nodiscard]] static double size_of(const PeakTable& table, int first_slot, int quantities) {
    double size = 0;
    for (int slot = first_slot; slot < first_slot + 2 * quantities; ++slot) size = std::max(size, table[slot].height);
    return size;
  }

  /// A member that has little of some kind is held to a share of what the others have, and its moments at least to
  /// those of its forces at a small eccentricity.
  void set_member_scales(PeakTable& table) const {
    Vec3 frame(0, 10 * model::negligible_thermal_force(model_), 0);
    const auto sizes_of = [&table](int first) {
      return Vec3(size_of(table, first, 3), size_of(table, first + 6, 3), size_of(table, first + 12, 3));
    };
    for (const int first : member_slots_) frame = frame.cwiseMax(sizes_of(first));
    for (int member = 0; const int first : member_slots_) {
      const double length = std::min(model_.members[member++].axis.length(), model_.size);
      const Vec3 own = sizes_of(first).cwiseMax(0.1 * frame);
      const std::array scales{std::max(own[0], 1e-12 * model_.size), std::max(own[1], 0.1 * own[2] / length),
                              std::max(own[2], 1e-2 * own[1] * length)};
      for (int q = 0; q < 9; ++q)
        table.raise_scale(first + 2 * q, (member_quantities[q].starts_with('V') ? shear_looseness : 1) * scales[q / 3]);
    }
  }

  /// Shear and moments are held at least to those of the axial force at a small angle and eccentricity.
  void set_pile_scales(PeakTable& table) const {
    for (int piles = 0; piles < std::ssize(pile_slots_); ++piles) {
      const int first = pile_slots_[piles];
      if (!is_bonded(piles)) {
        for (const int slot : {first + 4, first + 6}) table.raise_scale(slot, size_of(table, slot, 1));
        continue;
      }
      const double diameter = model_.piles[piles].sizes.front().diameter;
      const double force = std::max(size_of(table, first + 6, 3), size_of(table, first + 12, 3) / (10 * diameter));
      const std::array scales{size_of(table, first, 3), force,
                              std::max(size_of(table, first + 12, 3), 0.3 * force * diameter)};
      for (int q = 0; q < 9; ++q)
        table.raise_scale(first + 2 * q,
                          (bonded_pile_quantities[q].starts_with('V') ? shear_looseness : 1) * scales[q / 3]);
    }
  }

  const Request& request_;
  const model::Model& model_;
  std::vector<model::Span> spans_;
  std::vector<int> member_slots_, pile_slots_;
  std::vector<PeakTable> tables_;  ///< for each sum, as are the next
  std::vector<SpanTable> span_tables_;
};

}  // namespace

void add_line_peaks(const Request& request, const std::vector<Offer>& offers, std::span<Snapshot> snapshots) {
  LinePeaks peaks(request);
  request.communicator.run_collectively([&] {
    for (const Offer& offer : offers)
      offer.component->visit_stretches(offer.states,
                                       [&](const field::Stretch& stretch) { peaks.include(stretch, offer.group); });
  });
  for (int sum = 0; Snapshot & snapshot : snapshots) peaks.finish(sum++, snapshot);
}

}  // namespace socle::peaks
