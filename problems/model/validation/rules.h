#pragma once

#include <socle/problems/model/locator.h>
#include <socle/problems/model/model.h>
#include <socle/problems/model/validation/ranges.h>

#include <functional>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

/// The rules on the meaning of a model. `validate` applies them all. The reader applies each as it reads, so that it
/// can name the line and key, and go on to find further mistakes. They take indices and single numbers to be in range.
namespace socle::model {

/// A fault of a thing, at one of its keys.
struct KeyFault {
  std::string_view key;  ///< as in the model file; empty for the thing as a whole
  std::string cause;
  std::optional<std::size_t> item;  ///< the hole or zone
};
using Finding = std::optional<KeyFault>;

/// Gets the index of the thing to blame among those of its kind, and must throw.
using Refuse = std::function<void(int index, const std::string& cause)>;

// member_rules.cc
/// The dimensions or properties that a section of this shape must have.
[[nodiscard]] const std::vector<std::string_view>& needed_section_keys(beam::SectionShape shape);
[[nodiscard]] std::vector<std::string_view> allowed_section_keys(beam::SectionShape shape);
[[nodiscard]] Fault beam_section_fault(const beam::Section& section);
[[nodiscard]] Finding proportions_fault(const beam::Section& section);
using Stations = std::span<const beam::SectionProfile::Station>;
/// Of the last station, given those before it. `section` is how the message names its section.
[[nodiscard]] Fault last_station_fault(Stations stations, std::string_view section);
[[nodiscard]] Fault station_ends_fault(Stations stations);
[[nodiscard]] Finding member_fault(const Model& model, const Member& member);
/// With `plane_normal`, a load or settlement on a member must not leave the plane.
[[nodiscard]] Fault out_of_plane_fault(const Model& model, int dof);

// shape_rules.cc
[[nodiscard]] Fault bulge_fault(double bulge);
[[nodiscard]] Fault edge_count_fault(const Shape& shape);
/// The edge of the region's boundary along which the part runs, if any.
[[nodiscard]] const Edge* boundary_under(const Edge& part, const Region& region, double tolerance);
/// Whether the part runs along the boundary with the region on its right.
[[nodiscard]] bool runs_against_boundary(const Edge& part, const Region& region, double tolerance);
/// The edge must stay on the slab or wall `on`, of which `region` is the part near it.
[[nodiscard]] Fault leaving_fault(const Model& model, BodyRef on, const Region& region, const Edge& edge,
                                  double tolerance);

// plate_rules.cc
[[nodiscard]] Fault own_mesh_fault(Method method);
[[nodiscard]] Finding slab_fault(const Model& model, const Slab& slab);
[[nodiscard]] Finding wall_fault(const Model& model, const Wall& wall);
void refuse_overlapping_plates(const Model& model, const Locator& locator, BodyKind kind, const Refuse& refuse);

// plan_rules.cc
[[nodiscard]] Fault plan_fault(const std::vector<Vec2>& plan, double tolerance);
/// The edges of a wall's outline at which its closed plan meets itself.
[[nodiscard]] std::vector<int> seam_edges(const Wall& wall);
/// Of the outline and its holds, given a sound plan.
[[nodiscard]] Finding elevation_fault(const Wall& wall, double tolerance);
/// Walls with a plan may cross, but not share an area.
void refuse_overlapping_panels(const Model& model, const Locator& locator, const Refuse& refuse);

// ground_rules.cc
[[nodiscard]] Fault layer_fault(const soil::Layer& layer, std::size_t index, std::size_t count);
[[nodiscard]] Fault layering_fault(const Soil& soil);
[[nodiscard]] Fault pile_soil_fault(const Soil& soil);
[[nodiscard]] Finding contact_fault(const Soil& soil);
[[nodiscard]] Finding founding_fault(const Soil& soil, const Slab& slab, double reach);
[[nodiscard]] Fault pile_head_fault(const Soil& soil);
/// Of a pile that starts at `depth`.
[[nodiscard]] Fault pile_length_fault(const Soil& soil, double length, double depth = 0);
void refuse_overlapping_piles(const Model& model, const Refuse& refuse);

// support_rules.cc
[[nodiscard]] Fault support_name_fault(const std::string& name, bool is_of_a_body);
[[nodiscard]] Fault held_body_fault(const Model& model, BodyRef on);
[[nodiscard]] Fault held_line_fault(BodyKind kind);
[[nodiscard]] Fault held_dof_fault(const Model& model, BodyRef on, int dof);
[[nodiscard]] Fault restraints_fault(const Restraints& stiffness);
[[nodiscard]] Fault moved_dof_fault(const Support& support, int dof);
[[nodiscard]] Fault column_fault(const Model& model, const ColumnSize& column);
/// Of a support at places of a slab.
[[nodiscard]] Fault tilt_fault(const Support& support);
/// Of a support at places of a wall. The key is "at" or none.
[[nodiscard]] Finding bearing_fault(const Model& model, const Locator& locator, const Support& support);
void refuse_coincident_supports(const Model& model, const Refuse& refuse);

// load_rules.cc
/// Of a component, numbered as the dofs, that is not zero.
[[nodiscard]] Fault carried_fault(const Model& model, BodyRef on, int dof);
[[nodiscard]] Fault point_carrier_fault(BodyRef on);
[[nodiscard]] Fault line_carrier_fault(const Model& model, BodyRef on);
[[nodiscard]] Finding pressure_carrier_fault(const Model& model, const PressureLoad& load, bool has_over);
/// Of a load on a member. Also throws InputError for an expression that is not finite there.
[[nodiscard]] Finding temperature_fault(const Model& model, const TemperatureLoad& load);
[[nodiscard]] Fault loaded_range_fault(const Model& model, const LineLoad& load);
[[nodiscard]] Fault normal_load_fault(const Locator& locator, const LineLoad& load, double tolerance);
[[nodiscard]] Fault loaded_area_fault(const Model& model, const Locator& locator, const Region& over, BodyRef on);
[[nodiscard]] Fault self_weight_fault(const Model& model);
[[nodiscard]] std::optional<std::string> loaded_area_warning(const Model& model, const Region& over, BodyRef on);
[[nodiscard]] std::optional<std::string> self_weight_warning(const Model& model);

// analysis_rules.cc
/// The keys that an analysis of this type takes, besides its name and type.
[[nodiscard]] const std::vector<std::string_view>& analysis_keys(AnalysisType type);
/// Of a modal analysis.
[[nodiscard]] Finding mass_fault(const Model& model, const Analysis& analysis);
[[nodiscard]] Finding spectrum_fault(const Model& model, const Spectrum& spectrum);
/// Of the last of the points of a spectrum.
[[nodiscard]] Fault last_period_fault(std::span<const Vec2> points);
[[nodiscard]] Fault imperfection_fault(const Model& model, const Imperfection& imperfection);
[[nodiscard]] Fault influence_fault(std::string_view quantity);
[[nodiscard]] Fault envelope_count_fault(std::size_t count);
[[nodiscard]] Fault envelope_size_fault(std::size_t analyses);
/// Of the last of an envelope's analyses, given those before it.
[[nodiscard]] Fault last_enveloped_fault(const Model& model, std::span<const int> analyses);

// output_rules.cc
[[nodiscard]] Finding cut_fault(const Model& model, const Locator& locator, const Cut& cut);
/// Whether a level passes through a member or wall, or along its foot.
[[nodiscard]] bool is_cut_at(const Model& model, BodyRef body, double z);
[[nodiscard]] Finding level_cut_fault(const Model& model, const LevelCut& cut);
/// Of a `mesh.size` that is given.
[[nodiscard]] Fault element_size_fault(const Model& model);
void refuse_too_many_divisions(const Model& model);

}  // namespace socle::model
