#pragma once

#include <socle/problems/components/frame/layout.h>
#include <socle/problems/model/heating.h>

#include <vector>

namespace socle::frame {

/// Turns the model's members and their distributed loads into those of beam elements.
class Members {
 public:
  explicit Members(const model::Model& model);

  /// Throws InputError if a load on the cell cannot be integrated.
  [[nodiscard]] beam::Element element(const Cell& cell) const;

  /// Those that resolve the section and the loads along a cell.
  [[nodiscard]] beam::Panels panels(const Cell& cell) const;

  [[nodiscard]] beam::FreeStrain free_strain(const Cell& cell, const model::Loading& loading) const;
  /// With the factors `masses`, the downward loads are masses. Empty if there are none.
  [[nodiscard]] beam::Density density(const Cell& cell, const model::Loading& masses) const;

  /// Empty if nothing acts on the cell.
  [[nodiscard]] beam::Intensity intensity(const Cell& cell, const model::Loading& loading) const;

  /// The load on a rib under these values of `Cell::rib_forces`. It acts on the axis, and so off the centroid.
  [[nodiscard]] beam::Intensity rib_intensity(const Cell& cell, const model::Shell& shell, Vector forces) const;

 private:
  /// Per volume.
  [[nodiscard]] double own_weight(const model::Member& member, const model::Loading& loading) const;

  const model::Model& model_;
  std::vector<model::Heating> heatings_;
  std::vector<std::vector<const model::LineLoad*>> loads_;
};

}  // namespace socle::frame
