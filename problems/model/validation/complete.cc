#include <fmt/format.h>
#include <socle/problems/model/bodies.h>
#include <socle/problems/model/load_steps.h>
#include <socle/problems/model/validate.h>
#include <socle/problems/model/validation/subject.h>

#include <algorithm>
#include <map>

namespace socle::model {
namespace {

/// Leaves out a warning that the reader has given with its line and key, or that an earlier call has added.
void warn_once(Model& model, const std::string& cause, std::string text) {
  const std::string ending = ": " + cause;
  const auto says_it = [&](const std::string& known) { return known == cause || known.ends_with(ending); };
  if (std::ranges::none_of(model.warnings, says_it)) model.warnings.push_back(std::move(text));
}

void warn_of_idle_loads(Model& model) {
  // The first of a slab's copies speaks for all.
  std::map<std::pair<int, std::string>, BodyRef> firsts;
  for (std::size_t i = 0; i < model.pressure_loads.size(); ++i) {
    const PressureLoad& load = model.pressure_loads[i];
    if (!load.over || load.on.kind == BodyKind::soil) continue;
    const BodyRef first = firsts.try_emplace({load.line, body_name(model, load.on)}, load.on).first->second;
    if (load.on.kind == BodyKind::slab && load.line > 0 && load.on != first) continue;
    if (const std::optional<std::string> cause = loaded_area_warning(model, *load.over, load.on))
      warn_once(model, *cause, Subject("pressure load", i, load.line).message("over", *cause));
  }
  if (const std::optional<std::string> cause = self_weight_warning(model))
    for (const LoadCase& load_case : model.cases)
      if (load_case.self_weight != 0)
        warn_once(model, *cause, Subject("load case", load_case.name, 0).message("self_weight", *cause));
}

}  // namespace

void complete_analyses(Model& model) {
  // A model without loads is still solved, which finds a mechanism.
  const bool is_unloaded = model.cases.empty();
  if (model.analyses.empty()) {
    if (is_unloaded) model.cases.push_back({"default"});
    for (std::size_t i = 0; i < model.cases.size(); ++i) {
      Analysis& analysis = model.analyses.emplace_back(Analysis{.name = model.cases[i].name});
      analysis.loads = analysis.constant = Loading(model.cases.size());
      analysis.loads[i] = 1;
    }
  }
  for (std::size_t i = 0; i < model.cases.size(); ++i) {
    const auto has = [i](const Loading& factors) { return i < factors.size() && factors[i] != 0; };
    if (std::ranges::any_of(model.analyses,
                            [&](const Analysis& one) { return has(one.loads) || has(one.constant) || has(one.mass); }))
      continue;
    const std::string unused = fmt::format("no analysis uses the load case \"{}\"", model.cases[i].name);
    warn_once(model, unused, unused);
  }
  const std::string unloaded = "the model has no loads";
  if (is_unloaded && !model.analyses.front().influence) warn_once(model, unloaded, unloaded);
}

void complete(Model& model) {
  validate_values(model);
  model.size = model_size(model);
  complete_analyses(model);
  validate(model);
  warn_of_idle_loads(model);
  split_loads_at_steps(model);
}

}  // namespace socle::model
