#pragma once

#include <socle/elements/beam/bar.h>
#include <socle/elements/beam/interior.h>
#include <socle/problems/components/frame/members.h>

#include <vector>

namespace socle::frame {

/// A bar from one joint to the next. Its loads go to those joints by the lever rule, and their part along it makes its
/// force vary about the mean. A tie or a strut has an entry of the contact, which is 1 while it is slack.
class BarCell {
 public:
  /// `between` are the point loads between its joints. The references must outlive it.
  BarCell(const Setting& setting, const Members& members, const Cell& cell,
          std::vector<const model::PointLoad*> between, System& system);

  /// The displacements of its two ends.
  [[nodiscard]] const std::array<int, 6>& unknowns() const { return unknowns_; }
  [[nodiscard]] const beam::Bar& bar() const { return bar_; }
  [[nodiscard]] const Vec3& start() const { return cell_.ends[0]; }
  [[nodiscard]] std::optional<int> contact_entry() const { return contact_; }
  /// The parameters at which its force jumps, with 0 and 1.
  [[nodiscard]] std::vector<double> jumps() const;

  struct Load {
    Vec6 ends = Vec6::Zero();
    double elongation = 0;  ///< at which its mean force is 0
  };
  [[nodiscard]] Load load(const model::Loading& loading) const;

  struct State {
    Vec3 apart;      ///< with the imperfection
    Vec3 direction;  ///< of its force
    double misfit;   ///< its elongation beyond that of its load
    double force;
    bool is_slack;
  };
  /// Under its load times a factor. The contact and the imperfection may be empty.
  [[nodiscard]] State state(const Load& load, double factor, Theory theory, const Vector& x, const Contact& contact,
                            const Vector& imperfection) const;
  [[nodiscard]] State state(const Solution& solution) const;

  /// A slack bar keeps a trace of it, so that a search for the contact can pass through a mechanism. It takes no force.
  [[nodiscard]] Mat3 material_stiffness(Theory theory, const State& state) const;
  /// Adds a stiffness against the relative displacement of its ends.
  void add(const Mat3& stiffness, MatrixEntries& matrix) const;
  [[nodiscard]] static Vec6 on_ends(const Vec3& on_second) { return (Vec6() << -on_second, on_second).finished(); }

  /// Elongations up to `noise` change nothing.
  void update_contact(const Solution& solution, double noise, Contact& contact) const;

  /// As a function of its parameter. It has no rotations.
  [[nodiscard]] std::function<beam::SectionState(double)> interior(const Solution& solution) const;
  [[nodiscard]] BarForce summary(const Solution& solution) const;

 private:
  [[nodiscard]] double parameter_of(const model::PointLoad& load) const;
  /// The force that its loads add to the mean, at the points of the panels.
  [[nodiscard]] Matrix varying_force(const model::Loading& loading, Vec6& ends) const;
  [[nodiscard]] double compliance(double t) const;
  [[nodiscard]] double flexibility() const;

  const Members& members_;
  const model::Member& member_;
  const Cell& cell_;
  std::vector<const model::PointLoad*> between_;
  beam::Panels panels_;
  beam::Bar bar_;
  std::array<int, 6> unknowns_{};
  std::optional<int> contact_;
};

/// The cell of a bar between whose joints a point load acts; none for a load on a joint or a beam. Throws InputError
/// for a moment there.
[[nodiscard]] std::optional<int> bar_cell_under(const Setting& setting, const Layout& layout,
                                                const model::PointLoad& load);

}  // namespace socle::frame
