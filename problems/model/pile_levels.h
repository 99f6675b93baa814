#pragma once

#include <socle/problems/model/model.h>

#include <optional>

/// Where a pile begins. These need no `model.size`.
namespace socle::model {

/// The slab that a pile of this soil joins: the lowest over its axis. Below the surface, one on another soil is none.
[[nodiscard]] std::optional<int> slab_on_pile(const Model& model, int soil, const Vec2& at);

struct PileLevels {
  double top;   ///< from which its length counts: the surface, or a slab below that
  double head;  ///< in bonded soil it reaches up to a cap above the ground
};
[[nodiscard]] PileLevels pile_levels(const Model& model, int soil, const Vec2& at);

}  // namespace socle::model
