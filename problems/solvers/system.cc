#include <socle/problems/model/errors.h>
#include <socle/problems/solvers/redundancy.h>
#include <socle/problems/solvers/system.h>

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

int System::link(LinearForm form, double stiffness, const std::optional<Settlement>& settlement) {
  form.compress();
  links_.push_back({std::move(form), stiffness, settlement, add_unknowns(1, Unknown::force)});
  return static_cast<int>(links_.size()) - 1;
}

void System::close() {
  RedundancyFilter filter(*this);
  for (const bool single : {true, false})
    for (Link& link : links_) {
      if (link.stiffness != model::rigid || (link.form.terms.size() == 1) != single) continue;
      const Link::Role independent = single ? Link::Role::fixes : Link::Role::equation;
      link.role = filter.admit(link) ? independent : Link::Role::redundant;
    }
}

}  // namespace socle
