#include <socle/problems/model/bodies.h>
#include <socle/problems/results/peaks/sheet_peaks.h>
#include <socle/problems/results/peaks/sheet_search.h>
#include <socle/problems/results/peaks/table.h>

#include <algorithm>
#include <cmath>
#include <map>

namespace socle::peaks {
namespace {

const std::vector<std::string>& names_of(model::BodyKind kind) {
  static std::map<model::BodyKind, std::vector<std::string>> known;
  const auto [entry, is_new] = known.try_emplace(kind);
  if (is_new) std::ranges::transform(quantities_of(kind), std::back_inserter(entry->second), &Quantity::name);
  return entry->second;
}

/// The foci of all ranks, the most needed first, and without those that an earlier one makes needless.
std::vector<Focus> gathered_foci(const std::vector<Doubt>& own, const Communicator& communicator) {
  constexpr std::size_t most = 400;
  using Numbers = std::array<double, 6>;
  std::vector<double> numbers;
  // Rounding must not decide their order.
  const auto coarsened = [](double value) { return std::exp2(std::round(64 * std::log2(value)) / 64); };
  for (const auto& [height, focus, excess] : own)
    numbers.insert(numbers.end(), {-coarsened(excess), 1.0 * focus.shell, focus.at.x(), focus.at.y(),
                                   coarsened(focus.size), 1.0 * focus.level});
  numbers = communicator.concatenate(numbers);
  std::vector<Numbers> all(numbers.size() / 6);
  for (std::size_t i = 0; i < numbers.size(); ++i) all[i / 6][i % 6] = numbers[i];
  std::ranges::sort(all);
  std::vector<Focus> foci;
  for (const auto& [order, shell, x, y, size, level] : all) {
    const Focus focus{static_cast<int>(shell), {x, y}, size, static_cast<int>(level)};
    const auto covers = [&focus](const Focus& other) { return other.covers(focus); };
    if (foci.size() < most && std::ranges::none_of(foci, covers)) foci.push_back(focus);
  }
  return foci;
}

/// What is found of one sum.
struct Findings {
  PeakTable table;
  std::vector<std::pair<int, Doubt>> doubts;  ///< each with its slot, or -1 if it is a probe's
};

class SheetPeaks {
 public:
  SheetPeaks(const Request& request, const std::vector<Offer>& offers)
      : request_(request), tolerance_(request.model.mesh.tolerance), findings_(request.factors.cols()) {
    for (const Offer& offer : offers)
      for (std::size_t sum = 0; sum < offer.outlooks.size(); ++sum) {
        const int first = first_slot(offer, findings_[sum].table);
        for (int q = 0; const Quantity& quantity : quantities_of(offer.component->body().kind))
          findings_[sum].table.raise_scale(first + 2 * q++, offer.outlooks[sum].scales[quantity.kind]);
      }
  }

  /// `place` is that of the offer among all.
  void include(const Offer& offer, int place, std::span<Snapshot> snapshots) {
    const Domain domain(offer.component->field_sheet(), request_.model.reach());
    std::vector<field::PlaneField> states;
    states.reserve(offer.states.size());
    for (const Solution& state : offer.states) states.push_back(offer.component->plane_field(state));
    Superposition fields(domain, std::move(states));
    if (domain.sheet.is_costly) fields.share_seeds(request_.communicator);
    const SeedMap seeds(domain);
    const std::vector<Quantity>& quantities = quantities_of(domain.sheet.body.kind);
    Matrix at_probes = Matrix::Zero(std::ssize(quantities), std::ssize(domain.sheet.probes) * std::ssize(snapshots));
    request_.communicator.run_collectively([&] {
      for (int sum = 0; sum < std::ssize(snapshots); ++sum) {
        // Elements of a fixed size promise no accuracy that would repay a close search.
        const double tolerance =
            request_.model.mesh.size && domain.sheet.is_costly ? std::max(tolerance_, 2e-2) : tolerance_;
        SheetSearch search(domain, seeds, fields, request_.factors.col(sum), offer.outlooks[sum], tolerance);
        const Memory::Key key{place, loading_of(offer, sum), static_cast<int>(offer.states.front().theory), 0};
        seek_peaks(offer, domain.sheet, key, search, findings_[sum]);
        read_means(domain, offer.outlooks[sum], search, findings_[sum],
                   at_probes.middleCols(sum * std::ssize(domain.sheet.probes), std::ssize(domain.sheet.probes)));
      }
    });
    if (at_probes.size() > 0) request_.communicator.sum(std::span(at_probes.data(), at_probes.size()));
    for (int sum = 0, column = 0; sum < std::ssize(snapshots); ++sum)
      for (const auto& [probe, at] : domain.sheet.probes)
        add_means(domain.sheet, offer, offer.outlooks[sum], at_probes.col(column++), probe, snapshots[sum]);
  }

  void finish(int sum, Snapshot& snapshot) {
    auto& [table, doubts] = findings_[sum];
    table.gather(request_.communicator);
    std::vector<Doubt> standing;
    for (const auto& [slot, doubt] : doubts)
      if (slot < 0 || doubt.height >= table[slot].height - tolerance_ * table.scale(slot)) standing.push_back(doubt);
    snapshot.foci = gathered_foci(standing, request_.communicator);
    for (BodyPeaks& body : table.peaks(request_.model)) {
      for (FieldPeaks& field : body.fields) widen_scales(body.kind, field);
      snapshot.peaks.push_back(std::move(body));
    }
  }

 private:
  [[nodiscard]] int first_slot(const Offer& offer, PeakTable& table) const {
    return table.declare(request_.model, offer.component->body(), names_of(offer.component->body().kind));
  }

  /// As at a probe, a value is held to no less than its own size.
  static void widen_scales(model::BodyKind kind, FieldPeaks& field) {
    const Quantity& quantity = *std::ranges::find(quantities_of(kind), field.quantity, &Quantity::name);
    for (Value* value : {&field.max.value, &field.min.value})
      for (const double size : {field.max.value.value, field.min.value.value})
        if (std::isfinite(value->value) && std::isfinite(size))
          value->scale = std::max(value->scale, looseness(quantity.kind) * std::abs(size));
  }

  [[nodiscard]] model::Loading loading_of(const Offer& offer, int sum) const {
    model::Loading loading(offer.states.front().loading.size());
    for (int k = 0; k < request_.factors.rows(); ++k)
      for (std::size_t i = 0; i < loading.size(); ++i)
        loading[i] += request_.factors(k, sum) * offer.states[k].loading[i];
    return loading;
  }

  void seek_peaks(const Offer& offer, const field::Sheet& sheet, Memory::Key key, SheetSearch& search,
                  Findings& findings) const {
    const int first = first_slot(offer, findings.table);
    const std::vector<Quantity>& quantities = quantities_of(sheet.body.kind);
    for (int task = 0; task < 2 * std::ssize(quantities); ++task) {
      const Quantity& quantity = quantities[task / 2];
      // Those that peak at the same places go to the same rank.
      const int share = task % 2 + 2 * quantity.entry;
      if (!sheet.kinds[quantity.kind] || share % request_.communicator.size() != request_.communicator.rank()) continue;
      const int slot = first + task;
      SheetSearch::Goal goal{quantity, task % 2 == 0 ? 1 : -1, findings.table.scale(slot), findings.table[slot].height};
      goal.climbs = !(request_.model.mesh.size && sheet.is_costly && quantity.is_mean);
      std::get<3>(key) = slot;
      std::map<Memory::Key, Memory::Top>& tops = request_.memory.tops;
      if (const auto top = tops.find(key); top != tops.end()) goal.earlier = {top->second.height, top->second.spot};
      const auto [summit, strength, doubts, jump] = search.peak(goal);
      if (summit.height == nowhere) continue;
      if (sheet.is_costly && strength == 0) tops[key] = {summit.spot, summit.height};
      findings.table.offer(
          slot, {summit.height, strength, sheet.frame.global(summit.spot.at), sheet.body.index, offer.group, jump});
      for (const Doubt& doubt : doubts) findings.doubts.emplace_back(slot, doubt);
    }
  }

  /// Of this rank's share of the probes: a row for each quantity.
  void read_means(const Domain& domain, const field::Outlook& outlook, SheetSearch& search, Findings& findings,
                  Eigen::Ref<Matrix> means) const {
    const field::Sheet& sheet = domain.sheet;
    std::vector<Doubt> doubts;
    for (int p = request_.communicator.rank(); p < std::ssize(sheet.probes); p += request_.communicator.size())
      for (int q = -1; const Quantity& quantity : quantities_of(sheet.body.kind)) {
        ++q;
        if (!quantity.is_mean || !sheet.kinds[quantity.kind] || request_.model.probes[sheet.probes[p].first].hidden)
          continue;
        means(q, p) = search.mean_at(sheet.probes[p].second, quantity, outlook.scales[quantity.kind], doubts);
      }
    for (const Doubt& doubt : doubts) findings.doubts.emplace_back(-1, doubt);
  }

  void add_means(const field::Sheet& sheet, const Offer& offer, const field::Outlook& outlook, const Vector& means,
                 int probe, Snapshot& snapshot) const {
    if (request_.model.probes[probe].hidden) return;
    for (int q = 0; const Quantity& quantity : quantities_of(sheet.body.kind)) {
      const double mean = means[q++];
      if (!quantity.is_mean || !sheet.kinds[quantity.kind]) continue;
      const double scale = std::max(outlook.scales[quantity.kind], looseness(quantity.kind) * std::abs(mean));
      snapshot.probes[probe].entries.emplace_back(quantity.name,
                                                  Value{mean, std::isfinite(mean) ? scale : 0, {}, offer.group});
    }
  }

  const Request& request_;
  double tolerance_;
  std::vector<Findings> findings_;  ///< for each sum
};

}  // namespace

void add_sheet_peaks(const Request& request, const std::vector<Offer>& offers, std::span<Snapshot> snapshots) {
  SheetPeaks peaks(request, offers);
  // Of equal floors, the top and the bottom one tend to govern, and the others need less search after them.
  std::vector<const Offer*> sheets;
  for (const Offer& offer : offers)
    if (!offer.outlooks.empty()) sheets.push_back(&offer);
  std::stable_partition(sheets.begin(), sheets.end(), [&](const Offer* offer) {
    const auto [kind, index] = offer->component->body();
    return model::copy_number(request.model, {kind, index}) == 0 ||
           model::copy_number(request.model, {kind, index + 1}) == 0;
  });
  for (const Offer* offer : sheets) peaks.include(*offer, static_cast<int>(offer - offers.data()), snapshots);
  for (int sum = 0; Snapshot & snapshot : snapshots) peaks.finish(sum++, snapshot);
}

}  // namespace socle::peaks
