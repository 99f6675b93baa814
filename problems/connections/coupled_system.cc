#include <socle/problems/connections/coupled_system.h>

#include <cassert>
#include <utility>

namespace socle {

template <class Visit>
void PlacedComponent::for_each_source(int own, const Visit& visit) const {
  if (component_->system().kind(own) != Unknown::imported) return visit(first_ + own, 1.0);
  if (const auto import = imports_.find(own); import != imports_.end())
    for (const auto& [unknown, weight] : import->second.form->terms) visit(import->second.first + unknown, weight);
}

Contact PlacedComponent::own_contact(const Contact& all) const {
  return {all.begin() + first_contact_, all.begin() + first_contact_ + component_->system().contacts()};
}

LinearForm PlacedComponent::lifted(const LinearForm& own) const {
  LinearForm form;
  form.terms.reserve(own.terms.size());
  for (const LinearForm::Term& term : own.terms)
    for_each_source(term.unknown, [&](int unknown, double weight) { form.add(unknown, weight * term.coefficient); });
  return form;
}

void PlacedComponent::add_stiffness(const Contact& all, MatrixEntries& matrix) const {
  MatrixEntries entries;
  component_->add_stiffness(own_contact(all), entries);
  const auto is_imported = [this](int own) { return component_->system().kind(own) == Unknown::imported; };
  std::vector<MatrixEntries::Entry> coupling;
  entries.renumber([&](int own) { return is_imported(own) ? -1 : first_ + own; },
                   [&coupling](int row, int column, double value) {
                     coupling.push_back({row, column, value});
                   });
  matrix.append(std::move(entries));
  for (const MatrixEntries::Entry& entry : coupling) {
    assert(is_imported(entry.row) != is_imported(entry.column));
    const int imported = is_imported(entry.row) ? entry.row : entry.column;
    const int own = first_ + entry.row + entry.column - imported;
    for_each_source(imported, [&](int unknown, double weight) { matrix.add(own, unknown, weight * entry.value); });
  }
}

CoupledSystem::CoupledSystem(double length, const std::vector<const Component*>& components) : system_(length) {
  for (const Component* component : components) {
    index_of_[component] = components_.size();
    components_.emplace_back(*component, system_.size(), system_.contacts());
    system_.append(component->system());
  }
}

int CoupledSystem::connect(const Couplings& couplings) {
  const auto place = [this](const Component* component) -> auto& { return components_[index_of_.at(component)]; };
  const int first_multiplier = system_.size();
  for (const auto& [traces, stiffness, expansions] : couplings.ties) {
    LinearForm form;
    for (const Trace& trace : traces) form.add(place(trace.component).lifted(trace.form));
    const int constraint = system_.constrain(std::move(form), stiffness, {}, expansions);
    for (const Trace& trace : traces) place(trace.component).ties_.push_back(constraint);
  }
  system_.close();
  for (const auto& [into, unknown, trace] : couplings.imports) {
    assert(into->system().kind(unknown) == Unknown::imported);
    place(into).imports_[unknown] = {&trace.form,
                                     trace.component != nullptr ? place(trace.component).first() : first_multiplier};
  }
  for (const Couplings::Bedding& bedding : couplings.beddings) place(bedding.plate).bedding_ = &bedding;
  return first_multiplier;
}

void CoupledSystem::add_rigid_motions(const Component& component, RigidMotions own, RigidMotions& motions) const {
  const PlacedComponent& placed = place_of(component);
  for (RigidMotions::Motion& motion : own.motions)
    motions.motions.emplace_back(std::move(motion)).unknowns.shift(placed.first());
  for (const LinearForm& form : own.held) motions.held.emplace_back(placed.lifted(form)).compress();
}

Vector CoupledSystem::influence_load(const model::ProbeQuantity& source, const Communicator& communicator) const {
  Vector load = Vector::Zero(system_.size());
  communicator.run_collectively([&] {
    for (const PlacedComponent& placed : components_) {
      Vector own = Vector::Zero(placed->system().size());
      placed->add_influence_load(source, own);
      placed.lifted(own).add_to(load, 1);
    }
  });
  communicator.sum(load);
  return load;
}

Solution CoupledSystem::state_of(const PlacedComponent& placed, const Solution& whole) const {
  Solution state{whole.x.segment(placed.first(), placed->system().size()),
                 whole.loading,
                 placed.own_contact(whole.contact),
                 whole.theory,
                 whole.influence,
                 whole.is_mode};
  state.inertia = whole.inertia;
  if (whole.imperfection.size() > 0) state.imperfection = whole.imperfection.segment(placed.first(), state.x.size());
  for (const auto& [unknown, definition] : placed.imports_)
    state.x[unknown] = (*definition.form)(whole.x.tail(whole.x.size() - definition.first));
  if (const Couplings::Bedding* bedding = placed.bedding_) {
    // The pressures are the ground's own unknowns, so its imports are not needed.
    const PlacedComponent& ground = place_of(*bedding->ground);
    state.soil_pressure = bedding->pressure(
        {whole.x.segment(ground.first(), ground->system().size()), whole.loading, ground.own_contact(whole.contact)});
  }
  return state;
}

}  // namespace socle
