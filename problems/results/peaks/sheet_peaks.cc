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

/// The ranks that share the search on one sheet, and this rank's place among them.
struct Searchers {
  int count, own;
};

class SheetPeaks {
 public:
  SheetPeaks(const Request& request, const std::vector<Offer>& offers)
      : request_(request),
        offers_(offers),
        tolerance_(request.model.mesh.tolerance),
        findings_(request.factors.cols()) {
    for (const Offer& offer : offers)
      for (std::size_t sum = 0; sum < offer.outlooks.size(); ++sum) {
        const int first = first_slot(offer, findings_[sum].table);
        for (int q = 0; const Quantity& quantity : quantities_of(offer.component->body().kind))
          findings_[sum].table.raise_scale(first + 2 * q++, offer.outlooks[sum].scales[quantity.kind]);
      }
  }

  /// All ranks share the quantities of one sheet. Collective.
  void search_together(const Offer& offer) {
    const Communicator& communicator = request_.communicator;
    const Domain domain(offer.component->field_sheet(), request_.model.reach());
    Superposition fields = fields_of(offer, domain);
    if (domain.sheet.is_costly) fields.share_seeds(communicator);
    communicator.run_collectively([&] { search(offer, domain, fields, {communicator.size(), communicator.rank()}); });
  }

  void search_alone(const Offer& offer) {
    const Domain domain(offer.component->field_sheet(), request_.model.reach());
    Superposition fields = fields_of(offer, domain);
    search(offer, domain, fields, {1, 0});
  }

  /// For each sheet, the rank that searches it alone, or -1. Copies of a body compete for the same peaks, and stay
  /// together.
  [[nodiscard]] std::vector<int> lone_searchers(const std::vector<const Offer*>& sheets) {
    const auto body_of = [this](const Offer* offer) { return first_slot(*offer, findings_.front().table); };
    std::map<int, std::size_t> job_of_body;
    std::vector<double> jobs;
    for (const Offer* offer : sheets) {
      if (!offer->outlooks.front().is_local) continue;
      const std::size_t job = job_of_body.try_emplace(body_of(offer), jobs.size()).first->second;
      jobs.resize(job_of_body.size());
      jobs[job] += offer->component->system().size();
    }
    const std::vector<int> rank_of_job = request_.communicator.deal(jobs);
    std::vector<int> ranks;
    ranks.reserve(sheets.size());
    for (const Offer* offer : sheets)
      ranks.push_back(offer->outlooks.front().is_local ? rank_of_job[job_of_body.at(body_of(offer))] : -1);
    return ranks;
  }

  /// Once all sheets are searched. Collective.
  void add_means(std::span<Snapshot> snapshots) const {
    const std::vector<double> numbers = request_.communicator.concatenate(means_);
    std::vector<std::array<double, 5>> all(numbers.size() / 5);
    for (std::size_t i = 0; i < numbers.size(); ++i) all[i / 5][i % 5] = numbers[i];
    std::ranges::sort(all, {}, [](const auto& one) { return std::array{one[0], one[1], one[2], one[3]}; });
    for (const auto& [sum, probe, place, index, mean] : all) {
      const auto whole = [](double number) { return static_cast<std::size_t>(number); };
      const Offer& offer = offers_[whole(place)];
      const Quantity& quantity = quantities_of(offer.component->body().kind)[whole(index)];
      const double scale =
          std::max(offer.outlooks[whole(sum)].scales[quantity.kind], looseness(quantity.kind) * std::abs(mean));
      snapshots[whole(sum)].probes[whole(probe)].entries.emplace_back(
          quantity.name, Value{mean, std::isfinite(mean) ? scale : 0, {}, offer.group});
    }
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
  [[nodiscard]] int place_of(const Offer& offer) const { return static_cast<int>(&offer - offers_.data()); }

  [[nodiscard]] static Superposition fields_of(const Offer& offer, const Domain& domain) {
    std::vector<field::PlaneField> states;
    states.reserve(offer.states.size());
    for (const Solution& state : offer.states) states.push_back(offer.component->plane_field(state));
    return {domain, std::move(states)};
  }

  void search(const Offer& offer, const Domain& domain, Superposition& fields, Searchers searchers) {
    const SeedMap seeds(domain);
    // Elements of a fixed size promise no accuracy that would repay a close search.
    const double tolerance =
        request_.model.mesh.size && domain.sheet.is_costly ? std::max(tolerance_, 2e-2) : tolerance_;
    for (int sum = 0; sum < std::ssize(findings_); ++sum) {
      SheetSearch search(domain, seeds, fields, request_.factors.col(sum), offer.outlooks[sum], tolerance);
      const Memory::Key key{place_of(offer), loading_of(offer, sum), static_cast<int>(offer.states.front().theory), 0};
      seek_peaks(offer, domain.sheet, key, searchers, search, findings_[sum]);
      read_means(offer, domain.sheet, sum, searchers, search);
    }
  }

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

  void seek_peaks(const Offer& offer, const field::Sheet& sheet, Memory::Key key, Searchers searchers,
                  SheetSearch& search, Findings& findings) const {
    const int first = first_slot(offer, findings.table);
    const std::vector<Quantity>& quantities = quantities_of(sheet.body.kind);
    for (int task = 0; task < 2 * std::ssize(quantities); ++task) {
      const Quantity& quantity = quantities[task / 2];
      // Those that peak at the same places go to the same rank.
      const int share = task % 2 + 2 * quantity.entry;
      if (!sheet.kinds[quantity.kind] || share % searchers.count != searchers.own) continue;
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

  void read_means(const Offer& offer, const field::Sheet& sheet, int sum, Searchers searchers, SheetSearch& search) {
    std::vector<Doubt> doubts;
    for (int p = searchers.own; p < std::ssize(sheet.probes); p += searchers.count) {
      const auto& [probe, at] = sheet.probes[p];
      for (int q = -1; const Quantity& quantity : quantities_of(sheet.body.kind)) {
        ++q;
        if (!quantity.is_mean || !sheet.kinds[quantity.kind] || request_.model.probes[probe].hidden) continue;
        const double mean = search.mean_at(at, quantity, offer.outlooks[sum].scales[quantity.kind], doubts);
        means_.insert(means_.end(), {1.0 * sum, 1.0 * probe, 1.0 * place_of(offer), 1.0 * q, mean});
      }
    }
    for (const Doubt& doubt : doubts) findings_[sum].doubts.emplace_back(-1, doubt);
  }

  const Request& request_;
  const std::vector<Offer>& offers_;
  double tolerance_;
  std::vector<Findings> findings_;  ///< for each sum
  std::vector<double> means_;       ///< of each that this rank has read: its sum, probe, offer, quantity and value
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
  const std::vector<int> ranks = peaks.lone_searchers(sheets);
  for (std::size_t i = 0; i < sheets.size(); ++i)
    if (ranks[i] < 0) peaks.search_together(*sheets[i]);
  request.communicator.run_collectively([&] {
    for (std::size_t i = 0; i < sheets.size(); ++i)
      if (ranks[i] == request.communicator.rank()) peaks.search_alone(*sheets[i]);
  });
  peaks.add_means(snapshots);
  for (int sum = 0; Snapshot & snapshot : snapshots) peaks.finish(sum++, snapshot);
}

}  // namespace socle::peaks
