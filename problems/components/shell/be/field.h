#pragma once

#include <socle/problems/components/shell/be/response.h>
#include <socle/problems/components/shell/be/stencils.h>

#include <optional>
#include <vector>

namespace socle::shell::be {

/// A result at one place, as weights on the derivatives of the deflection.
struct Gauge {
  Stencil stencil;
  kirchhoff::Jet weights;

  /// Its value for the deflections 1, x and y.
  [[nodiscard]] Vec3 of_rigid() const;
  /// Its value under each column of the sources.
  [[nodiscard]] Vector of_columns(const Sources& sources, const Unknowns& unknowns, const Response& response) const;
};

/// The deflection of a slab for some amounts of its columns.
class Field {
 public:
  /// `rigid` is the 1, x and y of a further motion. For an influence surface, its source acts as a load.
  Field(const Sources& sources, const Unknowns& unknowns, const Response& response, Vector amounts, const Vec3& rigid,
        const Gauge* influence);

  [[nodiscard]] const Vector& amounts() const { return amounts_; }
  /// Where `rough`, it is for a picture or a scale.
  [[nodiscard]] kirchhoff::Jet jet(const Stencil& stencil, bool rough) const;
  /// From the first point of the stencil alone: by Taylor's series to the point `at`.
  [[nodiscard]] kirchhoff::Jet jet_from_beside(const Stencil& stencil, const Vec2& at) const;

 private:
  /// A cell near the point is halved toward it `depth` times.
  [[nodiscard]] kirchhoff::Jet jet(int face, const Spot& at, int depth) const;

  const Sources& sources_;
  const Response& response_;
  Vector amounts_;
  const Gauge* influence_;
  std::vector<Vec3> rigid_;                                               ///< for each face
  std::vector<std::vector<kirchhoff::Integrator::Distribution>> layers_;  ///< likewise
  std::vector<std::pair<const Cell*, Cell::Load>> cells_;
};

}  // namespace socle::shell::be
