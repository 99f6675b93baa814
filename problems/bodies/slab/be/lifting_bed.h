#pragma once

#include <socle/problems/bodies/slab/be/ports.h>

#include <vector>

namespace socle::slab::be {

/// A Winkler soil that takes no tension, and so has no fundamental solution. The ports of each cell are the amounts of
/// six orthonormal quadratics in the deflection, and a spring at each of its Gauss points may let go.
class LiftingBed {
 public:
  LiftingBed(const Features& features, Sources& sources, Ports& ports, System& system);

  void add_stiffness(const Contact& contact, MatrixEntries& matrix) const;
  /// Collective.
  void update_contact(const Vector& x, Contact& contact) const;
  [[nodiscard]] Resultant resultant(const Vector& x, const Contact& contact) const;
  /// Functionals that no rigid motion leaves at rest.
  void add_held(std::vector<LinearForm>& held) const;

 private:
  struct Springs {
    std::vector<int> unknowns;
    std::vector<AreaPoint> points;
    Matrix shapes;  ///< a row for each point
    int first_contact;
  };

  /// The area of each point that is in contact.
  [[nodiscard]] static Vector areas(const Springs& springs, const Contact& contact);

  const Plan& plan_;
  std::vector<Springs> cells_;
};

}  // namespace socle::slab::be
