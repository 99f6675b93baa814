#include <fmt/format.h>
#include <socle/plugin/reader/reading.h>
#include <socle/problems/model/bodies.h>

#include <algorithm>
#include <cmath>

namespace socle::reader {
namespace {

/// Walks a path of results.json as far as the model alone tells what will be there.
class ResultPath {
 public:
  explicit ResultPath(const Entry& entry) : entry_(entry), rest_(entry.text()) {}

  /// Takes the next step, which must be one of `valid`, and gives its index. A name may itself hold slashes.
  std::size_t take(std::string_view what, const Words& valid) {
    if (rest_.empty()) entry_.refuse(fmt::format("the path ends before it names a {}", what));
    std::optional<std::size_t> best;
    for (std::size_t i = 0; i < valid.size(); ++i) {
      const std::size_t length = valid[i].size();
      const bool matches = rest_.starts_with(valid[i]) && (rest_.size() == length || rest_[length] == '/');
      if (matches && (!best || length > valid[*best].size())) best = i;
    }
    if (!best) entry_.refuse(unknown(what, rest_.substr(0, rest_.find('/')), valid));
    rest_.remove_prefix(std::min(valid[*best].size() + 1, rest_.size()));
    return *best;
  }

  /// The same for a number below `count`.
  std::size_t take_number(std::string_view what, std::size_t count) {
    std::vector<std::string> numbers(count);
    for (std::size_t i = 0; i < count; ++i) numbers[i] = std::to_string(i);
    return take(fmt::format("{}, counted from 0,", what), Words(numbers.begin(), numbers.end()));
  }

  template <class Thing>
  const Thing& take_named(std::string_view what, const std::vector<Thing>& things) {
    Words names;
    for (const Thing& thing : things) names.emplace_back(thing.name);
    return things[take(what, names)];
  }

 private:
  const Entry& entry_;
  std::string_view rest_;
};

Words reaction_names(const model::Model& model) {
  Words names;
  for (const model::Support& support : model.supports)
    if (names.empty() || names.back() != support.name) names.emplace_back(support.name);
  for (const model::BodyRef body : model::all_bodies(model))
    if (body.kind != model::BodyKind::member && model::copy_number(model, body) == 0)
      names.emplace_back(model::body_name(model, body));
  return names;
}

std::size_t slab_levels(const model::Model& model) {
  std::vector<double> levels;
  for (const model::Slab& slab : model.slabs) levels.push_back(slab.z);
  std::ranges::sort(levels);
  const auto is_same = [&](double a, double b) { return std::abs(b - a) <= model.reach(); };
  return std::unique(levels.begin(), levels.end(), is_same) - levels.begin();
}

void take_cut(const model::Model& model, ResultPath& path) {
  Words names;
  for (const model::Cut& cut : model.cuts) names.emplace_back(cut.name);
  for (const model::LevelCut& cut : model.level_cuts) names.emplace_back(cut.name);
  if (path.take("cut", names) >= model.cuts.size())
    path.take("result of a level cut", {"fx", "fy", "fz", "mx", "my", "mz", "error"});
}

void take_peak(const model::Model& model, ResultPath& path) {
  std::vector<model::BodyRef> bodies = model::all_bodies(model);
  Words names;
  for (const model::BodyRef body : bodies) names.emplace_back(model::body_name(model, body));
  const std::vector<std::string> quantities = model::peak_quantities(model, bodies[path.take("body", names)]);
  path.take("result with a peak", Words(quantities.begin(), quantities.end()));
  path.take("extreme", {"max", "min"});
  if (path.take("part of a peak", {"value", "error", "at"}) == 2) path.take_number("coordinate", 3);
}

void check_result_path(const model::Model& model, const Entry& entry) {
  ResultPath path(entry);
  Words names;
  for (const model::Analysis& one : model.analyses) names.emplace_back(one.name);
  for (const model::Envelope& one : model.envelopes) names.emplace_back(one.name);
  const std::size_t index = path.take("analysis", names);
  const bool is_single = index < model.analyses.size();
  const model::Analysis analysis = is_single ? model.analyses[index] : model::Analysis{};
  Words parts{"probes", "reactions", "piles", "cuts", "slabs"};
  for (const char* part : {"equilibrium", "checks", "cross_check", "error"})
    if (is_single) parts.emplace_back(part);
  if (analysis.type == model::AnalysisType::buckling) parts.emplace_back("factors");
  if (analysis.type == model::AnalysisType::nonlinear)
    for (const char* part : {"load_factor", "path", "limit_points"}) parts.emplace_back(part);
  const std::size_t levels = slab_levels(model);
  const bool is_static = analysis.is_static();
  if (analysis.type == model::AnalysisType::modal)
    parts = {"frequencies", "periods", "mass", "effective_mass", "error"};
  if (analysis.spectrum) parts = {"probes", "reactions", "piles", "cuts", "base", "modes", "effective_mass"};
  if (levels > 1 && (is_static || analysis.spectrum)) parts.emplace_back("storeys");
  if (is_static) parts.emplace_back("peaks");
  const std::string_view part = parts[path.take("result of this analysis", parts)];
  if (part == "reactions") path.take("reaction", reaction_names(model));
  if (part == "piles") path.take_named("pile group", model.piles);
  if (part == "peaks") take_peak(model, path);
  if (part == "cuts") take_cut(model, path);
  if (part == "checks") path.take_named("check", model.checks);
  if (part == "factors" || part == "frequencies" || part == "periods") path.take_number("mode", analysis.modes);
  if (part == "effective_mass" && !analysis.spectrum) {
    path.take_number("mode", analysis.modes);
    path.take("direction", {"x", "y", "z", "error"});
  }
  if (part == "storeys") {
    Words quantities{"z", "ux", "uy", "rz", "shear_x", "shear_y", "error"};
    if (path.take_number("storey", levels) > 0) quantities.insert(quantities.end(), {"drift_x", "drift_y"});
    path.take("result of this storey", quantities);
  }
  if (part == "probes") {
    const model::Probe& probe = path.take_named("probe", model.probes);
    Words quantities = analysis.influence ? Words{"influence"} : model::body_quantities(model, probe.place.body);
    const std::vector<std::string> means = model::mean_quantities(model, probe.place.body);
    if (is_static) quantities.insert(quantities.end(), means.begin(), means.end());
    quantities.emplace_back("error");
    path.take("result of this probe", quantities);
    if (!is_single) path.take("extreme", {"max", "min", "error"});
  }
}

}  // namespace

void read_expectation(Reading& reading, const Table& table) {
  const model::Expectation expectation{.line = table.line(),
                                       .result = table["result"].text(),
                                       .source = table["source"].text(),
                                       .value = table["value"].number(),
                                       .rtol = table["rtol"].number(),
                                       .atol = table["atol"].number()};
  if (!table.has("rtol") && !table.has("atol")) table.refuse("needs rtol or atol, the difference that is allowed");
  check_result_path(reading.model, table["result"]);
  reading.model.expectations.push_back(expectation);
}

}  // namespace socle::reader
