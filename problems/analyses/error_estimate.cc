#include <socle/problems/analyses/error_estimate.h>

#include <algorithm>
#include <limits>
#include <utility>

namespace socle {
namespace {

/// The share of the tolerance that held groups may take: of their own values, which the others change little, and of
/// the rest.
constexpr double own_share = 0.9;
constexpr double foreign_share = 0.3;

/// One value may agree on two levels by chance, so none is taken to be better than this share of the worst.
constexpr double shared_error = 0.5;

/// A rate above this is taken for noise on this one, or else for no convergence at all.
constexpr double slowest_rate = 0.85;
/// The same for a single value, whose changes are noisier than the worst of all.
constexpr double slowest_own_rate = 0.7;

}  // namespace

double ErrorEstimate::held_error(const std::string& name) const {
  const auto found = held_.find(name);
  return found == held_.end() ? 0 : found->second;
}

double ErrorEstimate::own_share_of(const Differences::Change& change) const {
  const auto before = earlier_.find(change.name);
  if (before == earlier_.end() || change.size < 0.3 * tolerance_ * change.scale) return 1;
  const double rate =
      change.size < slowest_own_rate * before->second.change ? change.size / before->second.change : slowest_own_rate;
  return std::max(1.0, rate / (1 - rate));
}

void ErrorEstimate::start_update() {
  earlier_ = std::exchange(latest_, {});
  worst_ = {};
  limiting_.clear();
  missed_.clear();
  is_limited_by_held_ = false;
}

void ErrorEstimate::enter(const Differences::Change& change, double error, bool converges) {
  error = std::max(error, change.least_error);
  if (change.value != nullptr) change.value->error = error;
  // The parts of a reaction, and the probes at limit points, repeat their names.
  Earlier& entry = latest_[change.name];
  entry = {std::max(entry.change, change.size), std::max(entry.error, error), converges};
  if (!(change.scale > 0)) return;
  const bool misses = error > tolerance_ * change.scale;
  if (change.place) {
    if (misses) missed_.push_back({change, error / change.scale, converges});
    return;
  }
  if (error > worst_.error * change.scale) worst_ = {error / change.scale, change.name};
  if (misses) limiting_.insert(change.group);
  is_limited_by_held_ = is_limited_by_held_ || held_error(change.name) > tolerance_ * change.scale;
}

void ErrorEstimate::finish_update(const Differences& step) {
  if (!step.difference.empty()) worst_ = {std::numeric_limits<double>::infinity(), step.difference};
  std::ranges::stable_sort(missed_, std::greater{}, &Missed::error);
  for (Missed& one : missed_) one.change.value = nullptr;
}

void ErrorEstimate::update(const Differences& step, double share, double rounding) {
  double largest = 0;
  for (const Differences::Change& change : step.changes)
    if (change.scale > 0 && !change.place) largest = std::max(largest, change.size / change.scale);
  const double before = std::exchange(last_change_, step.difference.empty() ? largest : 0);
  const double rate = before > 0 ? std::min(largest / before, slowest_rate) : 0;
  if (step.difference.empty()) {
    slow_steps_ = largest > slowest_rate * least_change_ ? slow_steps_ + 1 : 0;
    least_change_ = std::min(least_change_, largest);
  }
  share = std::max(share, rate / (1 - rate));

  start_update();
  for (const Differences::Change& change : step.changes) {
    // What follows from statics changes by rounding alone.
    const double least =
        change.size > 1e-9 * change.scale ? shared_error * std::min(share * largest, tolerance_) * change.scale : 0;
    const double error =
        std::max((change.place ? own_share_of(change) : share) * change.size + held_error(change.name), least);
    enter(change, std::max(error, rounding * (change.value != nullptr ? change.value->scale : change.scale)), true);
  }
  finish_update(step);
}

void ErrorEstimate::update_after_pursuit(const Differences& step, const std::set<std::string>& pursued) {
  const double spread = shared_error * std::min(worst_.error, tolerance_);
  start_update();
  for (const Differences::Change& change : step.changes) {
    const auto found = earlier_.find(change.name);
    const Earlier before = found == earlier_.end() ? Earlier{} : found->second;
    if (!pursued.contains(change.name)) {
      enter(change, std::max(before.error, change.size), before.converges);
      continue;
    }
    held_.erase(change.name);
    const double error = std::max(own_share_of(change) * change.size, spread * std::abs(change.value->value));
    enter(change, error, error < before.error / 2);
  }
  finish_update(step);
}

bool ErrorEstimate::can_hold(const std::set<int>& groups, const Differences& effect) const {
  return effect.difference.empty() && std::ranges::all_of(effect.changes, [&](const Differences::Change& change) {
           const double held = held_error(change.name);
           const double allowed = tolerance_ * change.scale;
           const double share = groups.contains(change.group) ? own_share : foreign_share;
           return change.scale == 0 || (change.place && groups.contains(change.group)) ||
                  change.size <= share * (allowed - held);
         });
}

void ErrorEstimate::hold(const Differences& effect) {
  // The parts of a reaction, and the probes at limit points, repeat their names.
  std::unordered_map<std::string, double> largest;
  for (const Differences::Change& change : effect.changes)
    largest[change.name] = std::max(largest[change.name], change.size);
  for (const auto& [name, size] : largest) held_[name] += size;
}

}  // namespace socle
