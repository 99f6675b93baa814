#include <socle/problems/model/errors.h>
#include <socle/problems/solvers/redundancy.h>
#include <socle/problems/solvers/system.h>

#include <cassert>

namespace socle {

int System::add_unknowns(int count, Unknown kind) {
  const int first = size();
  kinds_.resize(first + count, kind);
  return first;
}

int System::add_unknowns(const std::vector<Unknown>& kinds) {
  const int first = size();
  kinds_.insert(kinds_.end(), kinds.begin(), kinds.end());
  return first;
}

int System::add_contacts(int count) {
  contacts_ += count;
  return contacts_ - count;
}

int System::constrain(LinearForm form, double stiffness, const std::optional<Settlement>& settlement,
                      std::vector<Settlement> expansions) {
  form.compress();
  constraints_.push_back({std::move(form), stiffness, settlement, add_unknowns(1, Unknown::force),
                          Constraint::Role::equation, std::move(expansions)});
  return static_cast<int>(constraints_.size()) - 1;
}

int System::append(const System& part) {
  assert(closed_ == constraints_.size() && part.closed_ == part.constraints_.size());
  const int first = add_unknowns(part.kinds_);
  for (const Constraint& constraint : part.constraints_) {
    constraints_.push_back(constraint);
    constraints_.back().form.shift(first);
    constraints_.back().multiplier += first;
  }
  closed_ = constraints_.size();
  contacts_ += part.contacts_;
  return first;
}

void System::close() {
  if (closed_ == constraints_.size()) return;
  RedundancyFilter filter(*this);
  const std::span all(constraints_);
  for (const std::span<Constraint> batch : {all.first(closed_), all.subspan(closed_)})
    for (const bool single : {true, false})
      for (Constraint& constraint : batch) {
        if (constraint.stiffness != model::rigid || (constraint.form.terms.size() == 1) != single) continue;
        const Constraint::Role independent = single ? Constraint::Role::fixes : Constraint::Role::equation;
        constraint.role = filter.admit(constraint) ? independent : Constraint::Role::redundant;
      }
  closed_ = constraints_.size();
}

System System::restricted(std::span<const int> index_of, int first) const {
  System part(length_);
  for (int i = 0; i < std::ssize(index_of); ++i)
    if (index_of[i] >= 0) part.kinds_.push_back(kinds_[first + i]);
  for (const Constraint& constraint : constraints_)
    if (const int i = constraint.multiplier - first; 0 <= i && i < std::ssize(index_of) && index_of[i] >= 0)
      part.constraints_.push_back({constraint.form.restricted(index_of, first), constraint.stiffness,
                                   constraint.settlement, index_of[i], constraint.role, constraint.expansions});
  part.closed_ = part.constraints_.size();
  part.contacts_ = contacts_;
  return part;
}

Vector System::weights() const {
  Vector weights(size());
  for (int i = 0; i < size(); ++i)
    weights[i] = kinds_[i] == Unknown::displacement ? 1 : kinds_[i] == Unknown::rotation ? length_ : 0;
  return weights;
}

void System::add_settlements(const model::Loading& loading, Vector& right_side) const {
  for (const Constraint& constraint : constraints_) {
    if (constraint.role == Constraint::Role::redundant) continue;
    const auto add = [&](const Settlement& part) {
      right_side[constraint.multiplier] += loading[part.load_case] * part.value;
    };
    if (constraint.settlement) add(*constraint.settlement);
    for (const Settlement& part : constraint.expansions) add(part);
  }
}

}  // namespace socle
