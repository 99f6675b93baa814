#pragma once

#include <socle/problems/model/model.h>

#include <string>
#include <string_view>
#include <vector>

/// Questions about the bodies of a model, whatever their kind.
namespace socle::model {

inline constexpr std::array<std::string_view, 5> body_kind_names{"member", "slab", "wall", "soil", "pile"};

[[nodiscard]] std::vector<BodyRef> all_bodies(const Model& model);
[[nodiscard]] const std::string& body_name(const Model& model, BodyRef body);
/// Its number among the bodies under its name, from 0.
[[nodiscard]] int copy_number(const Model& model, BodyRef body);
/// All bodies under its name, in order.
[[nodiscard]] std::vector<BodyRef> copies_of(const Model& model, BodyRef body);
/// Whether it is a wall with a plan.
[[nodiscard]] bool is_shell_wall(const Model& model, BodyRef body);
[[nodiscard]] bool is_bonded_pile(const Model& model, BodyRef body);
/// As messages name it: slab "floor", or if it is one of several under that name, slab "floors" (z = 7).
[[nodiscard]] std::string body_title(const Model& model, BodyRef body);

/// The results that a probe on the body carries.
[[nodiscard]] std::vector<std::string_view> body_quantities(const Model& model, BodyRef body);

/// Those that it carries besides in a static analysis: the means over a disc, on a slab or a wall.
[[nodiscard]] std::vector<std::string> mean_quantities(const Model& model, BodyRef body);
/// The results that have peaks on the body.
[[nodiscard]] std::vector<std::string> peak_quantities(const Model& model, BodyRef body);

/// The diagonal of the box round all bodies. A soil has no extent, so with soils alone, that round loads and probes.
[[nodiscard]] double model_size(const Model& model);

/// Between global points and the plane of a slab, wall, soil surface or pile heads.
[[nodiscard]] Vec3 from_plane(const Model& model, BodyRef body, const Vec2& point);
[[nodiscard]] Vec2 to_plane(const Model& model, BodyRef body, const Vec3& point);
/// The same for any of those but a wall with a plan.
[[nodiscard]] Vec2 to_plane(BodyRef body, const Vec3& point);

/// The area of a slab or wall, in its plane.
[[nodiscard]] Region body_region(const Model& model, BodyRef body);

/// Of a member, slab or wall.
[[nodiscard]] const Material& material_of(const Model& model, BodyRef body);

}  // namespace socle::model
