#include <fmt/format.h>
#include <socle/problems/analyses/vibration.h>
#include <socle/problems/model/errors.h>

#include <algorithm>
#include <cmath>
#include <numbers>

namespace socle {
namespace {

/// Der Kiureghian's coefficient for two modes of equal damping, with this ratio of their frequencies.
double correlation(double ratio, double damping) {
  const double square = damping * damping;
  return 8 * square * (1 + ratio) * std::pow(ratio, 1.5) /
         (std::pow(1 - ratio * ratio, 2) + 4 * square * ratio * std::pow(1 + ratio, 2));
}

double acceleration_at(const model::Analysis& analysis, double period, int mode) {
  const std::vector<Vec2>& points = analysis.spectrum->points;
  if (period < points.front().x() || period > points.back().x())
    throw NoAnswer(
        fmt::format("spectrum: mode {} has a period of {:.4g}, outside the table, which runs from {:g} to {:g}",
                    mode + 1, period, points.front().x(), points.back().x()));
  const auto after = std::partition_point(points.begin() + 1, points.end() - 1,
                                          [period](const Vec2& point) { return point.x() < period; });
  const Vec2& before = *(after - 1);
  return std::lerp(before.y(), after->y(), (period - before.x()) / (after->x() - before.x()));
}

bool is_geometry(std::string_view name) { return name == "z" || name == "length" || name == "depth"; }

/// Principal values and Wood-Armer moments are not.
bool is_linear(std::string_view name) {
  constexpr std::array others{"m1", "m2", "m1_angle", "s1", "s2"};
  return !name.ends_with("_top") && !name.ends_with("_bottom") && std::ranges::count(others, name) == 0;
}

/// The complete quadratic combination: R^2 is the sum of  rho_ij R_i R_j  over all pairs of modes.
class QuadraticCombination {
 public:
  /// Each of the snapshots is that of one mode at its peak.
  QuadraticCombination(std::vector<Snapshot> modes, Matrix correlations)
      : modes_(std::move(modes)), correlations_(std::move(correlations)) {}

  [[nodiscard]] Snapshot snapshot() const {
    Snapshot state;
    for (std::size_t p = 0; p < modes_.front().probes.size(); ++p)
      state.probes.push_back(values([p](const Snapshot& mode) -> const Values& { return mode.probes[p]; }));
    for (std::size_t r = 0; r < modes_.front().records.size(); ++r) {
      Record record = modes_.front().records[r];
      if (record.path.starts_with("slabs/")) continue;
      record.values = values([r](const Snapshot& mode) -> const Values& { return mode.records[r].values; });
      state.records.push_back(std::move(record));
    }
    for (const Snapshot& mode : modes_) {
      for (const auto& [name, reaction] : mode.reactions)
        if (!state.reactions.contains(name)) state.reactions[name] = combined(name, reaction);
      // The others are about the size of the mode, which is no state of the structure.
      std::ranges::copy_if(mode.warnings, std::back_inserter(state.warnings), [](const std::string& warning) {
        return warning.starts_with("probe ") || warning.starts_with("cut ") || warning.starts_with("support ");
      });
    }
    state.applied = wrench(Vec3::Zero(), [](const Snapshot& mode) {
      Wrench sum;
      for (const auto& [name, reaction] : mode.reactions) sum += reaction.total;
      return sum;
    });
    return state;
  }

 private:
  [[nodiscard]] double of(const Vector& peaks) const {
    return peaks.allFinite() ? std::sqrt(std::max(0.0, peaks.dot(correlations_ * peaks))) : model::rigid;
  }

  [[nodiscard]] Values values(const std::function<const Values&(const Snapshot&)>& pick) const {
    Values all;
    for (auto [name, value] : pick(modes_.front()).entries) {
      if (!is_linear(name)) continue;
      Matrix peaks = Matrix::Zero(std::ssize(modes_), 2);
      for (int k = 0; k < peaks.rows(); ++k)
        if (const Value* own = pick(modes_[k]).find(name)) peaks.row(k) << own->value, own->scale;
      if (!is_geometry(name))
        value = {of(peaks.col(0)), peaks.col(0).allFinite() ? peaks.col(1).norm() : 0, {}, value.group};
      all.entries.emplace_back(name, value);
    }
    return all;
  }

  [[nodiscard]] Wrench wrench(const Vec3& at, const std::function<Wrench(const Snapshot&)>& pick) const {
    Matrix peaks(modes_.size(), 6);
    for (int k = 0; k < peaks.rows(); ++k) {
      const Wrench own = pick(modes_[k]).about(at);
      peaks.row(k) << own.force.transpose(), own.moment.transpose();
    }
    const Vec6 sizes = Vec6::NullaryExpr([&](Eigen::Index i) { return of(peaks.col(i)); });
    return {at, sizes.head<3>(), sizes.tail<3>()};
  }

  /// A hold that takes no force in some mode has no reaction there.
  [[nodiscard]] Reaction combined(const std::string& name, Reaction reaction) const {
    reaction.total = wrench(reaction.total.at, [&](const Snapshot& mode) {
      return mode.reactions.contains(name) ? mode.reactions.at(name).total : Wrench{};
    });
    for (auto& entry : reaction.parts)
      for (std::size_t i = 0; ReactionPart & part : entry.second) {
        part.wrench = wrench(part.wrench.at, [&](const Snapshot& mode) {
          const ReactionPart& own = mode.reactions.at(name).parts.at(entry.first)[i];
          part.finite = part.finite && own.finite;
          return own.wrench;
        });
        ++i;
      }
    return reaction;
  }

  std::vector<Snapshot> modes_;
  Matrix correlations_;
};

}  // namespace

// Under the spectral acceleration S, mode x reaches  (x' M r) S / omega^2  times itself.
Outcome analyse_spectrum(const Structure& structure, const model::Analysis& analysis, const Vibration& vibration) {
  const model::Model& model = structure.model();
  const model::Analysis& source = model.analyses[analysis.spectrum->analysis];
  const AnalysisResult& modal = vibration.outcome.result;
  const Vector participations = vibration.participations * analysis.spectrum->direction.normalized();
  Outcome outcome{{.modes = modal.modes, .mass = modal.mass}, {}, vibration.outcome.rounding};
  std::vector<Snapshot> peaks;
  Matrix correlations(participations.size(), participations.size());
  for (int k = 0; NaturalMode & mode : outcome.result.modes) {
    const double frequency = mode.frequency.value;
    const double acceleration = acceleration_at(analysis, 1 / frequency, k);
    mode.response.add("acceleration", acceleration);
    mode.response.add("effective_mass", std::pow(participations[k], 2) / modal.mass);
    for (int j = 0; j < correlations.cols(); ++j)
      correlations(k, j) = correlation(modal.modes[j].frequency.value / frequency, analysis.spectrum->damping);
    Solution peak = vibration.outcome.pictures[k];
    peak.x *= participations[k++] * acceleration / std::pow(2 * std::numbers::pi * frequency, 2);
    peaks.push_back(structure.report_without_peaks(peak));
  }
  Snapshot& state = outcome.result.state = QuadraticCombination(std::move(peaks), correlations).snapshot();

  if (const double share = participations.squaredNorm() / modal.mass; share < 0.9)
    state.warnings.push_back(
        fmt::format(R"(the modes of "{}" hold only {:.1f} % of the mass along this direction, less )"
                    "than 90 %, and nothing is added for the rest; ask for more modes",
                    source.name, std::floor(1000 * share) / 10));
  if (vibration.splits_a_frequency)
    state.warnings.push_back(
        fmt::format(R"(the {} modes of "{}" split a repeated frequency, {:.4g}, so the last is an )"
                    "arbitrary mix of its modes; ask for more modes",
                    source.modes, source.name, modal.modes.back().frequency.value));
  if (source.follows_deformation() && !model.members.empty() && (!model.level_cuts.empty() || model.slabs.size() > 1))
    state.warnings.emplace_back(
        "under a preload, level cuts and storey shears take the shear of a member across its "
        "displaced axis, so they include its axial preload times its slope");
  return outcome;
}

}  // namespace socle
