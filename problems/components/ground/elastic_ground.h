#pragma once

#include <socle/problems/components/ground/flexibility_matrix.h>
#include <socle/problems/components/ground/ground_base.h>
#include <socle/problems/components/ground/piles.h>
#include <socle/problems/components/ground/raft.h>

#include <memory>
#include <vector>

namespace socle::ground {

/// A half-space or layers, with the rafts and piles that load it. Its first unknowns, q, are the amounts of the
/// continuum's shapes. With F its flexibility, B w the work of the shapes on the structure's motion, and g their work
/// on the settlement under the pressures on bare ground, the gap between structure and soil is closed by
///
///     B w + F q + g = 0.
///
/// Without tension, each shape of a raft either obeys this with q >= 0, or is released: q = 0, and its gap is open.
class ElasticGround : public GroundBase {
 public:
  /// Up to this many shapes, factorising the whole flexibility is cheaper than iterating.
  static constexpr int dense_limit = 1500;

  ElasticGround(const Setting& setting, int index);

  [[nodiscard]] std::vector<ContactArea> contact_areas() const override;
  [[nodiscard]] std::vector<PileTop> pile_tops() const override { return piles_.tops(); }
  [[nodiscard]] std::optional<std::vector<int>> rigid_unknowns() const override { return std::vector<int>(); }

  void add_stiffness(const Contact& contact, MatrixEntries& matrix) const override;
  [[nodiscard]] Communicator::Range far_field_unknowns() const override {
    return {0, flexibility_->has_far_part() ? continuum_.shapes() : 0};
  }
  [[nodiscard]] Matrix far_field_product(const Contact& contact, const Matrix& x) const override;
  void add_loads(const model::Loading& loading, const Contact& contact, Vector& forces) const override;
  void add_contact_forces(const Contact& contact, Vector& forces) const override;
  void add_influence_load(const model::ProbeQuantity& source, Vector& forces) const override;
  void add_rigid_motions(RigidMotions& motions) const override;
  void update_contact(const Solution& solution, Contact& contact) const override;
  [[nodiscard]] Contact contact_like(const Component& other, const Contact& of_other) const override;

  void read_probes(const Solution& solution, bool with_scales, std::vector<Values>& probes) const override;
  void report(const Solution& solution, Snapshot& snapshot) const override;
  [[nodiscard]] Wrench applied(const model::Loading& loading) const override;
  void visit_stretches(const std::vector<Solution>& solutions, const field::StretchVisitor& visit) const override;
  void draw(const Solution& solution, Picture& picture) const override;
  [[nodiscard]] bool refines() const override { return continuum_.shapes() > 0 || GroundBase::refines(); }

 private:
  [[nodiscard]] Vec3 displacement_at(const Solution& solution, const Vec2& at) const override;
  void add_displacement_form(const Vec2& at, const Vec3& weights, Vector& forces) const override;
  [[nodiscard]] Vec3 direct_displacement(const Vec2& at, const Vec2& force) const override;
  [[nodiscard]] Eigen::Matrix3Xd drawn_displacements(const Solution& solution,
                                                     const std::vector<Vec2>& points) const override;
  /// Under the pressures on bare ground.
  [[nodiscard]] Vec3 bare_displacement(const model::Loading& loading, const Vec2& at) const;

  void integrate_loads();
  [[nodiscard]] bool is_released(const Contact& contact, int shape) const {
    return shape < releasable_ && contact[shape] != 0;
  }
  /// `values` for each shape, with zeros for those that are released.
  [[nodiscard]] Matrix in_contact(const Contact& contact, Matrix values) const;
  [[nodiscard]] Vector amounts(const Solution& solution) const;
  [[nodiscard]] Vector load_work(const model::Loading& loading) const;
  void update_lift_off(const Solution& solution, Contact& contact) const;
  void check_rafts_hold(const Solution& solution, bool settled) const;

  [[nodiscard]] ContactPressure pressure_under(const Raft& raft, const Solution& solution) const;
  void report(const Raft& raft, const Solution& solution, Snapshot& snapshot) const;
  [[nodiscard]] std::vector<std::string> doubts() const;

  Continuum continuum_;
  std::vector<Raft> rafts_;
  Piles piles_;
  std::unique_ptr<FlexibilityMatrix> flexibility_;
  std::map<int, Vector> load_work_;  ///< g, for each load case that has one
  std::vector<std::string> doubts_;  ///< about the idealisation
  int releasable_ = 0;               ///< the shapes that may lift off, which come first
};

}  // namespace socle::ground
