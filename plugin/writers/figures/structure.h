#pragma once

#include <socle/plugin/writers/figures/drawing.h>
#include <socle/problems/model/connections.h>

#include <optional>
#include <vector>

/// The model as it was given: its bodies, supports and loads.
namespace socle::figure {

/// No figure draws more members than this.
inline constexpr std::size_t most_members = 12000;

/// Whether there are so many members or floors that members are drawn thin.
[[nodiscard]] bool is_dense(const model::Model& model);

/// All bodies. If `faint`, as the background of results.
void draw_bodies(Drawing& drawing, bool faint);
/// Those on one slab or wall, or else all.
void draw_supports(Drawing& drawing, std::optional<model::BodyRef> on = {});
/// Those on some slabs or walls, with the names of the cuts; or if there are none, all.
void draw_probes_and_cuts(Drawing& drawing, const std::vector<model::BodyRef>& on);
/// Those that cross a box of the plan, with their names above it and on its left.
void draw_grid_lines(Drawing& drawing, const Box& box);
/// The zones, ribs, columns, walls, piles and supports of a slab or wall, and its outline.
void draw_details(Drawing& drawing, const model::Connections& connections, model::BodyRef body);

/// The height that a figure of the whole model may take: `usual`, or more for many storeys.
[[nodiscard]] double height_for_storeys(const model::Model& model, double usual);
/// With a margin of ground round all that stands on it.
[[nodiscard]] std::vector<Vec3> extent_with_ground(const model::Model& model);

/// The whole model with its supports and probes.
[[nodiscard]] Figure model_figure(const model::Model& model);
/// The slabs and walls, in groups that one plan or elevation can show.
[[nodiscard]] std::vector<std::vector<model::BodyRef>> alike_plates(const model::Model& model,
                                                                    const model::Connections& connections);
/// Such a group in words.
[[nodiscard]] std::string subject_of(const model::Model& model, const std::vector<model::BodyRef>& alike);
/// One such group square on, with its probes and cuts.
[[nodiscard]] Figure plan_figure(const model::Model& model, const model::Connections& connections,
                                 const std::vector<model::BodyRef>& alike);
/// The layers of a continuum, with the slabs and piles in it.
[[nodiscard]] Figure ground_figure(const model::Model& model, int soil);
[[nodiscard]] Figure load_figure(const model::Model& model, int load_case);

}  // namespace socle::figure
