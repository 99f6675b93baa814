// What the model leans on, and by about how much that shows here.
#include <fmt/format.h>
#include <socle/elements/soil/layers.h>
#include <socle/elements/soil/surface.h>
#include <socle/plugin/writers/report/sections.h>
#include <socle/problems/model/bodies.h>
#include <socle/problems/model/spans.h>

#include <algorithm>
#include <cmath>
#include <numbers>

namespace socle::report {
namespace {

constexpr double shear_share = 5.0 / 6;  // of a rectangle's area

std::string per_cent(double share) {
  if (share < 0.001) return "less than 0.1 %";
  return fmt::format("about {:.{}f} %", 100 * share, share < 0.03 ? 1 : 0);
}

/// The largest of some measure, and what has it.
struct Largest {
  double size = 0;
  std::string text;

  void offer(double other, const auto& describe) {
    if (other > size) *this = {other, describe()};
  }
};

class Idealisations {
 public:
  Idealisations(const model::Model& model, const model::Connections& connections, const Results& results)
      : model_(model), connections_(connections), results_(results), units_(model.units) {
    for (const AnalysisResult& result : results.analyses)
      if (has_state(result)) states_.push_back(&result);
  }

  [[nodiscard]] Table table() && {
    add_thin_plates(false);
    add_thin_plates(true);
    add_rigid_diaphragms();
    add_slender_members();
    add_bars();
    add_ground();
    add_vibration();
    add_first_order();
    if (!model_.members.empty() || !model_.slabs.empty() || !model_.walls.empty())
      add("Materials are elastic, and concrete is uncracked.",
          "Not estimated. Cracking and creep can multiply the deflections of concrete, and move force toward the "
          "stiffer parts.");
    return std::move(table_);
  }

 private:
  void add(std::string what, std::string size) { table_.rows.push_back({std::move(what), std::move(size)}); }
  [[nodiscard]] std::string length(double value) const { return units_.amount(two_digits(value), Dimension::length); }
  [[nodiscard]] static double two_digits(double value) { return std::stod(fmt::format("{:.1e}", value)); }

  /// Shear adds the moment sum (mx + my) / (1 + nu) over the shear stiffness, which is exact for a hinged polygon
  /// (Wang).
  void add_thin_plates(bool of_rafts) {
    Largest largest;
    for (const AnalysisResult* result : states_)
      for (const BodyPeaks& body : result->state.peaks) {
        if (body.kind != model::BodyKind::slab || (body.find("soil_pressure_mean") != nullptr) != of_rafts) continue;
        const auto range = [&body](const char* name) {
          const FieldPeaks* field = body.find(name);
          return field == nullptr ? 0 : field->max.value.value - field->min.value.value;
        };
        if (body.find("uz") == nullptr) continue;
        const FieldPeaks& deflection = *body.find("uz");
        const model::Slab& slab = model_.slabs[deflection.min.body];
        const double extra = (range("mx_mean") + range("my_mean")) / (1 + slab.material.nu) /
                             (shear_share * slab.material.shear_modulus() * slab.thickness);
        const double whole = std::max(deflection.max.value.value, -deflection.min.value.value);
        largest.offer(extra, [&] {
          return fmt::format(
              R"(Shear would add up to {} to the deflection of "{}" in "{}": {} of its largest, and {} of the difference across it.{})",
              length(extra), body.name, result->name, per_cent(extra / whole), per_cent(extra / range("uz")),
              extra > 0.15 * range("uz") ? " It is too thick for this theory to give its moments closely." : "");
        });
      }
    if (largest.size > 0)
      add(fmt::format("{} are thin plates, rigid in shear.", of_rafts ? "Rafts" : "Slabs"), largest.text);
  }

  /// The greatest horizontal force that any floor hands on.
  [[nodiscard]] static double force_on_a_floor(const Snapshot& state) {
    std::vector<Vec2> shears;
    for (const Record& record : state.records)
      if (record.path.starts_with("storeys/") && record.values.find("shear_x") != nullptr)
        shears.emplace_back(record.values.find("shear_x")->value, record.values.find("shear_y")->value);
    if (shears.empty()) return state.applied.force.head<2>().norm();
    double force = shears.back().norm();
    for (std::size_t i = 1; i < shears.size(); ++i) force = std::max(force, (shears[i] - shears[i - 1]).norm());
    return force;
  }

  /// As a deep beam that spans the slab's length.
  void add_rigid_diaphragms() {
    Largest flexibility;
    for (const model::Slab& slab : model_.slabs) {
      if (slab.is_elastic || slab.soil || slab.copy > 0) continue;
      const Box box = slab.region().bounds();
      const double span = (box.high - box.low).maxCoeff();
      const double depth = slab.region().area() / span;
      flexibility.offer(5 * std::pow(span / depth, 3) / (32 * slab.material.E * slab.thickness) +
                            span / (8 * shear_share * slab.material.shear_modulus() * slab.thickness * depth),
                        [&slab] { return slab.name; });
    }
    const bool has_ribs = std::ranges::any_of(
        connections_.shells, [](const model::Shell& shell) { return !shell.plate.is_elastic && !shell.ribs.empty(); });
    Largest largest;
    for (const AnalysisResult* result : states_) {
      const Vec3& load = result->state.applied.force;
      if (load.head<2>().norm() <= 1e-6 * load.norm()) continue;
      double sway = 0;
      for (const BodyPeaks& body : result->state.peaks)
        for (const FieldPeaks& field : body.fields)
          if (body.kind == model::BodyKind::slab && (field.quantity == "ux" || field.quantity == "uy"))
            sway = std::max({sway, field.max.value.value, -field.min.value.value});
      const double bow = flexibility.size * force_on_a_floor(result->state);
      largest.offer(bow, [&] {
        return fmt::format(
            R"(Spanning its length, "{}" would bow by {} in "{}"{}.)", flexibility.text, length(bow), result->name,
            sway > 1e-12 * model_.size ? fmt::format(", {} of the greatest sway", per_cent(bow / sway)) : "");
      });
    }
    if (largest.size > 0 || (flexibility.size > 0 && (has_ribs || !model_.members.empty())))
      add("Floors are rigid in their plane.",
          fmt::format("{}{}", largest.size > 0 ? largest.text : "No analysis loads them in that plane.",
                      has_ribs ? R"( Ribs in them cannot stretch; membrane = "elastic" lets them.)" : ""));
  }

  /// 12 EI / (G A L^2) is what shear adds to a span that is bent in double curvature.
  void add_slender_members() {
    Largest largest;
    for (const model::Span& span : model::spans_of(model_, connections_)) {
      const model::Member& member = model_.members[span.member];
      if (member.is_bar()) continue;
      const beam::SectionProperties section = member.sections.properties_at((span.ends[0] + span.ends[1]) / 2);
      const double length = (span.ends[1] - span.ends[0]) * member.axis.length();
      const double inertia = std::max(section.Az > 0 ? 0 : section.Iy, section.Ay > 0 ? 0 : section.Iz);
      const double share = 12 * member.material.E * inertia /
                           (shear_share * member.material.shear_modulus() * section.A * length * length);
      largest.offer(share, [&] {
        return fmt::format(
            R"(Shear would add up to {} to the deflection of the stoutest span, in "{}", and more if it has a thin web. Ay and Az put it in.)",
            per_cent(share), member.name);
      });
    }
    if (largest.size > 0) add("Members are rigid in shear.", largest.text);
  }

  void add_bars() {
    if (std::ranges::none_of(model_.members, &model::Member::is_bar)) return;
    Largest largest;
    for (const AnalysisResult* result : states_)
      for (const BarForce& bar : result->state.bars)
        largest.offer(bar.euler_share, [&] {
          return fmt::format(R"("{}" reaches {} of its Euler load in "{}". )", model_.members[bar.member].name,
                             per_cent(bar.euler_share), result->name);
        });
    const auto unknown = std::ranges::find_if(model_.members, [](const model::Member& member) {
      const beam::SectionProperties section = member.sections.properties_at(0.5);
      return member.is_bar() && member.kind != model::MemberKind::tie && section.Iy * section.Iz == 0;
    });
    if (unknown != model_.members.end())
      largest.text +=
          fmt::format(R"(The buckling of "{}" is not checked, since its section has no Iy and Iz. )", unknown->name);
    add("Bars are pinned at every joint, and stay straight.",
        largest.text + "Loads across them go to their ends, so their own bending is left out.");
  }

  void add_vibration() {
    if (std::ranges::none_of(model_.analyses, &model::Analysis::is_dynamic) || model_.soils.empty()) return;
    add("In vibration the ground has its static stiffness, and no mass or damping of its own.",
        "Not estimated. Soil is stiffer at small strains than under lasting loads, and a raft that heaves loses much "
        "energy to it.");
  }

  [[nodiscard]] std::string sideways_text() const {
    Largest largest;
    for (const AnalysisResult* result : states_) {
      const Vec3& load = result->state.applied.force;
      if (load.z() < 0 && load.head<2>().norm() > 1e-6 * load.norm())
        largest.offer(-load.head<2>().norm() / load.z(), [&] {
          return fmt::format(
              R"( The ground is held against the {} of "{}", {} of its weight, without sliding and without bending a pile.)",
              units_.amount(load.head<2>().norm(), Dimension::force), result->name,
              per_cent(-load.head<2>().norm() / load.z()));
        });
    }
    return largest.text;
  }

  void add_ground() {
    for (int i = 0; i < std::ssize(model_.soils); ++i) {
      const model::Soil& soil = model_.soils[i];
      const bool has_slabs = std::ranges::count(model_.slabs, std::optional(i), &model::Slab::soil) > 0;
      if (soil.is_winkler())
        add(fmt::format(R"(Soil "{}" is a bed of springs.)", soil.name),
            "Not estimated. It spreads no load, so a uniform load bends nothing." +
                (soil.is_bonded ? "" : sideways_text()));
      if (!has_slabs) continue;
      if (soil.is_bonded)
        add(fmt::format(R"(The contact with soil "{}" is bonded, at the slab's mid-plane.)", soil.name),
            "Not estimated. It never slides or lifts off, and the shear has no lever to the slab's underside.");
      if (soil.is_winkler()) continue;
      add_burial(i);
      if (soil.is_bonded) continue;
      // A rigid disc that is bonded to a half-space is stiffer by this factor than a smooth one (Mossakovskii).
      const double nu = std::min(soil.strata.front().elastic.nu, 0.4999);
      const double stiffening = (1 - nu) * std::log(3 - 4 * nu) / (1 - 2 * nu);
      add(fmt::format(R"(The contact with soil "{}" is smooth.)", soil.name),
          fmt::format("Full bond would take {} off the settlement of a stiff raft on deep ground.{}",
                      per_cent(1 - 1 / stiffening), sideways_text()));
    }
    const auto is_bonded = [this](const model::PileGroup& group) { return model_.soils[group.soil].is_bonded; };
    if (!std::ranges::all_of(model_.piles, is_bonded))
      add("Piles in smooth contact are bars, whose sections stay level.",
          R"(They take no shear or moment; contact = "bonded" gives them both.)");
    if (std::ranges::any_of(model_.piles, is_bonded))
      add("Bonded piles are beams with rigid sections, in soil that neither yields nor opens a gap.",
          "Rigid sections cost about 1 %, or 3 % where the pile is only a hundred times as stiff as the soil. Real "
          "soil "
          "yields near the surface under a large shear, which increases sway and moments.");
  }

  /// For the buried slab that gains most from the soil above it, as a circle of its area.
  void add_burial(int index) {
    const model::Soil& soil = model_.soils[index];
    Largest largest;
    for (const model::Slab& slab : model_.slabs) {
      const double depth = soil.z - slab.z;
      if (slab.soil != index || depth <= model_.reach()) continue;
      const double radius = std::sqrt(slab.region().area() / std::numbers::pi);
      const double more =
          soil::Surface(soil::strata_below(soil.strata, depth + model_.reach())).circle_settlement(radius) /
              soil::Surface(soil.strata, {depth, depth}).circle_settlement(radius) -
          1;
      largest.offer(more, [&] {
        return fmt::format(R"(In an open excavation, slab "{}" would settle about {} more.)", slab.name,
                           per_cent(more));
      });
    }
    if (!largest.text.empty())
      add(fmt::format(R"(Soil "{}" stays in place above the slabs below its surface, and holds on to them.)",
                      soil.name),
          largest.text);
  }

  void add_first_order() {
    if (model_.members.empty() && model_.walls.empty()) return;
    if (std::ranges::none_of(states_,
                             [](const AnalysisResult* result) { return result->type == model::AnalysisType::linear; }))
      return;
    Largest largest{0, "Not estimated. A buckling analysis would give its size."};
    for (const AnalysisResult& result : results_.analyses)
      if (!result.factors.empty() && result.factors[0].value > 0)
        largest.offer(1 / result.factors[0].value, [&] {
          const double factor = result.factors[0].value;
          return factor <= 1
                     ? fmt::format(R"(The structure buckles below the loads of "{}".)", result.name)
                     : fmt::format(
                           R"(Under the loads of "{}", which buckle it at {} times, second order adds {} to a sway of that shape.)",
                           result.name, rounded(factor), per_cent(1 / (factor - 1)));
        });
    add("Linear analyses take equilibrium on the undeformed structure.", largest.text);
  }

  const model::Model& model_;
  const model::Connections& connections_;
  const Results& results_;
  Units units_;
  std::vector<const AnalysisResult*> states_;
  Table table_{"", {{"idealisation"}, {"its size in this model"}}};
};

}  // namespace

std::string idealisation_table(const model::Model& model, const model::Connections& connections,
                               const Results& results) {
  return Idealisations(model, connections, results).table().html();
}

}  // namespace socle::report
