#pragma once

#include <socle/problems/components/shell/columns.h>
#include <socle/problems/components/shell/landmarks.h>
#include <socle/problems/components/shell/loads.h>
#include <socle/problems/components/shell/quantities.h>

#include <string_view>
#include <vector>

namespace socle::shell {

/// What theory says of the results at one point, where a discretisation would only creep toward it.
struct Limits {
  Kind infinite_from = Kind::direction;  ///< this kind and the later ones are infinite; `direction` for none
  std::string_view cause;
  bool moments_vanish = false;
  bool shear_vanishes = false;

  [[nodiscard]] bool is_infinite(Kind kind) const {
    return infinite_from != Kind::direction && (kind == Kind::direction ? Kind::moment : kind) >= infinite_from;
  }
};

/// The places at which results are infinite under one loading.
class Singularities {
 public:
  /// Point forces up to `negligible` count as none. Unless the slab `bends`, its corners do nothing.
  Singularities(const Plan& plan, const std::vector<Landmark>& landmarks, const Loads& loads, const Columns& columns,
                const Solution& solution, double negligible, bool bends);

  [[nodiscard]] Limits at(const Vec2& point) const;

  /// Whether the point is far enough from them for a value of this kind to set the scale of errors.
  [[nodiscard]] bool is_clear(const Vec2& point, Kind kind) const;

  /// Appends those at which moments or shear forces are infinite.
  void list(std::vector<field::Singularity>& all) const;

 private:
  struct Place {
    Vec2 at;
    Motion force = Motion::Zero();
    Vec2 line_ends = Vec2::Zero();  ///< the sum over line forces that end here of intensity times direction
    double line_size = 0;
    const Landmark* landmark = nullptr;
    Limits limits;
    double radius = 0;
  };

  Place& place_at(const Vec2& at);
  void add_line_ends(const Edge& path, double at_start, double at_end);
  void add_actions(const Loads& loads, const Columns& columns, const Solution& solution);
  [[nodiscard]] Limits limits_at(const Place& place, double negligible, bool bends) const;
  void set_radii();

  const Plan& plan_;
  std::vector<Place> places_;
  BoxIndex index_;
  BoxIndex surroundings_;
};

}  // namespace socle::shell
