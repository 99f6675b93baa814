#include <fmt/format.h>
#include <socle/problems/components/frame/members.h>
#include <socle/problems/model/errors.h>

#include <cmath>

namespace socle::frame {
namespace {

/// The parameter along a cell of a fraction of its member.
double within(const Cell& cell, double fraction) { return (fraction - cell.span[0]) / (cell.span[1] - cell.span[0]); }

/// An arc through the centroids is concentric with the axis.
double centroid_length(const model::Member& member, const Cell& cell) {
  const Vec3 chord = cell.ends[1] - cell.ends[0];
  const double stretch = (chord + arm_of(member, cell.span[1]) - arm_of(member, cell.span[0])).norm() / chord.norm();
  return stretch * (cell.span[1] - cell.span[0]) * member.axis.length();
}

std::function<Vec6(double)> compliance_along(const model::Member& member, const Cell& cell) {
  const auto compliance = [&member, span = cell.span](double t) {
    // At its ends a cell keeps its own side of a step.
    const double fraction = span[0] + std::clamp(t, 1e-9, 1 - 1e-9) * (span[1] - span[0]);
    return beam::section_compliance(member.sections.properties_at(fraction), member.material.E,
                                    member.material.shear_modulus());
  };
  if (member.sections.is_uniform()) return [everywhere = compliance(0.5)](double /*t*/) { return everywhere; };
  return compliance;
}

bool covers(const model::LineLoad& load, double fraction) {
  return load.range[0] <= fraction && fraction <= load.range[1];
}

void resolve_load(const model::Member& member, const Cell& cell, const model::LineLoad& load, beam::Panels& panels) {
  for (const double end : load.range) panels.cut(within(cell, end));
  for (const model::Expression& component : load.intensity) {
    if (component.is_constant()) continue;
    // A first look at close spacing, so that a short load is not stepped over.
    const int looks = static_cast<int>(std::ceil(16 * (cell.span[1] - cell.span[0])));
    for (int i = 1; i < looks; ++i) panels.cut(static_cast<double>(i) / looks);
    const auto value = [&](double t) {
      return covers(load, cell.fraction(t)) ? component(member.axis.point(cell.fraction(t))) : 0;
    };
    if (!panels.resolve(value))
      throw InputError(load.line, fmt::format("line: the formula cannot be integrated along member \"{}\"; it is "
                                              "unbounded there, or varies too fast",
                                              member.name));
  }
}

}  // namespace

Members::Members(const model::Model& model)
    : model_(model), heatings_(model::heatings(model, model::BodyKind::member)), loads_(model.members.size()) {
  for (const model::LineLoad& load : model.line_loads)
    if (load.on.kind == model::BodyKind::member) loads_[load.on.index].push_back(&load);
}

beam::Element Members::element(const Cell& cell) const {
  const model::Member& member = model_.members[cell.member];
  const double start = cell.span[0];
  const double part = cell.span[1] - start;
  beam::Centerline line{cell.ends[0] + arm_of(member, start), cell.ends[1] + arm_of(member, cell.span[1]),
                        centroid_length(member, cell)};
  line.axes = [&member, start, part](double t) { return member.axis.axes(start + t * part); };
  line.compliance = compliance_along(member, cell);
  line.panels = panels(cell);
  return beam::Element(std::move(line));
}

beam::Panels Members::panels(const Cell& cell) const {
  const model::Member& member = model_.members[cell.member];
  const auto compliance = compliance_along(member, cell);
  beam::Panels panels;
  for (const auto& station : member.sections.stations()) panels.cut(within(cell, station.at));
  for (int i = 0; i < (cell.is_bar ? 1 : 6) && !member.sections.is_uniform(); ++i)
    if (!panels.resolve([&](double t) { return compliance(t)[i]; }))
      throw InputError(member.line, fmt::format("section: member \"{}\" tapers too sharply", member.name));
  for (const model::LineLoad* load : loads_[cell.member]) resolve_load(member, cell, *load, panels);
  return panels;
}

beam::FreeStrain Members::free_strain(const Cell& cell, const model::Loading& loading) const {
  const auto [stretch, curvature] = heatings_[cell.member].under(loading);
  return (beam::FreeStrain() << stretch, 0, 0, 0, curvature, 0).finished();
}

double Members::own_weight(const model::Member& member, const model::Loading& loading) const {
  double weight = 0;
  for (std::size_t i = 0; i < loading.size(); ++i)
    weight += loading[i] * model_.cases[i].self_weight * member.material.weight;
  return weight;
}

beam::Density Members::density(const Cell& cell, const model::Loading& masses) const {
  const model::Member& member = model_.members[cell.member];
  beam::Intensity load = intensity(cell, masses);
  if (!load) return {};
  return [&member, &cell, load = std::move(load), own = own_weight(member, masses)](double t) {
    const beam::SectionProperties section = member.sections.properties_at(cell.fraction(t));
    return Vec2(-load(t)[2], own * (section.Iy + section.Iz));
  };
}

beam::Intensity Members::intensity(const Cell& cell, const model::Loading& loading) const {
  const model::Member& member = model_.members[cell.member];
  const double weight = own_weight(member, loading);
  std::vector<std::pair<const model::LineLoad*, double>> acting;
  for (const model::LineLoad* load : loads_[cell.member])
    if (loading[load->load_case] != 0) acting.emplace_back(load, loading[load->load_case]);
  if (weight == 0 && acting.empty()) return {};
  return [&member, &cell, weight, acting](double t) {
    const double fraction = cell.fraction(t);
    const Vec3 at = member.axis.point(fraction);
    Vec6 value = Vec6::Zero();
    if (weight != 0) value[2] = -weight * member.sections.properties_at(fraction).A;
    for (const auto& [load, factor] : acting)
      for (int i = 0; i < 3 && covers(*load, fraction); ++i) value[i] += factor * load->intensity[i](at);
    return value;
  };
}

beam::Intensity Members::rib_intensity(const Cell& cell, const model::Shell& shell, Vector forces) const {
  const model::Member& member = model_.members[cell.member];
  forces /= centroid_length(member, cell);
  return [&member, &cell, &shell, forces = std::move(forces)](double t) {
    const Vec3 tangent = member.axis.axes(cell.fraction(t)).col(0);
    Vec6 value = Vec6::Zero();
    for (int i = 0; const LineMotion motion : rib_motions(shell))
      for (int order = 0; order < FrameComponent::rib_terms; ++order)
        value += forces[i++] * legendre_shape(order, t) * unit_line_load(motion, tangent, shell.frame.normal());
    value.tail<3>() -= cross(arm_of(member, cell.fraction(t)), Vec3(value.head<3>()));
    return value;
  };
}

}  // namespace socle::frame
