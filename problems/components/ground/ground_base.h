#pragma once

#include <socle/meshes/triangle_mesh.h>
#include <socle/problems/components/ground/bare_loads.h>
#include <socle/problems/components/traces.h>

#include <optional>
#include <utility>
#include <vector>

namespace socle::ground {

/// What all soils have: pressures on the bare ground, probes on the surface, and a picture of the trough.
class GroundBase : public GroundComponent {
 public:
  void add_influence_load(const model::ProbeQuantity& source, Vector& forces) const override;
  void read_probes(const Solution& solution, bool with_scales, std::vector<Values>& probes) const override;
  void report(const Solution& solution, Snapshot& snapshot) const override;
  void draw(const Solution& solution, Picture& picture) const override;
  [[nodiscard]] bool refines() const override;
  [[nodiscard]] Wrench applied(const model::Loading& loading) const override;
  /// Its sheet is the rectangle round the loads on the bare ground, if there are any.
  [[nodiscard]] std::optional<field::Outlook> outlook(const Solution& solution) const override;
  [[nodiscard]] field::Sheet field_sheet() const override;
  [[nodiscard]] field::PlaneField plane_field(const Solution& solution) const override;
  [[nodiscard]] double uz_at(const Solution& solution, const Vec2& at) const final {
    return displacement_at(solution, at).z();
  }

 protected:
  GroundBase(const Setting& setting, int index);

  /// Of its surface. A soil in smooth contact moves only vertically.
  [[nodiscard]] virtual Vec3 displacement_at(const Solution& solution, const Vec2& at) const = 0;
  /// The same for a picture, which may be rougher.
  [[nodiscard]] virtual Eigen::Matrix3Xd drawn_displacements(const Solution& solution,
                                                             const std::vector<Vec2>& points) const;
  /// Adds the functional that gives the part of that which depends on the unknowns, times these weights.
  virtual void add_displacement_form(const Vec2& at, const Vec3& weights, Vector& forces) const = 0;
  /// The rest of it, under a unit downward force on the ground at `force`.
  [[nodiscard]] virtual Vec3 direct_displacement(const Vec2& at, const Vec2& force) const = 0;

  /// All the points at which probes ask for `displacement_at`.
  [[nodiscard]] std::vector<Vec2> gauged_points() const;
  /// The box round all that loads the soil or is measured on it, with the margin that the picture shows.
  [[nodiscard]] std::optional<Box> site() const;
  /// The first slab on its surface that covers part of the load's area.
  [[nodiscard]] std::optional<int> slab_over(const BareLoad& load) const;

  struct Footing {
    int slab;
    Region region;
    bool is_buried;
  };

  int index_;
  const model::Soil& soil_;
  std::vector<Footing> footings_;  ///< the slabs that rest on it
  std::vector<BareLoad> loads_;

 private:
  /// A probe's slopes are central differences, over a step that is small beside its distance from any edge.
  struct Gauge {
    int probe;
    Vec2 at;
    double step;  ///< 0 on an edge
  };
  /// The points and the weights of their displacements that give a dof. In smooth contact ux, uy and rz have none.
  using Rule = std::vector<std::pair<Vec2, Vec3>>;
  [[nodiscard]] Rule rule_for(const Gauge& gauge, int dof) const;

  [[nodiscard]] std::vector<Region> loaded_regions(bool with_buried = true) const;
  [[nodiscard]] Rule source_rule(const model::ProbeQuantity& source) const;
  [[nodiscard]] double influence_at(const Solution& solution, const Gauge& gauge) const;
  [[nodiscard]] TriangleMesh trough_mesh() const;

  std::vector<Gauge> gauges_;
  std::vector<Vec2> landmarks_;                 ///< where the settlement is likely to be largest
  mutable std::optional<TriangleMesh> trough_;  ///< made for the first picture
};

}  // namespace socle::ground
