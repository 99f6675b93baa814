#include <socle/problems/assembly/interface_problem.h>
#include <socle/problems/solvers/phases.h>

#include <algorithm>
#include <stdexcept>
#include <utility>

namespace socle {

InterfaceProblem::InterfaceProblem(const CoupledSystem& coupled, const std::vector<Part>& parts,
                                   const std::vector<const CondensedPart*>& condensed, const model::Model& model,
                                   const Communicator& communicator)
    : coupled_(coupled), model_(model), communicator_(communicator) {
  for (std::size_t p = 0; p < parts.size(); ++p) {
    if (condensed[p] == nullptr) continue;
    index_of_.resize(coupled.system().size());
    for (int i = parts[p].first(); const int interior : condensed[p]->shared->interior_of) {
      if (interior >= 0 || coupled.system().kind(i) == Unknown::imported) index_of_[i] = -1;
      ++i;
    }
  }
  for (int count = 0; int& index : index_of_)
    if (index == 0) index = count++;
  if (!index_of_.empty()) restricted_ = coupled.system().restricted(index_of_);

  for (std::size_t p = 0; p < parts.size(); ++p) {
    if (condensed[p] != nullptr) {
      substructures_.push_back(interface_of(parts[p], *condensed[p]));
      continue;
    }
    if (parts[p].has_far_field()) add_far_field_interface(parts[p]);
    for (const PlacedComponent& placed : parts[p].components) {
      if (placed->has_linear_part()) constant_.push_back(&placed);
      if (placed->is_nonlinear()) nonlinear_.push_back({&*placed, index_of(placed.first()), placed->system().size()});
    }
  }
  std::ranges::sort(far_field_interface_);
  far_field_interface_.erase(std::unique(far_field_interface_.begin(), far_field_interface_.end()),
                             far_field_interface_.end());
}

InterfaceProblem::Condensed InterfaceProblem::interface_of(const Part& part, const CondensedPart& condensed) const {
  Condensed result{&condensed, part.first()};
  const auto add = [&](int unknown, int column) {
    if (column < 0) return;
    result.unknowns.push_back(index_of(unknown));
    result.columns.push_back(column);
  };
  for (const auto& [unknown, column] : condensed.shared->outer) add(part.first() + unknown, column);
  const auto constraints = constraints_on(part, condensed.shared->interior_of, coupled_.system());
  if (constraints.size() != condensed.constraint_columns.size())
    throw std::logic_error("a part was condensed with other ties");
  for (std::size_t i = 0; i < constraints.size(); ++i)
    if (constraints[i]->role != Constraint::Role::redundant)
      add(constraints[i]->multiplier, condensed.constraint_columns[i]);
  return result;
}

// A tie that holds only rigid unknowns is in a plate's plane, which the ground does not feel.
void InterfaceProblem::add_far_field_interface(const Part& part) {
  std::vector<bool> bends(part.size(), true);
  for (const PlacedComponent& placed : part.components)
    for (const int unknown : placed->rigid_unknowns().value_or(std::vector<int>()))
      bends[placed.first() - part.first() + unknown] = false;
  const auto is_inside = [&](const LinearForm::Term& term) {
    return part.first() <= term.unknown && term.unknown < part.first() + part.size();
  };
  for (const int tie : part.ties()) {
    const std::vector<LinearForm::Term>& terms = coupled_.system().constraints()[tie].form.terms;
    if (std::ranges::none_of(terms,
                             [&](const auto& term) { return is_inside(term) && bends[term.unknown - part.first()]; }))
      continue;
    for (const LinearForm::Term& term : terms)
      if (!is_inside(term)) far_field_interface_.push_back(index_of(term.unknown));
  }
}

double InterfaceProblem::rounding() const {
  double largest = 0;
  for (const Condensed& condensed : substructures_) largest = std::max(largest, condensed.substructure().rounding());
  return largest;
}

void InterfaceProblem::add_renumbered(MatrixEntries whole, MatrixEntries& matrix) const {
  if (!index_of_.empty())
    whole.renumber([this](int unknown) { return index_of_[unknown]; },
                   [](int, int, double) { throw std::logic_error("a condensed unknown has stiffness left"); });
  matrix.append(std::move(whole));
}

void InterfaceProblem::add_constant_stiffness(const Contact& contact, MatrixEntries& matrix) const {
  MatrixEntries whole;
  for (const PlacedComponent* placed : constant_) placed->add_stiffness(contact, whole);
  for (const Condensed& condensed : substructures_)
    whole.append(condensed.part->shared->outer_stiffness, condensed.first);
  add_renumbered(std::move(whole), matrix);

  for (std::size_t i = communicator_.rank(); i < substructures_.size(); i += communicator_.size()) {
    const Condensed& condensed = substructures_[i];
    matrix.add(condensed.unknowns, -condensed.substructure().flexibility()(condensed.columns, condensed.columns));
  }
  add_constraints(system(), communicator_, matrix);
}

void InterfaceProblem::add_stiffness_at_rest(const Contact& contact, MatrixEntries& matrix) const {
  MatrixEntries whole;
  for (const Nonlinear& one : nonlinear_)
    if (!one.component->has_linear_part()) coupled_.place_of(*one.component).add_stiffness(contact, whole);
  add_renumbered(std::move(whole), matrix);
}

void InterfaceProblem::add_forces(const PlacedComponent& placed, const Vector& own, Vector& forces) const {
  for (const auto& [unknown, force] : placed.lifted(own).terms) forces[index_of(unknown)] += force;
}

void InterfaceProblem::Condensed::add_condensed_load(int column, double factor, Vector& forces) const {
  if (column >= 0) forces(unknowns) -= factor * substructure().flexibility()(columns, column);
}

void InterfaceProblem::add_loads(const model::Loading& loading, const Contact& contact, Vector& forces) const {
  for (const PlacedComponent* placed : constant_) {
    Vector own = Vector::Zero((*placed)->system().size());
    (*placed)->add_loads(loading, placed->own_contact(contact), own);
    add_forces(*placed, own, forces);
  }
  if (!communicator_.is_first()) return;
  system().add_settlements(loading, forces);
  for (const Condensed& condensed : substructures_)
    for (std::size_t load_case = 0; load_case < loading.size(); ++load_case) {
      const CondensedPart::Load& load = condensed.part->cases[load_case];
      condensed.add_condensed_load(load.column, loading[load_case], forces);
      for (const auto& [unknown, force] : load.outer.terms)
        forces[index_of(condensed.first + unknown)] += loading[load_case] * force;
    }
}

void InterfaceProblem::add_contact_forces(const Contact& contact, Vector& forces) const {
  for (const PlacedComponent* placed : constant_) {
    if ((*placed)->system().contacts() == 0) continue;
    Vector own = Vector::Zero((*placed)->system().size());
    (*placed)->add_contact_forces(placed->own_contact(contact), own);
    add_forces(*placed, own, forces);
  }
}

std::optional<FarField> InterfaceProblem::far_field(const Contact& contact) const {
  std::optional<FarField> far = far_field_of(constant_, contact, communicator_);
  if (far)
    for (int& unknown : far->unknowns) unknown = index_of(unknown);
  return far;
}

void InterfaceProblem::wrap_rotations(Vector& x, Vector& rate) const {
  std::vector<bool> counted(x.size());
  for (const Constraint& constraint : system().constraints())
    if (constraint.role == Constraint::Role::equation || constraint.settlement)
      for (const LinearForm::Term& term : constraint.form.terms) counted[term.unknown] = true;
  for (const auto& [component, first, size] : nonlinear_) {
    Vector own = x.segment(first, size);
    Vector own_rate = rate.segment(first, size);
    component->wrap_rotations({counted.begin() + first, counted.begin() + first + size}, own, own_rate);
    x.segment(first, size) = own;
    rate.segment(first, size) = own_rate;
  }
}

int InterfaceProblem::influence_column(const Condensed& condensed, const model::ProbeQuantity& source) const {
  const auto analysis = std::ranges::find_if(model_.analyses, [&source](const model::Analysis& one) {
    return one.influence && one.influence->probe == source.probe && one.influence->quantity == source.quantity;
  });
  return condensed.part->influence_columns.at(analysis - model_.analyses.begin());
}

Vector InterfaceProblem::influence_load(const model::ProbeQuantity& source) const {
  const Vector whole = coupled_.influence_load(source, communicator_);
  Vector load(system().size());
  for (int i = 0; i < whole.size(); ++i)
    if (index_of(i) >= 0) load[index_of(i)] = whole[i];
  for (const Condensed& condensed : substructures_)
    condensed.add_condensed_load(influence_column(condensed, source), 1, load);
  return load;
}

bool InterfaceProblem::update_contact(Solution& solution) const {
  if (solution.contact.empty()) return false;
  const Phase phase("contact");
  const Solution whole = scatter(solution);
  for (const PlacedComponent& placed : coupled_.components()) {
    if (placed->system().contacts() == 0) continue;
    Contact revised = placed.own_contact(whole.contact);
    placed->update_contact(coupled_.state_of(placed, whole), revised);
    std::ranges::copy(revised, solution.contact.begin() + placed.first_contact());
  }
  return solution.contact != whole.contact;
}

Solution InterfaceProblem::scatter(const Solution& solution) const {
  Solution whole = solution;
  if (index_of_.empty()) return whole;
  for (Vector* values : {&whole.x, &whole.imperfection})
    if (const Vector own = *values; own.size() > 0)
      *values = Vector::NullaryExpr(std::ssize(index_of_),
                                    [&](Eigen::Index i) { return index_of_[i] < 0 ? 0 : own[index_of_[i]]; });
  return whole;
}

Solution InterfaceProblem::recover(const Solution& solution) const {
  Solution whole = scatter(solution);
  // Parts that share a substructure are recovered side by side, in one pass over its responses.
  for (auto begin = substructures_.begin(), end = begin; begin != substructures_.end(); begin = end) {
    end = std::find_if(begin, substructures_.end(),
                       [&](const auto& one) { return one.part->shared != begin->part->shared; });
    Matrix amounts = Matrix::Zero(begin->substructure().flexibility().cols(), end - begin);
    for (auto one = begin; one != end; ++one) {
      const auto add = [&](int column, double amount) {
        if (column >= 0) amounts(column, one - begin) += amount;
      };
      for (std::size_t i = 0; i < one->columns.size(); ++i) add(one->columns[i], -solution.x[one->unknowns[i]]);
      for (std::size_t i = 0; i < solution.loading.size(); ++i) add(one->part->cases[i].column, solution.loading[i]);
      if (solution.influence) add(influence_column(*one, *solution.influence), 1);
    }
    const Matrix interiors = begin->substructure().responses(amounts);
    const std::vector<int>& interior_of = begin->part->shared->interior_of;
    for (auto one = begin; one != end; ++one)
      for (int i = 0; i < std::ssize(interior_of); ++i)
        if (interior_of[i] >= 0) whole.x[one->first + i] = interiors(interior_of[i], one - begin);
  }
  return whole;
}

}  // namespace socle
