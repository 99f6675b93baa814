#include <fmt/format.h>
#include <socle/problems/model/bodies.h>
#include <socle/problems/model/validation/subject.h>

#include <algorithm>

namespace socle::model {
namespace {

void validate_quantity(const Model& model, const Subject& subject, std::string_view key, const ProbeQuantity& watched) {
  subject.index(key, watched.probe, model.probes.size(), "probe");
  const Probe& probe = model.probes[watched.probe];
  const std::vector<std::string_view> names = body_quantities(model, probe.place.body);
  if (std::ranges::count(names, watched.quantity) == 0)
    subject.refuse(key, fmt::format(R"(probe "{}" has no quantity "{:.200}", but {})", probe.name, watched.quantity,
                                    fmt::join(names, ", ")));
  subject.number(key, watched.value, ranges::any);
}

void validate_spectrum(const Model& model, const Subject& subject, const Analysis& analysis) {
  subject.require(analysis.spectrum.has_value(), "spectrum", "needs a modal analysis, a direction and a table");
  const Spectrum& spectrum = *analysis.spectrum;
  subject.index("of", spectrum.analysis, model.analyses.size(), "analysis");
  for (const double component : spectrum.direction) subject.number("direction", component, ranges::any);
  subject.number("damping", spectrum.damping, ranges::fraction);
  for (std::size_t i = 0; i < spectrum.points.size(); ++i) {
    for (const double number : spectrum.points[i]) subject.number("spectrum", number, ranges::not_negative);
    subject.check("spectrum", last_period_fault(std::span(spectrum.points).first(i + 1)));
  }
  subject.check(spectrum_fault(model, spectrum));
}

void validate_analysis(const Model& model, const Subject& subject, const Analysis& analysis) {
  const int type = static_cast<int>(analysis.type);
  subject.index("type", type, analysis_type_names.size(), "type");
  // `key` is that which a file gives for the field.
  const auto allow = [&](bool is_given, std::string_view key, std::string_view field) {
    if (is_given && std::ranges::count(analysis_keys(analysis.type), key) == 0)
      subject.refuse(field, fmt::format("has no meaning for an analysis of type \"{}\"", analysis_type_names[type]));
  };
  const auto validate_loading = [&](std::string_view key, const Loading& factors) {
    subject.length(key, factors.size(), model.cases.size(), "load case");
    for (const double factor : factors) subject.number(key, factor, ranges::any);
    allow(std::ranges::count(factors, 0.0) < std::ssize(factors), key, key);
  };
  validate_loading("loads", analysis.loads);
  validate_loading("constant", analysis.constant);
  subject.number("modes", analysis.modes, ranges::modes);
  subject.check("modes", limit_fault(analysis.modes, ranges::modes, model.limit_scale));
  allow(analysis.modes != 1, "modes", "modes");
  allow(analysis.until.has_value(), "until", "until");
  allow(analysis.influence.has_value(), "probe", "influence");
  allow(analysis.imperfection.has_value(), "imperfection", "imperfection");
  if (analysis.imperfection) {
    subject.index("imperfection", analysis.imperfection->analysis, model.analyses.size(), "analysis");
    subject.number("imperfection", analysis.imperfection->amplitude, ranges::any);
    subject.check("imperfection", imperfection_fault(model, *analysis.imperfection));
  }
  if (!analysis.mass.empty() || analysis.type == AnalysisType::modal) validate_loading("mass", analysis.mass);
  allow(analysis.g != 0, "g", "g");
  allow(analysis.spectrum.has_value(), "spectrum", "spectrum");
  if (analysis.type == AnalysisType::modal) {
    subject.number("g", analysis.g, ranges::positive);
    subject.check(mass_fault(model, analysis));
  }
  if (analysis.type == AnalysisType::spectrum) validate_spectrum(model, subject, analysis);
  if (analysis.until) validate_quantity(model, subject, "until", *analysis.until);
  if (analysis.type != AnalysisType::influence) return;
  subject.require(analysis.influence.has_value(), "influence", "needs a probe and one of its quantities");
  validate_quantity(model, subject, "influence", *analysis.influence);
  subject.check("influence", influence_fault(analysis.influence->quantity));
}

}  // namespace

const std::vector<std::string_view>& analysis_keys(AnalysisType type) {
  using Keys = std::vector<std::string_view>;
  static const std::array<Keys, 7> by_type{Keys{"loads"},
                                           {"loads", "imperfection"},
                                           {"loads", "until", "imperfection"},
                                           {"loads", "modes", "constant"},
                                           {"probe", "quantity"},
                                           {"modes", "mass", "g", "constant"},
                                           {"of", "direction", "spectrum", "damping"}};
  return by_type[static_cast<int>(type)];
}

Fault imperfection_fault(const Model& model, const Imperfection& imperfection) {
  const Analysis& source = model.analyses[imperfection.analysis];
  if (source.type != AnalysisType::buckling)
    return fmt::format(R"("{}" is of type {}, but only a buckling analysis has modes)", source.name,
                       analysis_type_names[static_cast<int>(source.type)]);
  if (imperfection.mode < 0 || imperfection.mode >= source.modes)
    return fmt::format(R"("{}" has no mode {}, since it has modes = {})", source.name, imperfection.mode + 1,
                       source.modes);
  return {};
}

Finding mass_fault(const Model& model, const Analysis& analysis) {
  if (analysis.mass == Loading(analysis.mass.size())) return KeyFault{"mass", "names no load case with a factor"};
  for (const Wall& wall : model.walls)
    if (!wall.is_shell())
      return KeyFault{"type", fmt::format(R"(wall "{}" has no plan, so boundary elements solve it, and those have no )"
                                          R"(mass; give it a plan, with method = "fe")",
                                          wall.name)};
  for (const PointLoad& load : model.point_loads)
    if (load.place.body.kind == BodyKind::pile && analysis.mass[load.load_case] != 0)
      return KeyFault{"mass", fmt::format(R"(case "{}" has a force on {}, but the ground and its piles have no mass; )"
                                          "put the force on a slab",
                                          model.cases[load.load_case].name, body_title(model, load.place.body))};
  return {};
}

Finding spectrum_fault(const Model& model, const Spectrum& spectrum) {
  if (const Analysis& source = model.analyses[spectrum.analysis]; source.type != AnalysisType::modal)
    return KeyFault{"of", fmt::format(R"("{}" is of type {}, but a spectrum combines the modes of a modal analysis)",
                                      source.name, analysis_type_names[static_cast<int>(source.type)])};
  if (spectrum.direction.isZero(0)) return KeyFault{"direction", "must not be zero"};
  if (const std::optional<int> normal = model.plane_normal; normal && spectrum.direction[*normal] != 0)
    return KeyFault{"direction", *out_of_plane_fault(model, *normal)};
  if (spectrum.points.size() < 2) return KeyFault{"spectrum", "needs at least two points [period, acceleration]"};
  if (spectrum.damping <= 0 || spectrum.damping >= 1)
    return KeyFault{"damping", "must lie between 0 and 1, as 0.05 does for 5 %"};
  return {};
}

Fault last_period_fault(std::span<const Vec2> points) {
  const Vec2& last = points.back();
  if (last.minCoeff() < 0) return "periods and accelerations must be at least 0";
  if (points.size() < 2 || last.x() > points[points.size() - 2].x()) return {};
  return fmt::format("the periods must ascend, but {} follows {}", last.x(), points[points.size() - 2].x());
}

Fault influence_fault(std::string_view quantity) {
  if (quantity.ends_with('1') || quantity.ends_with('2'))
    return "a principal value is not linear in the load, so it has no influence surface";
  if (quantity.ends_with("_top") || quantity.ends_with("_bottom"))
    return "a Wood-Armer moment is not linear in the load, so it has no influence surface";
  return {};
}

Fault envelope_count_fault(std::size_t count) {
  if (count <= limits::load_cases) return {};
  return fmt::format("there are more envelopes than the limit of {}", limits::load_cases);
}

Fault envelope_size_fault(std::size_t analyses) {
  if (analyses > 0) return {};
  return "names no analysis";
}

Fault last_enveloped_fault(const Model& model, std::span<const int> analyses) {
  const Analysis& analysis = model.analyses[analyses.back()];
  if (!analysis.is_static())
    return fmt::format("\"{}\" is of type {}, but an envelope takes linear, second-order and nonlinear analyses",
                       analysis.name, analysis_type_names[static_cast<int>(analysis.type)]);
  if (std::ranges::count(analyses, analyses.back()) > 1) return fmt::format("\"{}\" is named twice", analysis.name);
  return {};
}

void validate_analyses(const Model& model) {
  const Subject whole("model", 0);
  whole.require(!model.analyses.empty(), "analyses", "there are none; model::complete adds one for each load case");
  whole.check("analyses", count_fault(model.analyses.size(), model.limit(limits::load_cases), "analyses"));
  UniqueNames names("analysis");
  for (const Analysis& analysis : model.analyses) {
    const Subject subject("analysis", analysis.name, analysis.line);
    names.add(subject, analysis.name);
    validate_analysis(model, subject, analysis);
  }
  for (const Envelope& envelope : model.envelopes)
    names.add(Subject("envelope", envelope.name, envelope.line), envelope.name);
}

void validate_envelopes(const Model& model) {
  Subject("model", 0).check("envelopes", envelope_count_fault(model.envelopes.size()));
  for (const Envelope& envelope : model.envelopes) {
    const Subject subject("envelope", envelope.name, envelope.line);
    subject.check("analyses", envelope_size_fault(envelope.analyses.size()));
    for (std::size_t i = 0; i < envelope.analyses.size(); ++i) {
      subject.index("analyses", envelope.analyses[i], model.analyses.size(), "analysis");
      subject.check("analyses", last_enveloped_fault(model, std::span(envelope.analyses).first(i + 1)));
    }
  }
}

void validate_checks(const Model& model) {
  UniqueNames names("check");
  for (const ColumnCheck& check : model.checks) {
    const Subject subject("check", check.name, check.line);
    names.add(subject, check.name);
    subject.require(!check.members.empty() || !check.walls.empty(), "members", "the list is empty");
    subject.require(check.members.empty() || check.walls.empty(), "walls",
                    "a column is made of members or of walls, not of both");
    for (const int wall : check.walls) {
      subject.index("walls", wall, model.walls.size(), "wall");
      subject.require(model.walls[wall].is_shell(), "walls", "a core is made of walls with a plan");
    }
    for (const int member : check.members) {
      subject.index("members", member, model.members.size(), "member");
      subject.require(!model.members[member].is_bar(), "on", "a column that bends is made of beams, not of bars");
    }
    subject.index("analysis", check.analysis, model.analyses.size(), "analysis");
    subject.number("allowable_stress", check.allowable_stress, ranges::positive);
  }
}

}  // namespace socle::model
