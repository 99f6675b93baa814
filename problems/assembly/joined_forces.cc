#include <socle/problems/assembly/joined_forces.h>

#include <algorithm>
#include <utility>

namespace socle {

JoinedForces::JoinedForces(const InterfaceProblem& problem, const model::Loading& loading, const Vector& imperfection) {
  for (const auto& [component, first, size] : problem.nonlinear())
    components_.push_back({component->forces_under(
                               loading, imperfection.size() > 0 ? Vector(imperfection.segment(first, size)) : Vector()),
                           first, size, &problem.place_of(*component)});
}

void JoinedForces::add_residual(Theory theory, const Vector& x, const Contact& contact, Vector& residual) const {
  for (const auto& [forces, first, size, placed] : components_) {
    Vector own = Vector::Zero(size);
    forces->add_residual(theory, x.segment(first, size), placed->own_contact(contact), own);
    residual.segment(first, size) += own;
  }
}

void JoinedForces::add_geometric_stiffness(const Vector& x, const Contact& contact, MatrixEntries& matrix) const {
  for (const auto& [forces, first, size, placed] : components_) {
    MatrixEntries own;
    forces->add_geometric_stiffness(x.segment(first, size), placed->own_contact(contact), own);
    matrix.append(std::move(own), first);
  }
}

NonlinearForces::Linearisation JoinedForces::linearise(double factor, const Vector& x, const Contact& contact,
                                                       const std::any* forecast) const {
  const auto* before = std::any_cast<std::vector<std::any>>(forecast);
  Linearisation all{Vector::Zero(x.size()), Vector::Zero(x.size())};
  auto& next = all.forecast.emplace<std::vector<std::any>>();
  for (const auto& [forces, first, size, placed] : components_) {
    Linearisation own = forces->linearise(factor, x.segment(first, size), placed->own_contact(contact),
                                          before != nullptr ? &(*before)[next.size()] : nullptr);
    all.residual.segment(first, size) = own.residual;
    all.load_rate.segment(first, size) = own.load_rate;
    all.tangent.append(std::move(own.tangent), first);
    all.largest_bend = std::max(all.largest_bend, own.largest_bend);
    next.push_back(std::move(own.forecast));
  }
  return all;
}

bool JoinedForces::has_skew_part() const {
  return std::ranges::any_of(components_, [](const Placed& placed) { return placed.forces->has_skew_part(); });
}

void JoinedForces::add_skew_product(double factor, const Vector& x, const Vector& direction, Vector& y) const {
  for (const auto& [forces, first, size, placed] : components_) {
    Vector own = Vector::Zero(size);
    forces->add_skew_product(factor, x.segment(first, size), direction.segment(first, size), own);
    y.segment(first, size) += own;
  }
}

}  // namespace socle
