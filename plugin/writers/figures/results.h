#pragma once

#include <socle/plugin/writers/figures/structure.h>
#include <socle/plugin/writers/sketch.h>
#include <socle/problems/model/rows.h>

#include <array>
#include <string>
#include <vector>

/// Figures of results.
namespace socle::figure {

/// A round factor that makes the displacements visible; 0 if there are none. `is_true_scale` keeps it at 1 where they
/// are large.
[[nodiscard]] double magnification(const model::Model& model, const Sketch& sketch, bool is_true_scale);
/// Points that enclose the model before and after it deforms.
[[nodiscard]] std::vector<Vec3> deformed_extent(const model::Model& model, const Sketch& sketch, double factor,
                                                bool with_soil);
[[nodiscard]] Figure deformed_figure(const model::Model& model, const Sketch& sketch, double factor,
                                     const std::string& caption);

/// The diagram of a section force along all members. In an envelope, that of both its bounds.
[[nodiscard]] Figure member_figure(const model::Model& model, const Sketch& sketch, const std::string& force);

/// The range of a field without its narrow peaks, which would leave one colour for all the rest.
[[nodiscard]] std::array<double, 2> usual_range(const std::vector<const Grid*>& grids, const std::string& field);
/// What is known of the least or the greatest value of a field, beyond the points that are drawn.
struct ContourEnd {
  bool is_left_out = false;
  bool is_infinite = false;
  std::optional<Extreme> peak;  ///< or that of its mean, if it is infinite
  std::string by;               ///< the analysis that governs an envelope
};
[[nodiscard]] Figure contour_figure(const model::Model& model, const model::Connections& connections, const Grid& grid,
                                    const std::string& field, const std::string& subject,
                                    const std::array<ContourEnd, 2>& ends);

/// The principal moments of a slab, or stresses of a wall.
[[nodiscard]] Figure cross_figure(const model::Model& model, const model::Connections& connections, const Grid& grid);
/// The way that loads take through a slab: its shear forces as arrows.
[[nodiscard]] Figure flow_figure(const model::Model& model, const model::Connections& connections, const Grid& grid);

/// Forces at places in plan, as discs of that area.
struct Disc {
  Vec3 at;
  double value;
};
[[nodiscard]] Figure disc_figure(const model::Model& model, const std::vector<Disc>& discs,
                                 const std::vector<model::BodyRef>& slabs, const std::string& caption);

/// What a field shows, for captions.
[[nodiscard]] std::string meaning_of(const std::string& field);

}  // namespace socle::figure
