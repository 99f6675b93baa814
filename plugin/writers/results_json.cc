#include <fmt/format.h>
#include <socle/plugin/writers/peaks_json.h>
#include <socle/plugin/writers/results_json.h>
#include <socle/problems/model/bodies.h>
#include <socle/problems/solvers/phases.h>

#include <algorithm>
#include <charconv>
#include <cmath>
#include <nlohmann/json.hpp>
#include <utility>

namespace socle {

/// An analysis or an envelope.
struct JsonPart {
  std::string name;
  nlohmann::ordered_json object;
  std::string peaks;  ///< as text, if it has any
};

namespace {

/// It writes each number with the digits that give it back exactly, and infinity as null.
using Json = nlohmann::ordered_json;

/// An object that outgrows its room copies all that it holds, so large ones are given enough.
Json object_for(std::size_t keys) {
  Json object = Json::object();
  object.get_ref<Json::object_t&>().reserve(keys);
  return object;
}

/// More than an analysis can have.
constexpr std::size_t most_keys = 48;

/// Adds a key that is known to be new, without the search that would make large objects quadratic.
void append(Json& object, const std::string& key, Json value) {
  object.get_ref<Json::object_t&>().emplace_back(key, std::move(value));
}

double without_sign_of_zero(double value) { return value == 0 ? 0 : value; }

Json error_json(const Value& value) {
  return value.error && std::isfinite(*value.error) && std::isfinite(value.value) ? Json(*value.error) : Json();
}

void add_values(const Values& values, Json& object) {
  for (const auto& [name, value] : values.entries) object[name] = without_sign_of_zero(value.value);
  for (const auto& [name, value] : values.entries)
    if (value.error) object["error"][name] = error_json(value);
}

Json probes_json(const model::Model& model, const std::vector<Values>& probes) {
  Json object = object_for(probes.size());
  for (std::size_t i = 0; i < probes.size(); ++i) {
    if (model.probes[i].hidden) continue;
    Json values = Json::object();
    add_values(probes[i], values);
    append(object, model.probes[i].name, std::move(values));
  }
  return object;
}

Json wrench_json(const Wrench& wrench, Json object = Json::object(), bool finite = true) {
  for (int i = 0; i < 6; ++i)
    object[std::string(wrench_names[i])] = finite ? Json(without_sign_of_zero(wrench.component(i))) : Json();
  return object;
}

Json reaction_json(const Reaction& reaction) {
  Json object = wrench_json(reaction.total);
  for (const auto& [key, parts] : reaction.parts) {
    Json list = Json::array();
    for (const ReactionPart& part : parts) {
      Json at = {part.place.x(), part.place.y()};
      if (!reaction.planar) at.push_back(part.place.z());
      list.push_back(wrench_json(part.wrench, {{"at", at}}, part.finite));
    }
    object[key] = std::move(list);
  }
  return object;
}

Json path_json(const model::Model& model, const std::vector<PathPoint>& path) {
  Json list = Json::array();
  for (const PathPoint& point : path) {
    Json object = Json::object();
    add_values({{{"load_factor", point.load_factor}}}, object);
    object["probes"] = probes_json(model, point.probes);
    list.push_back(std::move(object));
  }
  return list;
}

Json check_json(const CheckResult& check) {
  Json object = Json::object();
  add_values(check.model, object);
  add_values(check.hand, object["hand"] = Json::object());
  if (!check.working.entries.empty()) add_values(check.working, object["working"]);
  object["passed"] = check.passed;
  if (!check.message.empty()) object["message"] = check.message;
  return object;
}

std::optional<std::size_t> as_index(std::string_view step) {
  std::size_t index = 0;
  const auto [end, error] = std::from_chars(step.begin(), step.end(), index);
  return error == std::errc() && end == step.end() ? std::optional(index) : std::nullopt;
}

bool starts_with_step(std::string_view path, std::string_view step) {
  return path.starts_with(step) && (path.size() == step.size() || path[step.size()] == '/');
}

std::string_view after_step(std::string_view path, std::string_view step) {
  return path.substr(std::min(step.size() + 1, path.size()));
}

/// `names` are those that the user chose, which may hold slashes or look like an index.
void merge_record(const Record& record, const std::vector<std::string_view>& names, Json& analysis) {
  Json* node = &analysis;
  int depth = 0;
  for (std::string_view path = record.path; !path.empty(); ++depth) {
    std::string_view step = path.substr(0, path.find('/'));
    for (const std::string_view name : names)
      if (depth == 1 && name.size() > step.size() && starts_with_step(path, name)) step = name;
    const std::optional<std::size_t> index =
        depth > 1 || record.path.starts_with("storeys/") ? as_index(step) : std::nullopt;
    node = index ? &(*node)[*index] : &(*node)[std::string(step)];
    path = after_step(path, step);
  }
  if (!record.of.empty()) (*node)["of"] = record.of;
  if (record.at) (*node)["at"] = {record.at->x(), record.at->y()};
  add_values(record.values, *node);
}

/// All but the peaks.
void add_state(const model::Model& model, const AnalysisResult& result, Json& object) {
  const Snapshot& state = result.state;
  object["probes"] = probes_json(model, state.probes);
  if (result.type != model::AnalysisType::influence) {
    Json reactions = Json::object();
    for (const auto& [name, reaction] : state.reactions) append(reactions, name, reaction_json(reaction));
    object["reactions"] = std::move(reactions);
    if (result.type == model::AnalysisType::spectrum)
      object["base"] = wrench_json(state.applied);
    else
      object["equilibrium"] = {{"applied", wrench_json(state.applied.about(Vec3::Zero()))},
                               {"reaction", wrench_json(total_reaction(state))}};
  }
  std::vector<std::string_view> names;
  for (const model::Support& support : model.supports) names.emplace_back(support.name);
  for (const model::Addition& addition : model.additions) names.emplace_back(addition.name);
  for (const model::BodyRef body : model::all_bodies(model)) names.emplace_back(model::body_name(model, body));
  std::erase_if(names, [](std::string_view name) { return name.find('/') == std::string_view::npos; });
  for (const Record& record : state.records) merge_record(record, names, object);
}

void add_modes(const AnalysisResult& result, Json& object) {
  object["mass"] = result.mass;
  for (const auto& [frequency, effective_mass, response] : result.modes) {
    object["frequencies"].push_back(frequency.value);
    object["periods"].push_back(1 / frequency.value);
    add_values(effective_mass, object["effective_mass"].emplace_back());
    if (!frequency.error) continue;
    object["error"]["frequencies"].push_back(error_json(frequency));
    object["error"]["periods"].push_back(*frequency.error / std::pow(frequency.value, 2));
  }
}

void add_responses(const AnalysisResult& result, Json& object) {
  double share = 0;
  for (const NaturalMode& mode : result.modes) {
    add_values(mode.response, object["modes"].emplace_back(Json{{"period", 1 / mode.frequency.value}}));
    share += mode.response.find("effective_mass")->value;
  }
  object["effective_mass"] = share;
}

void add_slack_bars(const model::Model& model, const Snapshot& state, Json& object) {
  if (state.bars.empty() || std::ranges::none_of(model.members, &model::Member::can_slacken)) return;
  Json& list = object["slack"] = Json::array();
  for (const auto& [member, middle, is_slack, euler_share] : state.bars)
    if (is_slack) list.push_back({{"of", model.members[member].name}, {"at", {middle.x(), middle.y(), middle.z()}}});
}

Json analysis_json(const model::Model& model, const AnalysisResult& result) {
  Json object = object_for(most_keys);
  object["type"] = model::analysis_type_names[static_cast<int>(result.type)];
  object["status"] = result.failure ? "failed" : "ok";
  const bool is_nonlinear = result.type == model::AnalysisType::nonlinear;
  if (result.failure) {
    object["message"] = *result.failure;
  } else {
    object["unknowns"] = result.unknowns;
    result.type == model::AnalysisType::modal ? add_modes(result, object) : add_state(model, result, object);
    if (result.type == model::AnalysisType::spectrum) add_responses(result, object);
    add_slack_bars(model, result.state, object);
    if (result.type == model::AnalysisType::buckling) object["factors"] = Json::array();
    for (const Value& factor : result.factors) object["factors"].push_back(factor.value);
    for (const Value& factor : result.factors)
      if (factor.error) object["error"]["factors"].push_back(error_json(factor));
    if (is_nonlinear) add_values({{{"load_factor", result.load_factor}}}, object);
  }
  if (is_nonlinear) {
    object["path"] = path_json(model, result.path);
    object["limit_points"] = path_json(model, result.limit_points);
  }
  for (const CheckResult& check : result.checks) object["checks"][check.name] = check_json(check);
  return object;
}

Json cross_check_json(const model::Model& model, const CrossCheck& check) {
  Json object{{"passed", check.holds()}, {"difference", check.difference.error}};
  if (check.failure) {
    object["message"] = *check.failure;
    return object;
  }
  object["largest_in"] = check.difference.of;
  add_state(model, {.state = check.state}, object);
  if (!check.state.peaks.empty()) object["peaks"] = Json::parse(peaks_json(model, check.state.peaks, false));
  return object;
}

Json envelope_json(const model::Model& model, const model::Envelope& envelope, const EnvelopeResult& result) {
  Json object{{"type", "envelope"}, {"status", result.failure ? "failed" : "ok"}};
  if (result.failure) object["message"] = *result.failure;
  for (const int analysis : envelope.analyses) object["analyses"].push_back(model.analyses[analysis].name);
  for (const auto& [place, values] : result.rows) {
    const bool is_storey = place.group == "storeys";
    Json& owner = is_storey ? object[place.group][place.index] : object[place.group][place.name];
    Json& node = is_storey || place.list.empty() ? owner : owner[place.list][place.index];
    if (!place.of.empty()) node["of"] = place.of;
    if (is_storey)
      node["z"] = place.at->z();
    else if (place.at && !place.list.empty())
      node["at"] = {place.at->x(), place.at->y(), place.at->z()};
    for (const auto& [quantity, max, min] : values) {
      Json& both = node[quantity];
      add_values({{{"max", max.value}, {"min", min.value}}}, both);
      both["max_by"] = model.analyses[max.analysis].name;
      both["min_by"] = model.analyses[min.analysis].name;
    }
  }
  return object;
}

std::optional<std::string> path_of_nan(const Json& node) {
  if (node.is_number_float() && std::isnan(node.get<double>())) return "";
  if (!node.is_structured()) return {};
  for (auto item = node.begin(); item != node.end(); ++item)
    if (const std::optional<std::string> below = path_of_nan(*item))
      return "/" + (node.is_object() ? item.key() : std::to_string(item - node.begin())) + *below;
  return {};
}

std::optional<double> number_at(const Json& node, std::string_view path) {
  if (path.empty())
    return node.is_number() && std::isfinite(node.get<double>()) ? std::optional(node.get<double>()) : std::nullopt;
  if (!node.is_structured()) return {};
  for (const auto& item : node.items())
    if (starts_with_step(path, item.key()))
      if (const std::optional<double> number = number_at(item.value(), after_step(path, item.key()))) return number;
  return {};
}

/// The text of an object, indented by `depth` and without its closing brace, so that more members can follow.
std::string open_object(const Json& object, int depth) {
  const std::string whole = object.dump(2, ' ', false, Json::error_handler_t::replace);
  std::string text;
  for (const char c : std::string_view(whole).substr(0, whole.rfind('\n'))) {
    text += c;
    if (c == '\n') text.append(depth, ' ');
  }
  return text;
}

std::vector<Comparison> compare_with(const std::vector<model::Expectation>& expectations,
                                     const std::vector<JsonPart>& parts) {
  std::vector<Comparison> comparisons;
  comparisons.reserve(expectations.size());
  for (const model::Expectation& expectation : expectations) comparisons.push_back({expectation});
  for (const auto& [name, object, peaks] : parts) {
    Json parsed;
    for (auto& [expectation, found] : comparisons) {
      if (found || !starts_with_step(expectation.result, name)) continue;
      const std::string_view path = after_step(expectation.result, name);
      const bool is_peak = !peaks.empty() && starts_with_step(path, "peaks");
      if (is_peak && parsed.is_null()) parsed = Json::parse(peaks);
      found = is_peak ? number_at(parsed, after_step(path, "peaks")) : number_at(object, path);
    }
  }
  return comparisons;
}

}  // namespace

Wrench total_reaction(const Snapshot& state) {
  Wrench sum;
  for (const auto& entry : state.reactions) sum += entry.second.total;
  return sum;
}

std::string Comparison::error_text(double error) const {
  const bool relative = expectation.rtol > 0 && expectation.value != 0;
  return relative ? fmt::format("{:.1e}", error / std::abs(expectation.value)) : fmt::format("{:.1e} abs", error);
}

struct ResultsJson::Tree {
  std::vector<JsonPart> parts;
  std::string title, units;
  int unknowns = 0;
};

ResultsJson::ResultsJson(const model::Model& model, Results& results, const CrossChecks& cross_checks)
    : tree_(std::make_shared<Tree>()) {
  tree_->title = model.title;
  tree_->units = model.units;
  for (AnalysisResult& result : results.analyses) {
    Json object = analysis_json(model, result);
    std::optional<std::string> path = path_of_nan(object);
    if (!path && !result.failure) path = path_of_nan_peak(result.state.peaks);
    if (path) {
      result = {.name = result.name,
                .type = result.type,
                .failure = result.failure.value_or("the result " + path->substr(1) + " is not a number")};
      object = analysis_json(model, result);
    }
    if (const auto check = cross_checks.find(result.name); check != cross_checks.end() && !result.failure)
      object["cross_check"] = cross_check_json(model, check->second);
    tree_->parts.push_back(
        {result.name, std::move(object), result.failure ? "" : peaks_json(model, result.state.peaks, false)});
    tree_->unknowns = std::max(tree_->unknowns, result.unknowns);
  }
  envelopes_ = envelopes_of(model, results);
  for (std::size_t i = 0; i < envelopes_.size(); ++i) {
    const model::Envelope& envelope = model.envelopes[i];
    tree_->parts.push_back(
        {envelope.name, envelope_json(model, envelope, envelopes_[i]), peaks_json(model, envelopes_[i].peaks, true)});
    if (!envelopes_[i].failure && !envelopes_[i].has_fields)
      results.warnings.push_back(
          fmt::format("{}: its analyses ended on different levels of refinement, so it has no fields", envelope.name));
  }
  comparisons_ = compare_with(model.expectations, tree_->parts);
}

std::string ResultsJson::text(const RunFacts& run, const std::vector<std::string>& warnings) const {
  Json head{{"format", 1},
            {"title", tree_->title},
            {"units", tree_->units},
            {"run",
             {{"version", SOCLE_VERSION},
              {"ranks", run.ranks},
              {"unknowns", tree_->unknowns},
              {"seconds", {{"solve", run.solve_seconds}, {"total", run.total_seconds}}}}},
            {"warnings", warnings}};
  for (const auto& [name, seconds, megabytes, calls] : phase_costs())
    head["run"]["timings"][std::string(name)] = {{"seconds", seconds}, {"megabytes", megabytes}, {"calls", calls}};
  for (const Comparison& comparison : comparisons_)
    head["expectations"].push_back({{"result", comparison.expectation.result},
                                    {"value", comparison.expectation.value},
                                    {"found", comparison.found ? Json(*comparison.found) : Json()},
                                    {"source", comparison.expectation.source},
                                    {"passed", comparison.holds()}});
  std::string text = open_object(head, 0) + ",\n  \"analyses\": {";
  std::size_t room = 1 << 20;
  for (const JsonPart& part : tree_->parts) room += part.peaks.size();
  text.reserve(room);
  for (const char* separator = "\n    "; const auto& [name, object, peaks] : tree_->parts) {
    text += std::exchange(separator, ",\n    ") + json_string(name) + ": " + open_object(object, 4);
    if (!peaks.empty()) text.append(",\n      \"peaks\": ").append(peaks);
    text += "\n    }";
  }
  text += "\n  }\n}\n";
  return text;
}

}  // namespace socle
