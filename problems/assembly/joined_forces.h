#pragma once

#include <socle/problems/assembly/interface_problem.h>

#include <memory>
#include <vector>

namespace socle {

/// The forces of all components whose tangent changes, in the numbering of the interface problem.
class JoinedForces final : public NonlinearForces {
 public:
  JoinedForces(const InterfaceProblem& problem, const model::Loading& loading, const Vector& imperfection);

  void add_residual(Theory theory, const Vector& x, const Contact& contact, Vector& residual) const override;
  void add_geometric_stiffness(const Vector& x, const Contact& contact, MatrixEntries& matrix) const override;
  [[nodiscard]] Linearisation linearise(double factor, const Vector& x, const Contact& contact,
                                        const std::any* forecast) const override;
  [[nodiscard]] bool has_skew_part() const override;
  void add_skew_product(double factor, const Vector& x, const Vector& direction, Vector& y) const override;

 private:
  struct Placed {
    std::unique_ptr<NonlinearForces> forces;
    int first, size;
    const PlacedComponent* placed;
  };
  std::vector<Placed> components_;
};

}  // namespace socle
